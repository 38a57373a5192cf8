/** What a client writes of a request: its types, and the runtime's `ClientParameter` and `RequestContent`. */
import { type Code, code, join } from "../../code/code.js";
import type { Parameter } from "../../load/document.js";
import { payloadsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import { type BodyKind, valueKindOf } from "../../model/media.js";
import type { BodyModel, ContentModel, ParameterModel, Payload } from "../../model/model.js";
import type { Form } from "../../schema/form.js";
import { alternativesOf } from "../../schema/members.js";
import { formOf } from "../../schema/normal-form.js";
import { named, type OperationWriter } from "../operations/aliases.js";
import { eventType } from "../operations/events.js";
import { mediaTypeType } from "../operations/reply-types.js";
import { readsNull } from "../operations/text-types.js";
import { holdsFiles } from "../types/files.js";
import { typeFor } from "../types/types.js";
import { matcherOf, mediaTypeName } from "./media-types.js";
import { encoderFor, hasUserCodecs } from "./schemas.js";

const WRITERS: Readonly<Record<BodyKind, string>> = {
  json: "writeJson",
  lines: "writeJsonLines",
  events: "writeEvents",
  form: "writeForm",
  multipart: "writeMultipart",
  text: "writeText",
  other: "writeText",
  binary: "writeBinary",
};

/** One type of body that a call may have. */
export interface BodyChoice {
  type: Code;
  /** The type of `mediaType`; null where there is nothing to choose. */
  mediaTypes: Code | null;
  /** Whether `mediaType` must be given. */
  isChosen: boolean;
}

const isRange = ({ source }: ContentModel): boolean => source.mediaType.includes("*");

/** The first is what a call sends unless it chooses another: JSON if that is offered, and last what the user must write. */
function inOrder({ contents }: BodyModel): ContentModel[] {
  const rank = (content: ContentModel): number => {
    const { kind } = content.payload;
    if (kind !== "json") return kind === "other" ? 4 : 3;
    return content.source.mediaType === "application/json" ? 0 : isRange(content) ? 2 : 1;
  };
  return contents.toSorted((first, second) => rank(first) - rank(second));
}

export function bodyChoices(body: BodyModel, writer: OperationWriter): BodyChoice[] {
  const contents = inOrder(body);
  const hasChoice = contents.length > 1 || isRange(contents[0]!);
  return payloadsOf(contents).map((payload, index) => {
    const own = contents
      .filter((each) => each.payload === payload)
      .map(({ source }) => mediaTypeType(mediaTypeName(source, contents)));
    const distinct = new Map(own.map((type) => [type.toString(), type]));
    return {
      type: bodyType(payload, writer),
      mediaTypes: hasChoice ? join([...distinct.values()], " | ") : null,
      isChosen: index > 0,
    };
  });
}

function bodyType({ source, kind, schema, word }: Payload, writer: OperationWriter): Code {
  const { scope, context } = writer;
  if (kind === "binary") return scope.runtimeType("BinaryContent");
  if (kind === "events") {
    const event = named(eventType(eventsOf(source, context), false, writer), `${word}BodyEvent`, writer);
    return code`${scope.runtimeType("Items")}<${event}>`;
  }
  if (kind === "other" || (kind === "text" && valueKindOf(schema, context) === "any")) return code`string`;
  const type = typeFor(schema, "input", scope, context, { files: kind === "multipart" });
  if (kind !== "lines") return named(type, `${word}Body`, writer);
  return code`${scope.runtimeType("Items")}<${named(type, `${word}BodyItem`, writer)}>`;
}

export function bodyData(body: BodyModel, writer: OperationWriter): object[] {
  const contents = inOrder(body);
  const encoders = new Map(
    payloadsOf(contents).map((payload) => {
      const { kind, schema, word } = payload;
      const isValue = kind !== "binary" && kind !== "events" && kind !== "other";
      const hint = `${writer.owner}${word}Body${kind === "lines" ? "Item" : ""}`;
      return [payload, isValue ? encoderFor(schema, hint, writer) : undefined];
    }),
  );
  return contents.map((content) => {
    const { source, payload } = content;
    const hasFields = payload.kind === "form" || payload.kind === "multipart";
    return {
      mediaType: mediaTypeName(source, contents),
      matches: matcherOf(source, contents, writer.scope),
      contentType: contentTypeOf(content),
      write: writer.scope.runtime(WRITERS[payload.kind]),
      encode: encoders.get(payload),
      encoding: hasFields && Object.keys(source.encoding).length > 0 ? source.encoding : undefined,
      omitsNull: hasFields ? fieldsWithoutNull(content, writer) : undefined,
    };
  });
}

/** The nullable fields of a form, its branches' too, that have no way to say null. */
function fieldsWithoutNull({ source, payload }: ContentModel, { context }: OperationWriter): string[] | undefined {
  const forms = new Set([formOf(payload.schema, context)]);
  for (const form of forms) for (const alternative of alternativesOf(form)) forms.add(alternative);
  const names = [...forms]
    .flatMap(({ object }) => [...object.properties.values()])
    .filter(({ form, declaredIn }) => declaredIn.length > 0 && form.kinds.includes("null"))
    .filter(({ form }) => !readsNull(form) || (payload.kind === "multipart" && holdsFiles(form, "field")))
    .map(({ name }) => name)
    .filter((name) => !/[/+]json\b/i.test(source.encoding[name]?.contentType ?? ""));
  return names.length > 0 ? [...new Set(names)] : undefined;
}

/** A range stands for the usual type of its kind. `image/*` has none, so there the call or its file must say. */
function contentTypeOf(content: ContentModel): string | undefined {
  const { mediaType, declaredAs } = content.source;
  const { kind } = content.payload;
  if (!isRange(content)) return declaredAs.includes(";") ? declaredAs : undefined;
  if (kind === "json") return "application/json";
  if (kind === "binary") return /^(?:\*|application)\/\*$/.test(mediaType) ? "application/octet-stream" : undefined;
  return /^(?:\*|text)\/\*$/.test(mediaType) ? "text/plain" : undefined;
}

/** Undefined for a parameter that the runtime writes without being told of it. */
export function parameterData(
  { source, name, word }: ParameterModel,
  path: string,
  writer: OperationWriter,
): object | undefined {
  const { scope, context } = writer;
  const { schema, style, explode, mediaType, encoding } = source;
  const form = formOf(schema, context);
  const encode = hasUserCodecs(form, context) ? encoderFor(schema, writer.owner + word, writer) : undefined;
  const sendsNull =
    (form.kinds.includes("null") && (mediaType !== undefined || (source.required && readsNull(form)))) || undefined;
  const after =
    source.in === "path" && style === "simple" && isScalar(form) ? textBefore(source.name, path) : undefined;
  if (!encode && isPlain(source, form)) {
    const isDelimited = after !== undefined || (source.in === "header" && form.kinds.includes("string"));
    const write = isDelimited ? scope.runtime("writeDelimited") : undefined;
    return (write ?? sendsNull) && { name, in: source.in, write, sendsNull, after };
  }

  const isStyled = mediaType === undefined;
  return {
    name,
    in: source.in,
    write: scope.runtime("writeStyled"),
    style: isStyled && style !== usualStyle(source) ? style : undefined,
    explode: isStyled && explode !== (style === "form" || style === "cookie") ? explode : undefined,
    mediaType,
    encoding: encoding && Object.keys(encoding).length > 0 ? encoding : undefined,
    encode,
    sendsNull,
    after,
  };
}

/** The text between a variable and an earlier one of the same segment. */
function textBefore(name: string, path: string): string | undefined {
  const at = path.indexOf(`{${name}}`);
  return at < 0 ? undefined : /\}([^{}/?#]+)$/.exec(path.slice(0, at))?.[1];
}

const usualStyle = (parameter: Parameter): string => (["path", "header"].includes(parameter.in) ? "simple" : "form");

const isScalar = (form: Form | undefined): boolean =>
  form !== undefined && !form.kinds.includes("object") && !form.kinds.includes("array");

/** A header's list has no escapes, so its items must be checked for commas. */
function isPlain(parameter: Parameter, form: Form): boolean {
  const { mediaType, style, explode, in: place } = parameter;
  if (mediaType !== undefined || style !== usualStyle(parameter)) return false;
  return isScalar(form) || (isFlat(form) && place !== "header" && (explode || place === "path"));
}

/** Whether every value is a scalar or a list of scalars. */
function isFlat(form: Form): boolean {
  const isList = !form.kinds.includes("object") && form.array.prefixItems.length === 0 && isScalar(form.array.items);
  return (
    isScalar(form) || isList || form.unions.some(({ branches }) => branches.every((branch) => isFlat(branch.form)))
  );
}
