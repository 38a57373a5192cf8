import { HostIncoming } from "#runtime/hosts/host-incoming";
import type { Handler } from "#runtime/http/handler";
import type { Incoming } from "#runtime/http/incoming";
import type { RequestProof } from "../change.js";

export interface HeldRequest extends RequestProof {
  /** That of `body`, where it is not text. */
  encoding?: "base64" | undefined;
}

/** A request that is whole in memory. A web `Request` would refuse TRACE and content in a GET, and costs far more. */
export class HeldIncoming extends HostIncoming implements Incoming {
  readonly method: string;
  readonly target: string;
  readonly mountPath = "";
  readonly raw = undefined;
  readonly parsed = undefined;
  readonly #headers: Map<string, string>;
  readonly #length: number;
  #content: Uint8Array | undefined;

  constructor(handler: Handler, { method, target, headers, body, encoding }: HeldRequest) {
    super(handler);
    this.method = method;
    this.target = target;
    this.#content = body ? Buffer.from(body, encoding) : undefined;
    this.#length = this.#content?.length ?? 0;
    this.#headers = new Map(Object.entries(headers).map(([name, text]) => [name.toLowerCase(), text]));
    this.#headers.set("host", "localhost");
    if (body !== undefined) this.#headers.set("content-length", String(this.#length));
  }

  header(name: string): string | undefined {
    return this.#headers.get(name);
  }

  headerEntries(): Iterable<[string, string]> {
    return this.#headers;
  }

  origin(): string {
    return "http://localhost";
  }

  address(): undefined {}

  protected length(): number {
    return this.#length;
  }

  protected async pull(): Promise<Uint8Array | undefined> {
    const content = this.#content;
    this.#content = undefined;
    return content;
  }

  protected watch(): void {}
}
