import { parseJson } from "../wire/bodies/json.js";
import { readEvents } from "../wire/bodies/read-events.js";
import { readJsonLines } from "../wire/bodies/read-json-lines.js";
import type { Incoming } from "../http/incoming.js";
import { essence, FORM_TYPE, isJson, mostSpecific } from "../http/media-type.js";
import type { Operation, ReplyValue } from "../wire/operation.js";
import { declaredReply } from "../wire/replies/render-reply.js";
import type { ServerSentEvent } from "../http/reply.js";
import type { WireSettings } from "../wire/settings.js";

/** The body as a client decodes it. `returned` is the view's own value, which tells which integers are bigints. */
export async function readReplyBody(
  response: Response,
  operation: Operation,
  returned: unknown,
  settings: WireSettings,
): Promise<unknown> {
  const mediaType = essence(response.headers.get("content-type") ?? "");
  if (!response.body || !mediaType) return undefined;
  const content = mostSpecific(declaredReply(operation, response.status)?.content ?? [], mediaType);
  const parse = (text: string): unknown => {
    const { value, faults } = parseJson(text, settings.limits, true);
    if (faults) throw new Error(`The reply of ${operation.id} ${faults[0]!.message}.`);
    return value;
  };

  if (content?.items) {
    const read = content.items === "events" ? readEvents : readJsonLines;
    const source = { header: (name: string) => response.headers.get(name) ?? undefined, chunks: () => response.body };
    const items = read(source as unknown as Incoming, { mediaType, read, bigints: true }, settings, false);
    const { data } = content;
    return eachOf(items as AsyncIterable<ServerSentEvent>, (item) =>
      data ? { ...item, data: decoded(parse(item.data), data) } : decoded(item, content),
    );
  }
  const isBytes = ArrayBuffer.isView(returned) || returned instanceof Blob || Symbol.asyncIterator in Object(returned);
  if (isJson(mediaType) && !isBytes) {
    const value = parse(await response.text());
    return content?.decode ? decoded(value, content) : withBigints(value, returned);
  }
  // Other content has text in place of numbers, so only Dates and the values of codecs are made of it.
  const rules = content?.encode && !content.verbatim ? content : undefined;
  if (typeof returned === "object" && !isBytes && (mediaType === FORM_TYPE || mediaType.startsWith("multipart/"))) {
    return decoded(Object.fromEntries(await response.formData()), rules);
  }
  const isText = content?.text || (!isBytes && /^text\/|[/+](xml|yaml)$/.test(mediaType));
  return isText ? decoded(await response.text(), rules) : new Uint8Array(await response.arrayBuffer());
}

function decoded(value: unknown, rules: ReplyValue | undefined): unknown {
  return rules?.decode ? rules.decode(value, false, { direction: "reply", formats: undefined, maxFaults: 1 }) : value;
}

async function* eachOf<Item>(items: AsyncIterable<Item>, change: (item: Item) => unknown): AsyncGenerator<unknown> {
  for await (const item of items) yield change(item);
}

/** For code that was generated before replies had decoders. */
function withBigints(value: unknown, returned: unknown): unknown {
  if (typeof returned === "bigint" && typeof value === "number") return BigInt(value);
  if (typeof value !== "object" || value === null) return value;
  const members = value as Record<string, unknown>;
  for (const key of Object.keys(members)) members[key] = withBigints(members[key], Object(returned)[key]);
  return value;
}
