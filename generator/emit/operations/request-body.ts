/** The `body` of the runtime's `Operation`. */
import { type Code, LINE_WIDTH } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import type { BodyKind } from "../../model/media.js";
import type { BodyModel } from "../../model/model.js";
import type { ModuleWriter } from "../modules/module.js";
import { payloadSchema } from "./payloads.js";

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

export function bodyData({ source, contents }: BodyModel, writer: ModuleWriter): Code {
  const content = contents.map(({ source: { mediaType, parameters, declaredAs, encoding }, payload }) => {
    const { kind } = payload;
    const isEncoded = (kind === "form" || kind === "multipart") && Object.keys(encoding).length > 0;
    return {
      mediaType,
      contentType: parameters && declaredAs,
      parameters,
      read: writer.scope.runtime(READERS[kind]),
      schema: payloadSchema(payload, writer),
      encoding: isEncoded ? encoding : undefined,
    };
  });
  return literalWithin({ required: source.required || undefined, content }, LINE_WIDTH - 4);
}
