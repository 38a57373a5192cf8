/** The types of a request's parameters and body. */
import { type Code, code, join } from "../../code/code.js";
import { literal, name } from "../../code/escape.js";
import { payloadsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import { valueKindOf } from "../../model/media.js";
import type { BodyModel, OperationModel, ParameterModel, Payload } from "../../model/model.js";
import { parameterGroupsOf } from "../../model/operations.js";
import type { Variant } from "../../schema/context.js";
import { typeFor, variantsDiffer } from "../types/types.js";
import { named, type OperationWriter } from "./aliases.js";
import { eventType } from "./events.js";

export interface RequestTypes {
  parameters: Map<ParameterModel, Code>;
  payloads: Map<Payload, Code>;
  /** What a caller may leave out although the view always gets it. */
  unfilled: Code | undefined;
}

export function requestTypes(operation: OperationModel, writer: OperationWriter): RequestTypes {
  const { scope, context } = writer;
  const { body } = operation;
  const parameters = new Map(
    operation.parameters.map((each) => [each, typeFor(each.source.schema, "filled", scope, context)]),
  );
  const variant = body?.fillsDefaults ? "filled" : "input";
  const payloads = new Map(
    payloadsOf(body?.contents ?? []).map((payload) => [payload, payloadType(payload, variant, "", writer)]),
  );

  const members = parameterGroupsOf(operation).flatMap((group) => {
    const filled = group.parameters.filter((each) => each.default !== undefined).map((each) => literal(each.name));
    return filled.length === 0 ? [] : code`${name(group.member)}: ${join(filled, " | ")}`;
  });
  const sent = body?.fillsDefaults ? unfilledBody(body, payloads, writer) : undefined;
  if (sent) members.push(code`body: ${sent}`);
  return { parameters, payloads, unfilled: members.length === 0 ? undefined : code`{ ${join(members, "; ")} }` };
}

export function orMissing(type: Code, { source }: BodyModel): Code {
  return source.required ? type : code`${type} | undefined`;
}

/** What a caller sends, where defaults make that differ from what the view gets. */
function unfilledBody(body: BodyModel, filled: ReadonlyMap<Payload, Code>, writer: OperationWriter): Code | undefined {
  const differs = ({ kind, schema }: Payload): boolean =>
    kind !== "binary" && kind !== "events" && variantsDiffer(schema, "filled", "input", writer.context);
  if (![...filled.keys()].some(differs)) return undefined;
  const types = Array.from(filled, ([payload, type]) =>
    differs(payload) ? payloadType(payload, "input", "Input", writer) : type,
  );
  return orMissing(join(types, " | "), body);
}

function payloadType(payload: Payload, variant: Variant, ending: string, writer: OperationWriter): Code {
  const { scope, context } = writer;
  const { source, kind, schema, word } = payload;
  if (kind === "binary") return code`ReadableStream<Uint8Array>`;
  if (kind === "events") {
    const event = eventType(eventsOf(source, context), false, writer);
    return code`AsyncIterable<${named(event, `${word}BodyEvent`, writer)}>`;
  }
  if ((kind === "text" || kind === "other") && valueKindOf(schema, context) === "any") return code`string`;

  const type = typeFor(schema, variant, scope, context, { files: kind === "multipart" });
  const declared = named(type, `${word}Body${kind === "lines" ? "Item" : ""}${ending}`, writer);
  if (kind === "lines") return code`AsyncIterable<${declared}>`;
  // Only a parser that the user registers makes the declared value of the text.
  return kind === "other" ? code`string | ${declared}` : declared;
}
