/** The `body` of the runtime's `Operation`. */
import type { BodyKind } from "../../model/media.js";
import type { BodyModel } from "../../model/model.js";
import type { DataBackend, ReaderName } from "./data-backend.js";
import { payloadSchema } from "./payloads.js";

const READERS: Readonly<Record<BodyKind, ReaderName>> = {
  json: "readJson",
  lines: "readJsonLines",
  events: "readEvents",
  form: "readForm",
  multipart: "readMultipart",
  text: "readText",
  binary: "readBinary",
  other: "readOther",
};

export function bodyData({ source, contents }: BodyModel, backend: DataBackend): object {
  const content = contents.map(({ source: { mediaType, parameters, declaredAs, encoding }, payload }) => {
    const { kind } = payload;
    const isEncoded = (kind === "form" || kind === "multipart") && Object.keys(encoding).length > 0;
    return {
      mediaType,
      contentType: parameters && declaredAs,
      parameters,
      read: backend.reader(READERS[kind]),
      schema: payloadSchema(payload, backend),
      encoding: isEncoded ? encoding : undefined,
    };
  });
  return { required: source.required || undefined, content };
}
