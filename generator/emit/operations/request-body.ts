/** The `body` of the runtime's `Operation`. */
import { type Code, LINE_WIDTH } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import { payloadsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import type { BodyKind } from "../../model/media.js";
import type { BodyModel, Payload } from "../../model/model.js";
import { hasBigints, validatorFor } from "../functions.js";
import { formOf } from "../../schema/normal-form.js";
import { fieldsOf } from "../shapes/fields.js";
import { shapeFor } from "../shapes/shapes.js";
import type { OperationWriter } from "./aliases.js";
import { requestConversions } from "./conversions.js";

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

export function bodyData({ source, contents }: BodyModel, writer: OperationWriter): Code {
  const data = new Map(payloadsOf(contents).map((payload) => [payload, payloadData(payload, writer)]));
  const content = contents.map(({ source: { mediaType, encoding }, payload }) => {
    const isEncoded = "shape" in data.get(payload)! && Object.keys(encoding).length > 0;
    return { mediaType, ...data.get(payload), encoding: isEncoded ? encoding : undefined };
  });
  return literalWithin({ required: source.required || undefined, content }, LINE_WIDTH - 10);
}

function payloadData({ source, kind, schema, word }: Payload, { scope, context, owner }: OperationWriter): object {
  const hint = `${owner}${word}Body`;
  const read = scope.runtime(kind === "json" && hasBigints(schema, context) ? "readExactJson" : READERS[kind]);
  if (kind === "binary") return { read };
  if (kind === "events") {
    return { read, validate: validatorFor(eventsOf(source, context).wire ?? true, `${hint}Event`, scope, context) };
  }

  const name = kind === "lines" ? `${hint}Item` : hint;
  const hasFields = kind === "form" || kind === "multipart";
  const form = formOf(schema, context);
  return {
    read,
    ...((hasFields || kind === "text") && { shape: shapeFor(form, name, { scope, context }, kind === "multipart") }),
    bigints: ((hasFields || kind === "lines") && hasBigints(schema, context)) || undefined,
    validate: validatorFor(schema, name, scope, context),
    ...requestConversions(schema, name, { scope, context }),
    fields: hasFields || kind === "json" ? fieldsOf(form) : undefined,
  };
}
