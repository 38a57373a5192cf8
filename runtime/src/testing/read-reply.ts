import type { Failure, ReplyContent, ReplyReader } from "../client/operation.js";
import { readForm, readMultipart } from "../client/read-forms.js";
import { decoded, readJson } from "../client/read-json.js";
import { readEvents, readJsonLines } from "../client/read-streams.js";
import { essence, FORM_TYPE, isJson } from "../http/media-type.js";
import { contentFor } from "../wire/content-for.js";
import type { Operation } from "../wire/operation.js";
import { isTyped } from "../wire/replies/written.js";
import { declaredReply } from "../wire/replies/render-reply.js";

/** A server's data does not say where a large integer belongs. */
const large = { "*": BigInt };

/** The body as a client decodes it. `returned` is the view's own value, which tells what was bytes, and what a bigint. */
export async function readReplyBody(response: Response, operation: Operation, returned: unknown): Promise<unknown> {
  const mediaType = essence(response.headers.get("content-type") ?? "");
  if (!response.body || !mediaType) return undefined;
  const content = contentFor(
    declaredReply(operation, response.status)?.content ?? [],
    response.headers.get("content-type")!,
  );
  const fail: Failure = (cause) =>
    new Error(`The reply of ${operation.id} cannot be read: ${(cause as Error).message}`, { cause });
  const readWith = (read: ReplyReader, rules: Partial<ReplyContent>): unknown =>
    read(response, { mediaType, read, large, ...rules }, fail);

  const decode = content?.decode;
  if (content?.items === "events") return readWith(readEvents, { data: content.data && { ...content.data, large } });
  if (content?.items) return readWith(readJsonLines, { decode });
  const isBytes = ArrayBuffer.isView(returned) || returned instanceof Blob || Symbol.asyncIterator in Object(returned);
  if (isJson(mediaType) && !isBytes)
    return readWith(readJson, { decode: decode ?? ((value) => asReturned(value, returned)) });

  if (content?.shape && typeof returned === "object" && !isBytes) {
    const { shape, validate } = content;
    if (mediaType === FORM_TYPE) return readWith(readForm, { shape, validate, decode });
    if (mediaType === "multipart/form-data") return readWith(readMultipart, { shape, validate, decode });
  }

  // Other content has text in place of numbers, so only Dates and the values of codecs are made of it.
  const rules = content && isTyped(content) && !content.verbatim ? content : {};
  if (typeof returned === "object" && !isBytes && (mediaType === FORM_TYPE || mediaType.startsWith("multipart/"))) {
    return decoded(Object.fromEntries(await response.formData()), rules);
  }
  const isText = content?.text || (!isBytes && /^text\/|[/+](xml|yaml)$/.test(mediaType));
  return isText ? decoded(await response.text(), rules) : new Uint8Array(await response.arrayBuffer());
}

/** Each integer as the view had it, also in code that was generated before replies had decoders. */
function asReturned(value: unknown, returned: unknown): unknown {
  if (typeof returned === "bigint" && typeof value === "number") return BigInt(value);
  if (typeof returned === "number" && typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  const members = value as Record<string, unknown>;
  for (const key of Object.keys(members)) members[key] = asReturned(members[key], Object(returned)[key]);
  return value;
}
