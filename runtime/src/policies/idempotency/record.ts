/** What a store keeps under a key: which request used it, and the reply, as one text. */
import { Gone, UnprocessableContent } from "../../http/errors.js";
import { essence, isJson } from "../../http/media-type.js";
import { isStream, RenderedReply } from "../../http/reply.js";

/** Stores outlive a release, so only ever add optional fields. */
interface Stored {
  fingerprint: string;
  /** Left out where the reply could not be kept. */
  reply?: { status: number; headers: RenderedReply["headers"]; text?: string; base64?: string };
}

/** Leaves `reply` as good as it was. One that is longer than `maxBytes`, or an open-ended stream, is not kept. */
export async function recordOf(fingerprint: string, reply: RenderedReply, maxBytes: number): Promise<string> {
  // A session's cookie is a credential, and no store should hold one.
  const { "set-cookie": _, ...headers } = reply.headers;
  const mayBeShort = headers["content-length"] || isJson(essence(String(headers["content-type"])));
  if (isStream(reply.body) && mayBeShort) reply.body = await gathered(reply.body, maxBytes);

  const { status, body } = reply;
  const stored: Stored = { fingerprint };
  if (body === undefined) stored.reply = { status, headers };
  else if (typeof body === "string") {
    if (new TextEncoder().encode(body).length <= maxBytes) stored.reply = { status, headers, text: body };
  } else if (!isStream(body) && body.length <= maxBytes) {
    stored.reply = { status, headers, base64: btoa(Array.from(body, (byte) => String.fromCharCode(byte)).join("")) };
  }
  return JSON.stringify(stored);
}

/** The answer to a request whose key has this record. */
export function replay(record: string, fingerprint: string): RenderedReply {
  const stored = JSON.parse(record) as Stored;
  if (stored.fingerprint !== fingerprint)
    throw new UnprocessableContent("This Idempotency-Key has been used for another request.");
  if (!stored.reply) throw new Gone("This request has been carried out, but its reply was too long to keep.");
  const { status, headers, text, base64 } = stored.reply;
  const body = base64 === undefined ? text : Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new RenderedReply(status, { ...headers, "idempotent-replayed": "true" }, body);
}

/** All of a stream that ends within `maxBytes`. Otherwise a stream that starts again with what has been read. */
async function gathered(stream: AsyncIterable<Uint8Array>, maxBytes: number): Promise<RenderedReply["body"]> {
  const rest = stream[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= maxBytes;) {
    const step = await rest.next();
    if (step.done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(step.value);
    size += step.value.length;
  }
  return (async function* () {
    yield* chunks;
    yield* { [Symbol.asyncIterator]: () => rest };
  })();
}
