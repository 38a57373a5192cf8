import type { Incoming } from "../http/incoming.js";
import type { HostIncoming } from "./host-incoming.js";

/** A streamed body on its way out. It is held to its stated length, and what goes wrong with it is logged once. */
export class ReplyStream {
  readonly #body: AsyncIterable<Uint8Array>;
  readonly #incoming: HostIncoming & Incoming;
  #iterator: AsyncIterator<Uint8Array> | undefined;
  #remaining: number | undefined;
  #over = false;

  constructor(body: AsyncIterable<Uint8Array>, incoming: HostIncoming & Incoming, length?: string) {
    this.#body = body;
    this.#incoming = incoming;
    this.#remaining = length === undefined ? undefined : Number(length);
  }

  /** Gives undefined at the end, and after `stop`. Rejects if the stream breaks. */
  async next(): Promise<Uint8Array | undefined> {
    if (this.#over) return undefined;
    let last: Uint8Array;
    try {
      const { done, value } = await (this.#iterator ??= this.#body[Symbol.asyncIterator]()).next();
      if (this.#over) return undefined;
      if (done) this.#over = true;
      else if (!ArrayBuffer.isView(value)) throw new TypeError("A streamed reply must give Uint8Array chunks.");
      if (this.#remaining !== undefined && (done ? this.#remaining > 0 : (this.#remaining -= value.byteLength) < 0)) {
        throw new Error(`A streamed reply is ${done ? "shorter" : "longer"} than its Content-Length.`);
      }
      if (done || this.#remaining !== 0) return done ? undefined : value;
      last = value;
    } catch (error) {
      this.#report(error);
      void this.stop();
      throw error;
    }
    // With these bytes the client has all that it was promised, so they wait until the source has ended well.
    await this.next();
    return last;
  }

  /** Lets the source release what it holds. Never rejects. */
  async stop(): Promise<void> {
    if (this.#over) return;
    this.#over = true;
    try {
      await (this.#iterator ?? this.#body[Symbol.asyncIterator]()).return?.();
    } catch (error) {
      this.#report(error);
    }
  }

  /** A source that ends by passing on the aborted signal has done as it was asked. */
  #report(error: unknown): void {
    if (this.#incoming.signal().aborted && (error as Error | undefined)?.name === "AbortError") return;
    this.#incoming.handler.report(error, this.#incoming);
  }
}
