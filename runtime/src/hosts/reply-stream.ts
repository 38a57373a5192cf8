import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";

/** A streamed body on its way out. It is held to its stated length, and what goes wrong with it is logged once. */
export class ReplyStream {
  readonly #body: AsyncIterable<Uint8Array>;
  readonly #handler: Handler;
  readonly #incoming: Incoming;
  #iterator: AsyncIterator<Uint8Array> | undefined;
  #remaining: number | undefined;
  #over = false;

  constructor(body: AsyncIterable<Uint8Array>, handler: Handler, incoming: Incoming, length?: string) {
    this.#body = body;
    this.#handler = handler;
    this.#incoming = incoming;
    this.#remaining = length === undefined ? undefined : Number(length);
  }

  /** Gives undefined at the end, and after `stop`. Rejects if the stream breaks. */
  async next(): Promise<Uint8Array | undefined> {
    if (this.#over) return undefined;
    try {
      const { done, value } = await (this.#iterator ??= this.#body[Symbol.asyncIterator]()).next();
      if (this.#over) return undefined;
      if (done) this.#over = true;
      else if (!ArrayBuffer.isView(value)) throw new TypeError("A streamed reply must give Uint8Array chunks.");
      if (this.#remaining !== undefined && (done ? this.#remaining > 0 : (this.#remaining -= value.byteLength) < 0)) {
        throw new Error(`A streamed reply is ${done ? "shorter" : "longer"} than its Content-Length.`);
      }
      return done ? undefined : value;
    } catch (error) {
      this.#report(error);
      void this.stop();
      throw error;
    }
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
    this.#handler.report(error, this.#incoming);
  }
}
