import type { Awaitable } from "../../../runtime/src/http/awaitable.js";
import { isHttpError } from "../../../runtime/src/http/errors.js";
import { HANDLER, type Handler, type Hostable } from "../../../runtime/src/http/handler.js";
import type { Incoming } from "../../../runtime/src/http/incoming.js";
import { RenderedReply } from "../../../runtime/src/http/reply.js";

export interface SmallApp extends Hostable, Handler {
  readonly reported: unknown[];
}

/** The least that a host can serve: one function, whose errors become their status and message. */
export function smallApp(answer: (incoming: Incoming) => Awaitable<RenderedReply>): SmallApp {
  const refuse = (error: unknown): RenderedReply =>
    new RenderedReply(isHttpError(error) ? error.status : 500, {}, (error as Error).message);
  const reported: unknown[] = [];
  const handler: Handler = {
    handle(incoming) {
      try {
        const reply = answer(incoming);
        return reply instanceof Promise ? reply.catch(refuse) : reply;
      } catch (error) {
        return refuse(error);
      }
    },
    owns: (target) => !target.startsWith("/other"),
    report: (error) => void reported.push(error),
  };
  return { ...handler, reported, [HANDLER]: handler };
}

export function text(body: string, headers: RenderedReply["headers"] = {}): RenderedReply {
  return new RenderedReply(200, headers, body);
}

export const encode = (value: string): Uint8Array => new TextEncoder().encode(value);
export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export interface Source extends AsyncIterable<Uint8Array> {
  pulled: number;
  returned: boolean;
}

/** Gives `chunks`, then ends, fails, waits for ever or repeats the last. It records how it was used. */
export function source(chunks: readonly string[], after: "end" | "fail" | "wait" | "repeat"): Source {
  const made: Source = {
    pulled: 0,
    returned: false,
    [Symbol.asyncIterator]: () => ({
      async next() {
        const chunk = chunks[made.pulled++] ?? (after === "repeat" ? chunks.at(-1) : undefined);
        if (chunk !== undefined) return { done: false, value: encode(chunk) };
        if (after === "fail") throw new Error("the secret cause");
        return after === "wait" ? new Promise(() => {}) : { done: true, value: undefined };
      },
      async return() {
        made.returned = true;
        return { done: true, value: undefined };
      },
    }),
  };
  return made;
}

/** Waits for something that another party brings about. The time limit only turns a hang into a message. */
export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 20_000; !(await condition());) {
    if (Date.now() > deadline) throw new Error(`Still false: ${condition.toString()}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
