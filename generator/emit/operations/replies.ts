/** The `replies` of the runtime's `Operation`. */
import { type Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { literal, literalWithin, typeKey } from "../../code/escape.js";
import { eventsOf } from "../../model/events.js";
import { type BodyKind, isJson, mayStreamText, valueKindOf } from "../../model/media.js";
import type { ContentModel, ReplyModel, ResponseModel } from "../../model/model.js";
import type { ModuleWriter } from "../modules/module.js";
import { asCode } from "./data-backend.js";
import { headerData } from "./parameters.js";
import { eventsData, payloadSchema } from "./payloads.js";
import { headerExports, responseExports } from "./shared-names.js";

const WRITERS: Readonly<Partial<Record<BodyKind, string>>> = {
  lines: "writeJsonLines",
  events: "writeEvents",
  form: "writeForm",
  multipart: "writeMultipart",
};

/** Follows the operation's name in the names of a reply's types. */
export const statusWord = (status: string): string => (status === "default" ? "Default" : status);

export function repliesData(replies: readonly ReplyModel[], writer: ModuleWriter): Code {
  const entries = replies.map((reply) => {
    const { status } = reply;
    const shared = reply.shared && responseExports(reply.shared);
    const data = shared
      ? writer.scope.shared(shared.path, shared.constant, false)
      : literalWithin(responseData(reply, writer), LINE_WIDTH - 10);
    return code`${/^\d+$/.test(status) ? literal(Number(status)) : typeKey(status)}: ${data}`;
  });
  return list("{}", entries, LINE_WIDTH - 12);
}

/** The fields of the runtime's `ResponseData`. */
export function responseData(response: ResponseModel, writer: ModuleWriter): object {
  const headers = response.headers.map(({ source, shared }) => {
    if (!shared) return headerData(source, asCode(writer));
    const { path, constant } = headerExports(shared);
    return writer.scope.shared(path, constant, false);
  });
  const content = response.contents.map((each) => contentData(each, writer));
  return { headers: headers.length > 0 ? headers : undefined, content: content.length > 0 ? content : undefined };
}

function contentData({ source, payload }: ContentModel, writer: ModuleWriter): object {
  const { scope, context } = writer;
  const { mediaType, declaredAs, parameters } = source;
  const { kind, schema } = payload;
  const write = WRITERS[kind];
  const isValue = kind !== "binary" && kind !== "events";
  const isVerbatim = kind === "other" ? valueKindOf(schema, context) !== "any" : kind === "binary" && isJson(mediaType);
  return {
    mediaType,
    contentType: parameters || (declaredAs.includes(";") && !mediaType.includes("*")) ? declaredAs : undefined,
    parameters,
    write: write && scope.runtime(write),
    items: kind === "lines" ? "json" : kind === "events" ? "events" : undefined,
    text: (isValue && mayStreamText(kind, schema, context)) || undefined,
    verbatim: isVerbatim || undefined,
    schema: payloadSchema(payload, asCode(writer)),
    events: kind === "events" ? eventsData(eventsOf(source, context), writer) : undefined,
  };
}
