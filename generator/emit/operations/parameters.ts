import { type Code, LINE_WIDTH } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import type { Portable } from "../../code/module-scope.js";
import type { Parameter } from "../../load/document.js";
import type { ParameterModel } from "../../model/model.js";
import { hasBigints, validatorFor } from "../functions.js";
import type { SchemaContext } from "../../schema/context.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import { hasPlainShape, shapeFor } from "../shapes/shapes.js";
import type { ModuleWriter } from "../modules/module.js";
import type { OperationWriter } from "./aliases.js";
import { requestConversions } from "./conversions.js";

const writtenIn = memoise<SchemaContext, Map<Parameter, Portable<Code>>>(() => new Map());

/** The runtime's `Parameter`. Hundreds of operations may refer to one. */
export function parameterData(parameter: ParameterModel, writer: OperationWriter): Code {
  return writer.scope.reuse(writtenIn(writer.context), parameter.source, () => writeParameter(parameter, writer));
}

function writeParameter(parameter: ParameterModel, writer: OperationWriter): Code {
  const { scope, context } = writer;
  const { source } = parameter;
  const { schema, encoding, mediaType } = source;
  const hint = writer.owner + parameter.word;
  const data = commonData(source, hint, writer);
  const forRequests = {
    allowEmptyValue: parameter.source.allowEmptyValue,
    read: isPlain(source, writer) ? undefined : scope.runtime("readStructured"),
    encoding: encoding && Object.keys(encoding).length > 0 ? encoding : undefined,
    bigints: (mediaType !== undefined && hasBigints(schema, context)) || undefined,
    ...requestConversions(schema, hint, writer),
    default: parameter.default,
  };
  return literalWithin(Object.assign(data, forRequests), LINE_WIDTH - 5);
}

/** What a request's parameter and a reply's header have in common. Defaults of style and explode are left out. */
export function commonData(parameter: Parameter, hint: string, { scope, context }: ModuleWriter): object {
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
    shape: shapeFor(formOf(schema, context), hint, { scope, context }),
    validate: validatorFor(schema, hint, scope, context),
  };
}

/** The runtime's core reads scalars and lists of them. The reader of the rest is bundled only where it is named. */
function isPlain({ mediaType, in: location, style, schema }: Parameter, { context }: ModuleWriter): boolean {
  return (
    mediaType === undefined &&
    ["path", "query", "header"].includes(location) &&
    !["label", "matrix", "deepObject"].includes(style) &&
    hasPlainShape(formOf(schema, context))
  );
}
