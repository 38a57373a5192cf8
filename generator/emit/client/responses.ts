/** What a client reads of a reply: its types, and the runtime's `ClientResponse`. */
import { type Code, code, EMPTY, join, LINE_WIDTH } from "../../code/code.js";
import { comment, literal, typeKey } from "../../code/escape.js";
import { pascalCase } from "../../code/identifiers.js";
import type { Parameter, Schema } from "../../load/document.js";
import { payloadsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import { isJson, valueKindOf } from "../../model/media.js";
import type { ContentModel, HeaderModel, Payload, ResponseModel } from "../../model/model.js";
import type { SchemaContext } from "../../schema/context.js";
import { formOf } from "../../schema/normal-form.js";
import { eventType } from "../operations/events.js";
import { objectType } from "../operations/reply-types.js";
import { headerExports } from "../operations/shared-names.js";
import { scalarTypeOf } from "../operations/text-types.js";
import { typeFor } from "../types/types.js";
import { largeIntegersOf, leadsToDouble } from "./large-integers.js";
import { matcherOf, mediaTypeName } from "./media-types.js";
import type { ClientWriter } from "./module.js";
import { codecOf, decoderFor, needsDecoder, shapeFor, validatorFor } from "./schemas.js";

interface JsonRules {
  large: Code | undefined;
  decode: Code | undefined;
}

/** Gives a type, or a name for it. `suffix` tells it from the reply's other types. */
export type NameType = (type: Code, suffix: string) => Code;

/** A client parses no XML, so where a value is offered as JSON too, it asks only for that. */
export function readableContents({ contents }: ResponseModel): ContentModel[] {
  const hasJson = contents.some(({ payload }) => payload.kind === "json");
  const asJson = new Set(
    contents.flatMap(({ payload }) => (payload.kind === "json" ? JSON.stringify(payload.schema) : [])),
  );
  return contents.filter(
    ({ payload }) => !hasJson || payload.kind !== "other" || !asJson.has(JSON.stringify(payload.schema)),
  );
}

/** For each type of body, the members of a reply beside its status. */
export function responseMembers(
  headers: readonly HeaderModel[],
  contents: readonly ContentModel[],
  nameType: NameType,
  writer: ClientWriter,
): Code[][] {
  const rest = [code`headers: ${nameType(headersType(headers, writer), "Headers")}`, code`response: Response`];
  if (contents.length === 0) return [[code`mediaType: undefined`, code`body: undefined`, ...rest]];
  return payloadsOf(contents).map((payload) => {
    const mediaTypes = contents.flatMap((each) =>
      each.payload === payload ? literal(mediaTypeName(each.source, contents)) : [],
    );
    return [code`mediaType: ${join(mediaTypes, " | ")}`, code`body: ${bodyType(payload, nameType, writer)}`, ...rest];
  });
}

function bodyType({ source, kind, schema, word }: Payload, nameType: NameType, writer: ClientWriter): Code {
  const { scope, context } = writer;
  if (kind === "binary") return code`ReadableStream<Uint8Array>`;
  if (kind === "events") {
    const events = eventsOf(source, context);
    return code`AsyncIterable<${nameType(eventType(events, events.data !== undefined, writer), `${word}BodyEvent`)}>`;
  }
  if (kind === "other" || (kind === "text" && valueKindOf(schema, context) === "any")) return code`string`;
  const type = typeFor(schema, "reply", scope, context, { files: kind === "multipart" });
  return kind === "lines" ? code`AsyncIterable<${nameType(type, `${word}BodyItem`)}>` : nameType(type, `${word}Body`);
}

function headersType(headers: readonly HeaderModel[], writer: ClientWriter): Code {
  if (headers.length === 0) return code`{}`;
  const own = headers.filter(({ shared }) => !shared).map(({ source }) => headerMember(source, writer));
  const shared = headers.flatMap((header) => (header.shared ? headerExports(header.shared) : []));
  const types = shared.map(({ path, type }) => writer.scope.shared(path, type, true));
  const all = [...types, ...(own.length > 0 ? [objectType(own)] : [])];
  return join(all, join(types, " & ").length > LINE_WIDTH - 40 ? " &\n  " : " & ");
}

/** A browser shows it to no script. */
const isSetCookie = ({ name }: Parameter): boolean => name.toLowerCase() === "set-cookie";

export function headerMember(header: Parameter, { scope, context }: ClientWriter): Code {
  const doc = comment([header.description], header.deprecated);
  const key = code`${typeKey(header.name.toLowerCase())}${header.required && !isSetCookie(header) ? EMPTY : code`?`}`;
  const type = isSetCookie(header) ? code`string[]` : typeFor(header.schema, "reply", scope, context);
  return code`${doc.length > 0 ? code`${doc}\n` : EMPTY}${key}: ${type}`;
}

/** `hint` starts the names of its constants. */
export function responseData(
  headers: readonly HeaderModel[],
  contents: readonly ContentModel[],
  hint: string,
  writer: ClientWriter,
): object {
  const payloads = new Map(
    payloadsOf(contents).map((each) => [each, payloadData(each, `${hint}${each.word}Body`, writer)]),
  );
  const headersData = headers.map(({ source, shared }) => {
    if (!shared) return headerData(source, hint + pascalCase(source.name), writer);
    const { path, constant } = headerExports(shared);
    return writer.scope.shared(path, constant, false);
  });
  const content = contents.map(({ source, payload }) => {
    const { encoding } = source;
    const names = { mediaType: mediaTypeName(source, contents), matches: matcherOf(source, contents, writer.scope) };
    const hasFields = payload.kind === "form" || payload.kind === "multipart";
    const isEncoded = hasFields && Object.keys(encoding).length > 0;
    return { ...names, ...payloads.get(payload), encoding: isEncoded ? encoding : undefined };
  });
  return { headers: headers.length > 0 ? headersData : undefined, content: content.length > 0 ? content : undefined };
}

/** The runtime's function that reads all of these, if there are any. */
export function headersReader(
  headers: readonly HeaderModel[],
  { context, checksReplies }: ClientWriter,
): string | undefined {
  if (headers.length === 0) return undefined;
  const isPlain = ({ source }: HeaderModel): boolean =>
    !isSetCookie(source) &&
    source.mediaType === undefined &&
    isText(source.schema, context) &&
    !needsDecoder(source.schema, context);
  return !checksReplies && headers.every(isPlain) ? "readTextHeaders" : "readHeaders";
}

/** The runtime's `ReplyHeader`. */
export function headerData(header: Parameter, hint: string, writer: ClientWriter): object {
  const { scope, context } = writer;
  const name = header.name.toLowerCase();
  if (isSetCookie(header)) return { name, read: scope.runtime("readSetCookie") };

  const { schema, mediaType } = header;
  const form = formOf(schema, context);
  const common = { name, required: header.required || undefined };
  if (mediaType !== undefined && isJson(mediaType)) {
    return { ...common, read: scope.runtime("readJsonHeader"), ...jsonData(schema, hint, writer) };
  }
  const decode = decoderOf(schema, hint, writer);
  if (codecOf(form, context) === "Date") return { ...common, read: scope.runtime("readDateHeader"), decode };
  if (isText(schema, context)) return { ...common, decode };
  const isScalar = scalarTypeOf(form) !== undefined;
  return {
    ...common,
    read: scope.runtime(isScalar ? "readScalarHeader" : "readStructuredHeader"),
    ...(isScalar ? { shape: shapeFor(schema, hint, writer) } : shapeData(schema, hint, writer)),
    explode: (!isScalar && header.explode) || undefined,
    decode,
  };
}

/** The fields by which text is decoded. */
function shapeData(schema: Schema, hint: string, writer: ClientWriter, files: boolean = false): object {
  const form = formOf(schema, writer.context);
  return {
    shape: shapeFor(schema, hint, writer, files),
    validate: leadsToDouble(form) ? validatorFor(schema, hint, writer) : undefined,
  };
}

const isText = (schema: Schema, context: SchemaContext): boolean =>
  ["any", "string"].includes(valueKindOf(schema, context));

function payloadData({ source, kind, schema }: Payload, hint: string, writer: ClientWriter): object {
  const { scope, context } = writer;
  const read = (name: string): { read: Code } => ({ read: scope.runtime(name) });
  const json = (value: Schema, name: string): JsonRules =>
    jsonData(value, name, writer, kind === "form" || kind === "multipart");
  switch (kind) {
    case "binary":
      return read("readBinary");
    case "other":
      return read("readText");
    case "text":
      return {
        ...(isText(schema, context)
          ? read("readText")
          : { ...read("readTypedText"), ...shapeData(schema, hint, writer) }),
        decode: decoderOf(schema, hint, writer),
      };
    case "events": {
      const { wire = true, data } = eventsOf(source, context);
      const validate = writer.checksReplies ? validatorFor(wire, `${hint}Event`, writer) : undefined;
      return {
        ...read("readEvents"),
        decode: validate && composed("checked", [validate], writer),
        data: data === undefined ? undefined : json(data, `${hint}Data`),
      };
    }
    case "lines":
      return { ...read("readJsonLines"), ...json(schema, `${hint}Item`) };
    case "json": {
      const rules = json(schema, hint);
      return { ...read(rules.decode ? "readJson" : "readPlainJson"), ...rules };
    }
    default:
      return {
        ...read(kind === "form" ? "readForm" : "readMultipart"),
        ...shapeData(schema, hint, writer, kind === "multipart"),
        ...json(schema, hint),
      };
  }
}

/** The fields by which JSON is read. That in the fields of a form has bigints everywhere or nowhere. */
function jsonData(schema: Schema, hint: string, writer: ClientWriter, isForm: boolean = false): JsonRules {
  const { context } = writer;
  const { table, isMixed, isAmbiguous } = largeIntegersOf(formOf(schema, context));
  const decode = decoderOf(schema, hint, writer);
  if (!(isForm ? isMixed : isAmbiguous)) return { large: table, decode };
  const functions = [validatorFor(schema, hint, writer)!, ...(decode ? [decode] : [])];
  return { large: table, decode: composed("withDoubles", functions, writer) };
}

function decoderOf(schema: Schema, hint: string, writer: ClientWriter): Code | undefined {
  const decode = decoderFor(schema, hint, writer);
  const validate = writer.checksReplies ? validatorFor(schema, hint, writer) : undefined;
  return validate ? composed("checked", decode ? [validate, decode] : [validate], writer) : decode;
}

/** The annotation lets a bundler leave out a shared response that is not used. */
function composed(name: "checked" | "withDoubles", functions: readonly Code[], { scope }: ClientWriter): Code {
  return code`/* @__PURE__ */ ${scope.runtime(name)}(${join(functions, ", ")})`;
}
