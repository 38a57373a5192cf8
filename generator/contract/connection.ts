/** Sends requests to one origin, and to no other. */
import { essence, isJson } from "#runtime/http/media-type";
import { readBack } from "#runtime/wire/replies/json-text";
import { failure } from "../diagnostics/diagnostic.js";
import type { Json } from "../load/document.js";
import type { Reply } from "./exchange.js";
import type { Proof } from "./result.js";

export type Fetch = (request: Request) => Response | Promise<Response>;

const MAX_REPLY_BYTES = 16_000_000;
/** How long a stream of items is read, as it may never end. */
const STREAM_MS = 50;
const STREAM_TYPE = /^text\/event-stream$|[/+](?:x-)?(?:jsonl|jsonlines|json-lines|ndjson|json-seq)$/;
const CUT_CODES = /^(?:ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH|HPE_.*)$/;

/** The URL, if requests may go to it. The URL parser has put every spelling of an address into its usual form. */
export function permittedUrl(text: string, allowHost: string | undefined): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    const message = "The server's URL must start with http:// or https://, and have no credentials, query or fragment.";
    throw failure({ code: "usage", message, hint: "Such as: --url http://localhost:3000" });
  }
  const { hostname } = url;
  if (/^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname) || hostname === allowHost?.toLowerCase()) return url;
  throw failure({
    code: "not-loopback",
    message: `${hostname} is not a loopback address, and the test writes and deletes data.`,
    hint: `If that server's data may be lost, add --allow-host ${hostname} (in code, allowHost).`,
  });
}

export class Connection {
  readonly origin: string;
  readonly timeoutMs: number;
  /** Why the last request that failed did so. */
  lastError = "";
  readonly #fetch: Fetch;

  constructor(origin: string, fetch: Fetch, timeoutMs: number) {
    this.origin = origin;
    this.timeoutMs = timeoutMs;
    this.#fetch = fetch;
  }

  async send({ method, target, headers, body, encoding }: Proof): Promise<Reply> {
    const bytes = body === undefined ? undefined : Buffer.from(body, encoding);
    const aborter = new AbortController();
    const request = new Request(this.origin + target, {
      method,
      headers,
      body: bytes,
      redirect: "manual",
      signal: aborter.signal,
    });
    const reply: Reply = { status: 0, headers: new Headers(), text: "", isWhole: false, json: undefined };
    const timers: NodeJS.Timeout[] = [];
    const after = (ms: number): Promise<undefined> =>
      new Promise((done) => timers.push(setTimeout(() => done(undefined), ms)));
    // A `fetch` in this process need not heed the signal.
    const timeout = after(this.timeoutMs);
    try {
      const response = await Promise.race([this.#fetch(request), timeout]);
      if (!response) return { ...reply, failure: "timeout" };
      Object.assign(reply, { status: response.status, headers: response.headers });
      const mediaType = essence(response.headers.get("content-type") ?? "");
      const isStream = STREAM_TYPE.test(mediaType);
      const { end, text } = await read(response, isStream ? after(STREAM_MS) : timeout);
      if (end === "late" && !isStream) return { ...reply, failure: "timeout" };
      const isWhole = end === "whole";
      reply.isWhole = isWhole;
      return { ...reply, text, json: isWhole && isJson(mediaType) ? jsonOf(text) : undefined };
    } catch (error) {
      const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      this.lastError = cause.message || cause.code || String(error);
      const isDown = reply.status === 0 && cause !== error && !CUT_CODES.test(cause.code ?? "");
      return { ...reply, failure: isDown ? "down" : "cut" };
    } finally {
      timers.forEach(clearTimeout);
      if (!reply.isWhole) aborter.abort();
    }
  }
}

async function read(
  { body }: Response,
  deadline: Promise<undefined>,
): Promise<{ end: "whole" | "late" | "large"; text: string }> {
  const reader: ReadableStreamDefaultReader<Uint8Array> | undefined = body?.getReader();
  const chunks: Uint8Array[] = [];
  let isLate = false;
  const cancel = (): void => void reader?.cancel().catch(() => {});
  void deadline.then(() => ((isLate = true), cancel()));
  let size = 0;
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader!.read()) {
    chunks.push(chunk.value);
    if ((size += chunk.value.length) > MAX_REPLY_BYTES) cancel();
  }
  const end = isLate ? "late" : size > MAX_REPLY_BYTES ? "large" : "whole";
  return { end, text: new TextDecoder().decode(Buffer.concat(chunks)) };
}

function jsonOf(text: string): Json | undefined {
  try {
    const value = JSON.parse(text) as Json;
    if (!/\d{16}/.test(text)) return value;
    return JSON.parse(
      JSON.stringify(readBack(text), (_, one) => (typeof one === "bigint" ? String(one) : one)),
    ) as Json;
  } catch {
    return undefined;
  }
}
