/** Makes of an operation's schemas the functions that the readers and writers of parameters and bodies call. */
import { isJson } from "../http/media-type.js";
import { any, string } from "../schema/builders.js";
import { CONTAINER } from "../schema/kinds.js";
import { formatsOf, nameOf, nodeOf } from "../schema/node.js";
import { type Plan, planFor } from "../schema/plan.js";
import { decoder, locatingReader, validator } from "../schema/readers.js";
import { SchemaWriter } from "../schema/reply-writer.js";
import { type Boundary, definitionOf, type Schema } from "../schema/schema.js";
import { BIGINT, traitsOf } from "../schema/traits.js";
import { encoderWith } from "../schema/writers.js";
import type { Receiver, ValidationContext } from "../validation/validator.js";
import { DATE_HEADER, fromHttpDate } from "./http-dates.js";
import type { BodyContent, DeclaredReply, Operation, Parameter, ReplyContent, ReplyValue } from "./operation.js";
import type { EventData, EventWriter } from "./prepare-events.js";
import { shapeOf } from "./shape-of.js";

type Derived = "validate" | "receive" | "send" | "encode" | "decode" | "shape" | "fields" | "bigints" | "data";

/** Committed code depends on these types: only ever add optional fields. */
export interface ParameterData extends Omit<Parameter, Derived> {
  readonly schema?: Schema;
}

interface BodyContentData extends Omit<BodyContent, Derived> {
  readonly schema?: Schema;
}

interface ReplyContentData extends Omit<ReplyContent, Derived | "events"> {
  /** For events, it is that of a whole event, whose `data` is text. */
  readonly schema?: Schema;
  /** The schemas of the JSON in the events' `data`, each with the values of `event` that it is for. */
  readonly events?: readonly EventData[];
}

export interface ResponseData {
  readonly headers?: readonly ParameterData[];
  readonly content?: readonly ReplyContentData[];
}

export interface OperationData extends Omit<Operation, "parameters" | "body" | "replies"> {
  readonly parameters?: readonly ParameterData[];
  readonly body?: { readonly required?: boolean; readonly content: readonly BodyContentData[] };
  readonly replies: Readonly<Record<string, ResponseData>>;
}

/** The operation, and the generator's options. */
interface Owner {
  readonly id: string;
  readonly boundary: Boundary;
}

export function operation(data: OperationData, boundary: Boundary = {}): Operation {
  const { id, parameters, body, replies } = data;
  const owner = { id, boundary };
  return {
    ...data,
    ...(parameters && { parameters: parameters.map((each) => parameterOf(each, owner)) }),
    ...(body && { body: { ...body, content: body.content.map((each) => bodyContentOf(each, owner)) } }),
    replies: Object.fromEntries(
      Object.entries(replies).map(([status, each]) => [status, replyOf(each, status, owner)]),
    ),
  } as Operation;
}

/** A schema that says nothing is as good as none. */
const describing = (schema: Schema | undefined): Schema | undefined =>
  schema && Object.keys(definitionOf(schema)).length > 0 ? schema : undefined;

function parameterOf(data: ParameterData, owner: Owner): Parameter {
  const schema = describing(data.schema);
  if (!schema) return { ...data, shape: data.schema ? "any" : "string" };
  const plan = planFor(schema);
  const rules = requestRules(schema, `${data.in} parameter ${data.name}`, owner);
  let { validate, receive } = rules;
  if (isHttpDate(data, plan)) {
    validate = (value, context) => rules.validate(fromHttpDate(value), context);
    receive = (value, fillDefaults, context) => rules.receive(fromHttpDate(value), fillDefaults, context);
  } else if (data.in.startsWith("query") && plan.kinds & CONTAINER) {
    // Left out in silence, a misspelt filter would widen the result.
    const strictly = locatingReader(schema, { undeclared: "refuse" });
    receive = (value, fillDefaults, context) =>
      (context.refusesUnknownQuery ? strictly : rules.receive)(value, fillDefaults, context);
  }
  const isAsSent = isPlain(plan) && receive === rules.receive;
  const prepared = { ...data, ...rules, validate, receive: isAsSent ? undefined : receive, shape: shapeOf(schema) };
  return withBigints(prepared, schema, owner);
}

const isPlain = ({ kinds, converted, hasChoices }: Plan): boolean => !(kinds & CONTAINER) && !converted && !hasChoices;

const isHttpDate = ({ in: place, name }: ParameterData, { nodes }: Plan): boolean =>
  place === "header" &&
  DATE_HEADER.test(name) &&
  nodes.some(({ definition }) => formatsOf(definition).map(nameOf).includes("date-time"));

function bodyContentOf(data: BodyContentData, owner: Owner): BodyContent {
  const schema = describing(data.schema);
  if (!schema) return { ...data, shape: data.schema && "any" };
  const rules = requestRules(schema, "body", owner);
  const isEvents = data.mediaType === "text/event-stream";
  const shape = lazyShape(schema, data.mediaType);
  return withBigints({ ...data, ...rules, receive: isEvents ? undefined : rules.receive, shape }, schema, owner);
}

const lazyShape = (schema: Schema, mediaType: string) => () => shapeOf(schema, mediaType.startsWith("multipart/"));

function requestRules(
  schema: Schema,
  part: string,
  { id, boundary }: Owner,
): Required<Pick<Parameter, "validate" | "receive">> & Pick<Parameter, "encode"> {
  const read = locatingReader(schema, boundary);
  const receive: Receiver = (value, fillDefaults, context) => read(value, fillDefaults, reporting(context, id, part));
  // For the test client and for `reverse`, which know how to write any value but a codec's.
  const mode = { hides: undefined, prunes: false, omitsNull: false, misfits: "pass", isSparing: true } as const;
  return { validate: validator(schema), receive, encode: boundary.typed ? encoderWith(schema, mode) : undefined };
}

/** The context with which the app hears of this part's undeclared properties, if it wants to. */
function reporting<Context extends ValidationContext | undefined>(context: Context, id: string, part: string): Context {
  const report = context?.reportUndeclared;
  return report ? { ...context, onUndeclared: (path: (string | undefined)[]) => report(id, part, path) } : context;
}

/** The answer takes a walk over all the schemas below, so it waits until it is asked for. */
function withBigints<Data extends object>(data: Data, schema: Schema, { boundary }: Owner): Data {
  const get = (): boolean => (traitsOf(nodeOf(schema)) & BIGINT) !== 0;
  return boundary.bigints ? Object.defineProperty(data, "bigints", { get, enumerable: true }) : data;
}

function replyOf({ headers, content }: ResponseData, status: string, owner: Owner): DeclaredReply {
  return {
    ...(headers && {
      headers: headers.map((header) => headerOf(header, `reply ${status} header ${header.name}`, owner)),
    }),
    ...(content && { content: content.map((each) => replyContentOf(each, `reply ${status}`, owner)) }),
  };
}

function replyRules(schema: Schema, part: string, { id, boundary }: Owner): ReplyValue {
  return {
    validate: describing(schema) && validator(schema),
    writer: new SchemaWriter(schema, boundary, (context) => reporting(context, id, part)),
    decode:
      describing(schema) &&
      (boundary.typed ? decoder(schema) : boundary.bigints ? leniently(decoder(schema)) : undefined),
  };
}

/** Where the writer checks no types, a test gets a reply that does not fit as it was sent. */
function leniently(decode: Receiver): Receiver {
  return (value, fillDefaults, context) => {
    try {
      return decode(value, fillDefaults, context);
    } catch {
      return value;
    }
  };
}

function headerOf(data: ParameterData, part: string, owner: Owner): Parameter {
  const schema = describing(data.schema);
  if (!schema) return { ...data, shape: data.schema ? "any" : "string" };
  const plan = planFor(schema);
  const rules = replyRules(schema, part, owner);
  const shape = shapeOf(schema);
  if (isHttpDate(data, plan)) {
    return {
      ...data,
      ...rules,
      isHttpDate: true,
      validate: (value, context) => rules.validate!(fromHttpDate(value), context),
    };
  }
  // A plain scalar is its own text, also in a list.
  const scalar = typeof shape === "object" && "items" in shape ? plan.items.rest.plan : plan;
  const isText = !(scalar.kinds & CONTAINER) && !scalar.converted?.codec && !scalar.hasChoices;
  return { ...data, ...rules, shape, writer: isText ? undefined : rules.writer };
}

function replyContentOf({ events, ...data }: ReplyContentData, part: string, owner: Owner): ReplyContent {
  const { schema, mediaType } = data;
  if (data.items === "events") {
    const validate = describing(schema) && validator(schema!);
    const rules = events && (data.write as EventWriter).rulesFor(events, (each) => replyRules(each, part, owner));
    const writer = rules?.data ? undefined : new SchemaWriter(string(), owner.boundary);
    return { ...data, validate, ...rules, writer };
  }
  if (schema) return { ...data, ...replyRules(schema, part, owner), shape: lazyShape(schema, mediaType) };
  const isJsonValue = !data.verbatim && (isJson(mediaType) || data.write !== undefined);
  return isJsonValue ? { ...data, ...replyRules(any(), part, owner) } : data;
}
