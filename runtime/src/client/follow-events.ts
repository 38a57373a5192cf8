import type { ServerSentEvent } from "../http/reply.js";
import type { CallOptions, Client } from "./client.js";
import { expectStatus } from "./expect-status.js";
import { streamListeners } from "./read-streams.js";
import { ReplyError } from "./reply-error.js";

type EventOf<Reply> = Reply extends { mediaType: "text/event-stream"; body: AsyncIterable<infer Event> }
  ? Event
  : never;

export interface FollowOptions {
  /** The wait before a new connection, until an event's `retry` sets another. By default 1000. */
  retryMilliseconds?: number | undefined;
  /** How many connections in a row may fail before the error is thrown. By default 10. */
  attempts?: number | undefined;
}

const SHORTEST_WAIT = 100;
const LONGEST_WAIT = 30_000;
/** A connection that breaks sooner, and has brought nothing, has failed. */
const LASTING = 5000;

/**
 * An operation's events over as many connections as it takes. Like `EventSource`, it connects again when the stream
 * ends or breaks, with Last-Event-ID, until the server answers 204 or sends `[DONE]`.
 * If the first connection fails, it throws.
 *
 * @example for await (const event of followEvents(client, followPosts, { signal })) show(event.data);
 */
export async function* followEvents<
  Given extends CallOptions & { lastEventId?: string | undefined },
  Reply extends { status: number; body: unknown; response: Response },
>(
  client: Client,
  operation: (client: Client, request: Given) => Promise<Reply>,
  request: NoInfer<Given>,
  { retryMilliseconds = 1000, attempts = 10 }: FollowOptions = {},
): AsyncGenerator<EventOf<Reply>, void> {
  const { signal } = request;
  let { lastEventId } = request;
  let hasConnected = false;
  let failures = 0;
  let isDone = false;
  const note = ({ id, retry }: Partial<ServerSentEvent<unknown>>): void => {
    lastEventId = id ?? lastEventId;
    retryMilliseconds = retry ?? retryMilliseconds;
  };
  for (;;) {
    let connectedAt = Infinity;
    let hasNews = false;
    try {
      const { response, body } = await expectStatus(200, operation(client, { ...request, lastEventId }));
      const type = response.headers.get("content-type");
      if (!/^text\/event-stream/i.test(type ?? "")) {
        throw new ReplyError(`The reply is ${type}, and no event stream.`, "mediaType", response, body);
      }
      hasConnected = true;
      connectedAt = Date.now();
      streamListeners.set(response, { block: note, done: () => (isDone = true) });
      for await (const event of body as AsyncIterable<ServerSentEvent<unknown>>) {
        note(event);
        hasNews = true;
        yield event as EventOf<Reply>;
      }
      if (isDone) return;
      failures = 0;
    } catch (error) {
      if (hasNews || Date.now() - connectedAt > LASTING) failures = 0;
      if (error instanceof ReplyError && error.status === 204) return;
      if (signal?.aborted || !hasConnected || !mayPass(error) || ++failures >= attempts) throw error;
    }
    // A server that says `retry: 0` and then has nothing must not be asked without a pause.
    const shortest = hasNews ? 0 : SHORTEST_WAIT;
    const doubled = Math.max(retryMilliseconds, SHORTEST_WAIT) * 2 ** (failures - 1);
    const backOff = failures > 1 ? Math.min(doubled, LONGEST_WAIT) : shortest;
    await pause(Math.max(retryMilliseconds, backOff), signal);
  }
}

/** A lost connection, or a proxy whose server is restarting. */
function mayPass(error: unknown): boolean {
  return !(error instanceof ReplyError) || error.reason === "connection" || [502, 503, 504].includes(error.status);
}

function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    };
    // A longer wait would overflow, and so be none.
    const timer = setTimeout(end, Math.min(milliseconds, 2 ** 31 - 1));
    signal?.addEventListener("abort", end);
  });
}
