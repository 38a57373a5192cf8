import { BadRequest, NotImplemented } from "../http/errors.js";
import type { Operation, ReplyContent, ReplyValue } from "../wire/operation.js";
import { isTyped } from "../wire/replies/written.js";
import { decodeExample } from "../schema/codecs.js";
import type { HeaderValue, Reply, ServerSentEvent } from "../http/reply.js";
import { readPreferences } from "./preferences.js";

/** One body that a reply can have. */
interface MockBody {
  /** As the operation declares it. */
  readonly mediaType: string;
  /** The type to send, where the declared one is a range. */
  readonly sentAs?: string;
  /** The name of the description's example. */
  readonly example?: string;
  /** Exactly one of these three is set. */
  readonly value?: unknown;
  readonly items?: readonly unknown[];
  readonly base64?: string;
}

interface MockReply {
  readonly headers?: Readonly<Record<string, HeaderValue | object | null>>;
  readonly bodies?: readonly MockBody[];
}

/** An operation's replies by `200`, `4XX` or `default`, as the generator writes them into `mocks.ts`. */
export type MockReplies = Readonly<Record<string, MockReply>>;

export interface MockedRequest {
  readonly operation: Operation | undefined;
  readonly replyType: string | undefined;
  header(name: string): string | undefined;
}

/**
 * Makes a `notImplemented` function that answers each operation, by its id, with the given replies.
 * `Prefer: code=404` and `Prefer: example=name` choose among them.
 */
export function createMock(operations: Readonly<Record<string, MockReplies>>): (request: MockedRequest) => Reply {
  return (request) => {
    const id = request.operation?.id;
    if (id === undefined || !Object.hasOwn(operations, id)) throw new NotImplemented("This operation has no mock.");
    const replies = operations[id]!;
    const preferences = readPreferences(request.header("prefer"));
    const code = preferences.get("code");
    const example = preferences.get("example");

    const keys = code === undefined ? Object.keys(replies).sort((a, b) => rank(a) - rank(b)) : [keyOf(code, replies)];
    const key = example === undefined ? keys[0] : keyWithExample(example, keys, replies);
    const status = code === undefined ? statusOf(key, replies) : Number(code);
    const reply = key === undefined ? {} : replies[key]!;
    const declared = key === undefined ? undefined : request.operation!.replies?.[key];
    const given = Object.entries(reply.headers ?? {}).map(([name, value]) => [
      name,
      asReturned(
        value,
        declared?.headers?.find((header) => header.name === name),
      ),
    ]);
    const headers = { ...Object.fromEntries(given), vary: "Prefer" };

    const bodies = reply.bodies?.filter((body) => example === undefined || body.example === example) ?? [];
    const body =
      bodies.find(({ mediaType, sentAs = mediaType }) => [mediaType, sentAs].includes(request.replyType ?? "")) ??
      bodies[0];
    if (!body) return { status, headers };
    const content = declared?.content?.find(({ mediaType }) => mediaType === body.mediaType);
    return { status, headers, mediaType: body.sentAs ?? body.mediaType, body: contentOf(body, content) };
  };
}

/** Success comes first. `default` stands for success only where nothing else does, and 1xx is never a final reply. */
function rank(key: string): number {
  if (key === "default") return 399.5;
  const status = Number(key.replace("XX", "99"));
  return status < 200 ? 600 : status;
}

function keyOf(code: string, replies: MockReplies): string {
  const candidates = /^[2-5]\d\d$/.test(code) ? [code, `${code[0]}XX`, "default"] : [];
  const key = candidates.find((candidate) => Object.hasOwn(replies, candidate));
  if (key !== undefined) return key;
  const declared = Object.keys(replies).join(", ") || "none";
  throw new BadRequest(
    `Prefer asks for a code that is not a final status of this operation. It declares: ${declared}.`,
  );
}

function keyWithExample(example: string, keys: readonly string[], replies: MockReplies): string {
  const namesOf = (key: string): string[] => replies[key]!.bodies?.flatMap((body) => body.example ?? []) ?? [];
  const key = keys.find((candidate) => namesOf(candidate).includes(example));
  if (key !== undefined) return key;
  const known = keys.flatMap((one) => [...new Set(namesOf(one))].map((name) => `${name} (${one})`)).join(", ");
  throw new BadRequest(`Prefer asks for an example that is not there. There are: ${known || "none"}.`);
}

/** The first status that belongs to this reply and to no more exact one. */
function statusOf(key: string | undefined, replies: MockReplies): number {
  if (key === undefined || key.startsWith("1")) return 200;
  if (/^\d+$/.test(key)) return Number(key);
  const succeeds = Object.keys(replies).some((other) => /^[23]/.test(other));
  let status = key === "default" ? (succeeds ? 400 : 200) : Number(key[0]) * 100;
  const isTaken = (): boolean => status in replies || (key === "default" && `${String(status)[0]}XX` in replies);
  while (status < 599 && isTaken()) status++;
  return status;
}

/** An encoder wants the Dates and the codecs' values that a view would return. */
function asReturned(value: unknown, rules: ReplyValue | undefined): unknown {
  return isTyped(rules) && rules!.decode ? decodeExample(rules!.decode, value) : value;
}

/** A copy, as hooks and middleware may change what they are given. */
function contentOf({ value, items, base64 }: MockBody, content: ReplyContent | undefined): unknown {
  if (base64 !== undefined) return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  if (!items) return asReturned(structuredClone(value), content?.verbatim ? undefined : content);
  const returned = (item: unknown): unknown =>
    content?.data
      ? { ...(item as object), data: asReturned((item as ServerSentEvent).data, content.data) }
      : asReturned(item, content);
  return stream(structuredClone(items).map(returned));
}

async function* stream(items: readonly unknown[]): AsyncIterable<unknown> {
  yield* items;
}
