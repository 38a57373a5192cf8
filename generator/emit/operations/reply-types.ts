/** The members of an operation's reply union. */
import { block, Code, code, EMPTY, join, LINE_WIDTH } from "../../code/code.js";
import { comment, literal, typeKey } from "../../code/escape.js";
import type { Parameter } from "../../load/document.js";
import { payloadsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import { mayStreamText, mediaTypeOf, valueKindOf } from "../../model/media.js";
import type { HeaderModel, OperationModel, Payload, ReplyModel, SharedResponse } from "../../model/model.js";
import { typeFor } from "../types/types.js";
import type { ModuleWriter } from "../modules/module.js";
import { declareAlias, named, type OperationWriter } from "./aliases.js";
import { eventType } from "./events.js";
import { statusWord } from "./replies.js";
import { headerExports, responseExports } from "./shared-names.js";

export interface ReplyTypes {
  /** Its members of the reply union: one for each type of body. */
  members: Code[];
  payloads: Map<Payload, Code>;
}

/** For each shared response, the suffixes of those of its types that operations import instead of writing them. */
export type SharedTypes = ReadonlyMap<SharedResponse, ReadonlySet<string>>;

/** Gives a part of a reply's type, or a name for it. `suffix` tells the part from the reply's others. */
export type NameType = (suffix: string, write: () => Code) => Code;

export function replyTypes(
  reply: ReplyModel,
  { replies, source }: OperationModel,
  sharedTypes: SharedTypes,
  writer: OperationWriter,
): ReplyTypes {
  const { scope } = writer;
  const { shared, headers } = reply;
  const word = statusWord(reply.status);
  const nameType: NameType = (suffix, write) => {
    if (!shared || !sharedTypes.get(shared)!.has(suffix)) return named(write(), word + suffix, writer);
    const { path, type } = responseExports(shared);
    const imported = scope.shared(path, type + suffix, true);
    declareAlias(imported, word + suffix, writer);
    return imported;
  };
  const payloads = new Map(payloadsOf(reply.contents).map((each) => [each, payloadType(each, nameType, writer)]));

  let declared: Code | undefined;
  if (!shared && headers.some((header) => header.shared)) {
    declared = declareAlias(headersType(headers, writer), `${word}Headers`, writer);
  } else if (headers.length > 0) declared = nameType("Headers", () => headersType(headers, writer));
  const others = scope.runtimeType("ReplyHeaders");
  const key = headers.some((header) => header.source.required) ? code`headers` : code`headers?`;

  const statuses = replies.map(({ status }) => status);
  const first = code`status: ${statusType(reply.status, statuses, writer)}`;
  const last = code`${key}: ${declared ? code`${declared} & ${others}` : others}`;
  const bodies = reply.contents.map((each) => ({
    mediaType: mediaTypeOf(each.source),
    type: payloads.get(each.payload)!,
  }));
  const members = bodyMembers(bodies, source.method).map((body) => objectType([first, ...body, last]));
  const supplied = suppliableHeaders(reply, source.method);
  if (supplied.length === 0) return { payloads, members };
  const names = join(
    supplied.map((each) => literal(each)),
    " | ",
  );
  return {
    payloads,
    members: members.map((each) => code`${scope.runtimeType("Supplied")}<AppTypes, ${names}, ${each}>`),
  };
}

/** The required headers that the runtime can set: a throttle's on any reply, and the validators on a successful read. */
function suppliableHeaders({ status, headers }: ReplyModel, method: string): string[] {
  const hasValidators = ["GET", "HEAD", "QUERY"].includes(method) && (status[0] === "2" || status === "304");
  const names = ["ratelimit", "ratelimit-policy", "vary", ...(hasValidators ? ["etag", "last-modified"] : [])];
  return names.filter((name) => headers.some(({ source }) => source.required && source.name.toLowerCase() === name));
}

export function payloadType({ source, kind, schema, word }: Payload, nameType: NameType, writer: ModuleWriter): Code {
  const { scope, context } = writer;
  if (kind === "binary") return code`${scope.runtimeType("BinaryBody")} | string`;
  if (kind === "events") {
    const events = eventsOf(source, context);
    const event = nameType(`${word}BodyEvent`, () => eventType(events, events.data !== undefined, writer));
    return code`AsyncIterable<${event} | ${scope.runtimeType("ServerSentComment")}>`;
  }
  const orStream = mayStreamText(kind, schema, context) ? code` | ${scope.runtimeType("TextBody")}` : EMPTY;
  if ((kind === "text" || kind === "other") && valueKindOf(schema, context) === "any") return code`string${orStream}`;

  const declared = nameType(`${word}Body${kind === "lines" ? "Item" : ""}`, () =>
    typeFor(schema, "reply", scope, context, { files: kind === "multipart" }),
  );
  if (kind === "lines") return code`AsyncIterable<${declared}>`;
  // The view gives the finished text, or the declared value for a renderer that the user registers.
  return kind === "other" ? code`${declared} | string${orStream}` : code`${declared}${orStream}`;
}

export function headersType(headers: readonly HeaderModel[], writer: ModuleWriter): Code {
  const own = headers.filter(({ shared }) => !shared).map(({ source }) => headerMember(source, writer));
  const shared = headers.flatMap((header) => (header.shared ? headerExports(header.shared) : []));
  const types = shared.map(({ path, type }) => writer.scope.shared(path, type, true));
  const line = join(types, " & ");
  const all = line.length > LINE_WIDTH - 40 ? join(types, " &\n  ") : line;
  return own.length === 0 ? all : types.length === 0 ? objectType(own) : code`${all} & ${objectType(own)}`;
}

export function headerMember(header: Parameter, writer: ModuleWriter): Code {
  const doc = comment([header.description], header.deprecated);
  const key = code`${typeKey(header.name.toLowerCase())}${header.required ? EMPTY : code`?`}`;
  return code`${doc.length > 0 ? code`${doc}\n` : EMPTY}${key}: ${headerType(header, writer)}`;
}

export function headerType({ name, schema }: Parameter, { scope, context }: ModuleWriter): Code {
  if (name.toLowerCase() === "set-cookie") return code`string | readonly string[]`;
  return typeFor(schema, "reply", scope, context);
}

/** A range leaves out the statuses that are declared exactly, and `default` all that are declared. */
export function statusType(status: string, statuses: readonly string[], { scope }: ModuleWriter): Code {
  const typeOf = (each: string): Code =>
    each.endsWith("XX") ? code`${scope.runtimeType("StatusIn")}<${literal(Number(each[0]))}>` : literal(Number(each));
  if (/^\d+$/.test(status)) return typeOf(status);
  const isDefault = status === "default";
  const whole = isDefault ? scope.runtimeType("AnyStatus") : typeOf(status);
  const others = statuses.filter((each) => each !== status && (isDefault || each[0] === status[0]));
  return others.length === 0 ? whole : code`Exclude<${whole}, ${join(others.map(typeOf), " | ")}>`;
}

/** For each type of body, the members that say which it is. */
function bodyMembers(bodies: readonly { mediaType: string; type: Code }[], method: string): Code[][] {
  if (bodies.length === 0) return [[code`body?: undefined`]];
  const byType = new Map<string, { type: Code; mediaTypes: string[] }>();
  for (const { mediaType, type } of bodies) {
    if (!byType.has(type.toString())) byType.set(type.toString(), { type, mediaTypes: [] });
    byType.get(type.toString())!.mediaTypes.push(mediaType);
  }
  const isChoice = bodies.length > 1 || bodies[0]!.mediaType.includes("*");
  return Array.from(byType.values(), ({ type, mediaTypes }) => [
    ...(isChoice ? [code`mediaType?: ${join(mediaTypes.map(mediaTypeType), " | ")}`] : []),
    method === "HEAD" ? code`body?: ${type}` : code`body: ${type}`,
  ]);
}

export function mediaTypeType(mediaType: string): Code {
  if (!mediaType.includes("*")) return literal(mediaType);
  const [, type] = /^([a-z]+)\//.exec(mediaType) ?? [];
  return type === undefined ? code`string` : Code.trusted(`\`${type}/\${string}\``);
}

export function objectType(members: readonly Code[]): Code {
  const line = code`{ ${join(members, "; ")} }`;
  return line.isMultiline || line.length > LINE_WIDTH - 4 ? block(members.map((member) => code`${member};`)) : line;
}
