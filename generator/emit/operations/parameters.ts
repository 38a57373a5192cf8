import type { Parameter } from "../../load/document.js";
import type { ParameterModel } from "../../model/model.js";
import { formOf } from "../../schema/normal-form.js";
import type { DataBackend } from "./data-backend.js";
import { isPlainText } from "./text-types.js";

/** The runtime's `ParameterData`. */
export function parameterData(parameter: ParameterModel, backend: DataBackend): object {
  const { source } = parameter;
  const { encoding } = source;
  const forRequests = {
    allowEmptyValue: source.allowEmptyValue,
    read: isPlain(source, backend) ? undefined : backend.reader("readStructured"),
    encoding: encoding && Object.keys(encoding).length > 0 ? encoding : undefined,
    default: parameter.default,
  };
  return Object.assign(headerData(source, backend), forRequests);
}

/** What a reply's header has, and a request's parameter too. Defaults of style and explode are left out. */
export function headerData(parameter: Parameter, backend: DataBackend): object {
  const { schema, style, explode, mediaType } = parameter;
  const usualStyle = parameter.in === "path" || parameter.in === "header" ? "simple" : "form";
  const isStyled = mediaType === undefined;
  return {
    name: parameter.in === "header" ? parameter.name.toLowerCase() : parameter.name,
    in: parameter.in,
    required: parameter.required || undefined,
    style: isStyled && style !== usualStyle ? style : undefined,
    explode: isStyled && explode !== (style === "form" || style === "cookie") ? explode : undefined,
    mediaType,
    schema: backend.schema(schema),
  };
}

/** The runtime's core reads scalars and lists of them. The reader of the rest is bundled only where it is named. */
function isPlain({ mediaType, in: location, style, schema }: Parameter, { context }: DataBackend): boolean {
  return (
    mediaType === undefined &&
    ["path", "query", "header"].includes(location) &&
    !["label", "matrix", "deepObject"].includes(style) &&
    isPlainText(formOf(schema, context))
  );
}
