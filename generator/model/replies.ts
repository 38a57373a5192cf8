import { block, Code, code, EMPTY, join, LINE_WIDTH, list } from "../code/code.js";
import { comment, literal, literalWithin, typeKey } from "../code/escape.js";
import { pascalCase } from "../code/identifiers.js";
import type { Content, Parameter, Response } from "../load/document.js";
import { senderFor, validatorFor } from "../schema/functions.js";
import { typeFor } from "../schema/types.js";
import { buildEach, named, type OperationPlace } from "./bodies.js";
import { eventsOf, eventType } from "./events.js";
import { type BodyKind, isJson, itemSchemaOf, kindOf, valueKindOf } from "./media.js";
import type { ReplyContext } from "./model.js";
import { parameterData } from "./parameters.js";
import { sortedBy } from "./settle-names.js";

export interface BuiltReplies {
  contexts: ReplyContext[];
  /** The `replies` of the runtime's `Operation`. */
  data: Code;
}

/** RFC 9110 §6.4.1 and §15.3.6. */
const WITHOUT_CONTENT = /^(?:1..|204|205|304)$/;
/** The host sets these from the content. */
const FRAMING_HEADERS = new Set(["content-length", "transfer-encoding"]);

const WRITERS: Readonly<Partial<Record<BodyKind, string>>> = {
  lines: "writeJsonLines",
  events: "writeEvents",
  form: "writeForm",
  multipart: "writeMultipart",
};

export function buildReplies(responses: readonly Response[], method: string, place: OperationPlace): BuiltReplies {
  const sorted = sortedBy(responses, ({ status }) => status);
  const statuses = sorted.map(({ status }) => status);
  const entries: Code[] = [];
  const contexts = sorted.map((response): ReplyContext => {
    const { status } = response;
    const hint = place.owner + (status === "default" ? "Default" : status);
    const contents = buildEach(
      WITHOUT_CONTENT.test(status) ? [] : response.content,
      (content) => kindOf(content, place.context),
      (content, word) => {
        const kind = kindOf(content, place.context);
        return { writer: WRITERS[kind], ...buildContent(content, kind, `${hint}${word}Body`, place) };
      },
    );
    const declared = response.headers.filter(({ name }) => !FRAMING_HEADERS.has(name.toLowerCase()));
    const headers = declared.map((header) => parameterData(header, hint + pascalCase(header.name), place));
    const content = contents.map(({ content: each, built }) => ({
      mediaType: each.mediaType,
      contentType: each.declaredAs.includes(";") && !each.mediaType.includes("*") ? each.declaredAs : undefined,
      write: built.writer && place.scope.runtime(built.writer),
      ...built.data,
    }));
    const data = {
      headers: headers.length > 0 ? headers : undefined,
      content: content.length > 0 ? content : undefined,
    };
    const key = /^\d+$/.test(status) ? literal(Number(status)) : typeKey(status);
    entries.push(code`${key}: ${literalWithin(data, LINE_WIDTH - 14)}`);

    const first = code`status: ${statusType(status, statuses, place)}`;
    const last = headersMember(declared, `${hint}Headers`, place);
    const bodies = contents.map(({ content: each, built }) => ({ mediaType: each.mediaType, type: built.type }));
    return {
      status,
      description: response.description ?? null,
      mediaTypes: bodies.map(({ mediaType }) => mediaType),
      types: bodyMembers(bodies, method).map((members) => objectType([first, ...members, last])),
    };
  });
  return { contexts, data: list("{}", entries, LINE_WIDTH - 12) };
}

function buildContent(
  content: Content,
  kind: BodyKind,
  hint: string,
  place: OperationPlace,
): { type: Code; data: object } {
  const { scope, context } = place;
  if (kind === "binary") {
    const data = { verbatim: isJson(content.mediaType) || undefined };
    return { type: code`${scope.runtimeType("BinaryBody")} | string`, data };
  }
  if (kind === "events") {
    const events = eventsOf(content, context);
    const { wire, data } = events;
    const name = `${hint}Data`;
    return {
      type: code`AsyncIterable<${named(eventType(events, data !== undefined, place), `${hint}Event`, place)}>`,
      data: {
        items: "events",
        validate: validatorFor(wire ?? true, `${hint}Event`, scope, context),
        data:
          data === undefined
            ? undefined
            : { validate: validatorFor(data, name, scope, context), send: senderFor(data, name, scope, context) },
      },
    };
  }

  const schema = kind === "lines" ? itemSchemaOf(content, context) : (content.schema ?? true);
  const name = kind === "lines" ? `${hint}Item` : hint;
  const isPlainText = (kind === "text" || kind === "other") && valueKindOf(schema, context) === "any";
  const declared = isPlainText
    ? code`string`
    : named(typeFor(schema, "reply", scope, context, { files: kind === "multipart" }), name, place);
  const data = { validate: validatorFor(schema, name, scope, context), send: senderFor(schema, name, scope, context) };
  if (kind === "lines") return { type: code`AsyncIterable<${declared}>`, data: { items: "json", ...data } };
  // The view gives the finished text, or the declared value for a renderer that the user registers.
  if (kind === "other" && !isPlainText) return { type: code`${declared} | string`, data: { verbatim: true, ...data } };
  return { type: declared, data };
}

/** A range leaves out the statuses that are declared exactly, and `default` all that are declared. */
function statusType(status: string, statuses: readonly string[], { scope }: OperationPlace): Code {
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

function mediaTypeType(mediaType: string): Code {
  if (!mediaType.includes("*")) return literal(mediaType);
  const [, type] = /^([a-z]+)\//.exec(mediaType) ?? [];
  return type === undefined ? code`string` : Code.trusted(`\`${type}/\${string}\``);
}

function headersMember(headers: readonly Parameter[], hint: string, place: OperationPlace): Code {
  const { scope, context } = place;
  const others = scope.runtimeType("ReplyHeaders");
  if (headers.length === 0) return code`headers?: ${others}`;
  const members = headers.map((header) => {
    const name = header.name.toLowerCase();
    const type =
      name === "set-cookie" ? code`string | readonly string[]` : typeFor(header.schema, "reply", scope, context);
    const doc = comment([header.description], header.deprecated);
    return code`${doc.length > 0 ? code`${doc}\n` : EMPTY}${typeKey(name)}${header.required ? code`:` : code`?:`} ${type}`;
  });
  const type = code`${named(objectType(members), hint, place)} & ${others}`;
  return headers.some(({ required }) => required) ? code`headers: ${type}` : code`headers?: ${type}`;
}

function objectType(members: readonly Code[]): Code {
  const line = code`{ ${members.reduce((all, member) => code`${all}; ${member}`)} }`;
  return line.isMultiline || line.length > LINE_WIDTH - 4 ? block(members.map((member) => code`${member};`)) : line;
}
