import { type Code, code, LINE_WIDTH } from "../code/code.js";
import { literalWithin } from "../code/escape.js";
import type { Content, RequestBody, Schema } from "../load/document.js";
import type { Variant } from "../schema/context.js";
import { hasBigints, receiverFor, validatorFor } from "../schema/functions.js";
import { fieldsOf, shapeFor } from "../schema/shapes.js";
import { typeFor, variantsDiffer } from "../schema/types.js";
import { partsOf } from "../schema/types/parts.js";
import { buildEach, named, type OperationPlace } from "./bodies.js";
import { eventsOf, eventType } from "./events.js";
import { type BodyKind, itemSchemaOf, kindOf, valueKindOf } from "./media.js";
import type { BodyContext } from "./model.js";

export interface BuiltBody {
  context: BodyContext;
  /** The `body` of the runtime's `Operation`. */
  data: Code;
  /** What a caller sends, where defaults make that differ from what the view gets. */
  unfilled: Code | undefined;
}

interface BuiltContent {
  type: Code;
  /** Builds the type without defaults; undefined where that is `type`. */
  unfilled?: (() => Code) | undefined;
  data: Record<string, unknown>;
}

const READERS: Readonly<Record<BodyKind, string>> = {
  json: "readJson",
  lines: "readJsonLines",
  events: "readEvents",
  form: "readForm",
  multipart: "readMultipart",
  text: "readText",
  binary: "readBinary",
  other: "readOther",
};

/** Keywords about a whole body that a stream cannot be held to, as the view reads it while it arrives. */
const WHOLE_BODY_KEYWORDS = [
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "uniqueItems",
  "contains",
  "prefixItems",
] as const;

export function buildRequestBody(body: RequestBody, method: string, place: OperationPlace): BuiltBody {
  const variant = method === "PATCH" ? "input" : "filled";
  const kinds = new Map(body.content.map((content) => [content, kindOf(content, place.context)]));
  for (const [content, kind] of kinds) warnOfUnchecked(content, kind, place);
  const all = buildEach(
    body.content,
    (content) => kinds.get(content),
    (content, word) => buildContent(content, kinds.get(content)!, `${place.owner}${word}Body`, variant, place),
  );

  const content = all.map(({ content: { mediaType, encoding }, built }) => {
    const isEncoded = "shape" in built.data && Object.keys(encoding).length > 0;
    return { mediaType, ...built.data, encoding: isEncoded ? encoding : undefined };
  });
  const distinct = [...new Set(all.map(({ built }) => built))];
  const orMissing = (type: Code): Code => (body.required ? type : code`${type} | undefined`);
  const unfilled = distinct.some((built) => built.unfilled)
    ? distinct.map((built) => built.unfilled?.() ?? built.type).reduce((union, type) => code`${union} | ${type}`)
    : undefined;
  return {
    context: {
      required: body.required,
      description: body.description ?? null,
      contents: all.map((each) => ({ mediaType: each.content.mediaType, type: each.built.type })),
      type: all.length === 1 ? orMissing(all[0]!.built.type) : null,
    },
    data: literalWithin({ required: body.required || undefined, content }, LINE_WIDTH - 10),
    unfilled: unfilled && orMissing(unfilled),
  };
}

function buildContent(
  content: Content,
  kind: BodyKind,
  hint: string,
  variant: Variant,
  place: OperationPlace,
): BuiltContent {
  const { scope, context } = place;
  const schema = kind === "lines" ? itemSchemaOf(content, context) : (content.schema ?? true);
  const read = scope.runtime(kind === "json" && hasBigints(schema, context) ? "readExactJson" : READERS[kind]);
  if (kind === "binary") return { type: code`ReadableStream<Uint8Array>`, data: { read } };
  if (kind === "events") {
    const events = eventsOf(content, context);
    const type = code`AsyncIterable<${named(eventType(events, false, place), `${hint}Event`, place)}>`;
    return { type, data: { read, validate: validatorFor(events.wire ?? true, `${hint}Event`, scope, context) } };
  }

  const options = { files: kind === "multipart" };
  const name = kind === "lines" ? `${hint}Item` : hint;
  const typeAs = (side: Variant, wanted: string): Code =>
    bodyType(kind, schema, place, () => named(typeFor(schema, side, scope, context, options), wanted, place));
  const hasFields = kind === "form" || kind === "multipart";
  return {
    type: typeAs(variant, name),
    unfilled: variantsDiffer(schema, variant, "input", context) ? () => typeAs("input", `${name}Input`) : undefined,
    data: {
      read,
      ...((hasFields || kind === "text") && { shape: shapeFor(schema, name, scope, context, options) }),
      bigints: ((hasFields || kind === "lines") && hasBigints(schema, context)) || undefined,
      validate: validatorFor(schema, name, scope, context),
      receive: receiverFor(schema, name, scope, context),
      fields: hasFields || kind === "json" ? fieldsOf(schema, context) : undefined,
    },
  };
}

function bodyType(kind: BodyKind, schema: Schema, { context }: OperationPlace, declared: () => Code): Code {
  if (kind === "lines") return code`AsyncIterable<${declared()}>`;
  if (kind !== "text" && kind !== "other") return declared();
  if (valueKindOf(schema, context) === "any") return code`string`;
  // Only a parser that the user registers makes the declared value of the text.
  return kind === "other" ? code`string | ${declared()}` : declared();
}

function warnOfUnchecked(content: Content, kind: BodyKind, { context }: OperationPlace): void {
  const { mediaType, schema = true } = content;
  const warn = (code: string, message: string, hint: string): void =>
    context.reporter.warn({ code, message, hint, node: content });
  if (kind === "other") {
    warn(
      "unparsed-body",
      `A body of type ${mediaType} is not parsed: the view gets it as text that is not checked`,
      "Register a parser for it with the `parsers` option of createApp; its result is then validated.",
    );
  } else if (kind === "binary" && valueKindOf(schema, context) === "structured") {
    warn(
      "unparsed-body",
      `A body of type ${mediaType} is not parsed: the view gets it as a stream that is not checked`,
      "Describe it as a string of format binary, or give it a media type that is parsed.",
    );
  } else if (kind === "binary" || kind === "lines" || kind === "events") {
    const parts = partsOf([schema], context);
    const keyword = WHOLE_BODY_KEYWORDS.find((each) => parts.some((part) => part[each] !== undefined));
    if (keyword === undefined) return;
    warn(
      "unenforced-keyword",
      `${keyword} is not enforced on a streamed body of type ${mediaType}`,
      "Check it in the view as it reads, or set the `limits` option.",
    );
  }
}
