/** The `replies` of the runtime's `Operation`. */
import { type Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { literal, literalWithin, typeKey } from "../../code/escape.js";
import { pascalCase } from "../../code/identifiers.js";
import type { Parameter, Schema } from "../../load/document.js";
import { payloadsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import { type BodyKind, isJson, mayStreamText, valueKindOf } from "../../model/media.js";
import type { Payload, ReplyModel, ResponseModel } from "../../model/model.js";
import { formOf } from "../../schema/normal-form.js";
import { validatorFor } from "../functions.js";
import type { ModuleWriter } from "../modules/module.js";
import { shapeFor } from "../shapes/shapes.js";
import type { OperationWriter } from "./aliases.js";
import { headerConversions, replyConversions } from "./conversions.js";
import { commonData } from "./parameters.js";
import { headerExports, responseExports } from "./shared-names.js";

const WRITERS: Readonly<Partial<Record<BodyKind, string>>> = {
  lines: "writeJsonLines",
  events: "writeEvents",
  form: "writeForm",
  multipart: "writeMultipart",
};

const TEXT: Schema = { type: ["string"] };

/** Follows the operation's name in the names of a reply's types and functions. */
export const statusWord = (status: string): string => (status === "default" ? "Default" : status);

export function repliesData(replies: readonly ReplyModel[], writer: OperationWriter): Code {
  const entries = replies.map((reply) => {
    const { status } = reply;
    const shared = reply.shared && responseExports(reply.shared);
    const data = shared
      ? writer.scope.shared(shared.path, shared.constant, false)
      : literalWithin(responseData(reply, writer.owner + statusWord(status), writer), LINE_WIDTH - 14);
    return code`${/^\d+$/.test(status) ? literal(Number(status)) : typeKey(status)}: ${data}`;
  });
  return list("{}", entries, LINE_WIDTH - 12);
}

/** The fields of the runtime's `DeclaredReply`. `hint` starts the names of its functions. */
export function responseData(response: ResponseModel, hint: string, writer: ModuleWriter): object {
  const payloads = new Map(
    payloadsOf(response.contents).map((each) => [each, payloadData(each, `${hint}${each.word}Body`, writer)]),
  );
  const headers = response.headers.map(({ source, shared }) => {
    if (!shared) return headerData(source, hint + pascalCase(source.name), writer);
    const { path, constant } = headerExports(shared);
    return writer.scope.shared(path, constant, false);
  });
  const content = response.contents.map(({ source: { mediaType, declaredAs }, payload }) => {
    const write = WRITERS[payload.kind];
    return {
      mediaType,
      contentType: declaredAs.includes(";") && !mediaType.includes("*") ? declaredAs : undefined,
      write: write && writer.scope.runtime(write),
      ...payloads.get(payload),
    };
  });
  return { headers: headers.length > 0 ? headers : undefined, content: content.length > 0 ? content : undefined };
}

/** The fields of the runtime's `Parameter`, for a reply's header. */
export function headerData(header: Parameter, hint: string, writer: ModuleWriter): object {
  return { ...commonData(header, hint, writer), ...headerConversions(header.schema, hint, writer) };
}

function payloadData({ source, kind, schema }: Payload, hint: string, { scope, context }: ModuleWriter): object {
  if (kind === "binary") return { verbatim: isJson(source.mediaType) || undefined };
  if (kind === "events") {
    const { wire, data } = eventsOf(source, context);
    const name = `${hint}Data`;
    return {
      items: "events",
      ...(data === undefined && replyConversions(TEXT, name, { scope, context })),
      validate: validatorFor(wire ?? true, `${hint}Event`, scope, context),
      data:
        data === undefined
          ? undefined
          : { validate: validatorFor(data, name, scope, context), ...replyConversions(data, name, { scope, context }) },
    };
  }

  const name = kind === "lines" ? `${hint}Item` : hint;
  const hasFields = kind === "form" || kind === "multipart";
  return {
    shape: hasFields ? shapeFor(formOf(schema, context), name, { scope, context }, kind === "multipart") : undefined,
    items: kind === "lines" ? "json" : undefined,
    text: mayStreamText(kind, schema, context) || undefined,
    verbatim: (kind === "other" && valueKindOf(schema, context) !== "any") || undefined,
    validate: validatorFor(schema, name, scope, context),
    ...replyConversions(schema, name, { scope, context }),
  };
}
