import { type Code, LINE_WIDTH } from "../code/code.js";
import { literalWithin } from "../code/escape.js";
import { pascalCase } from "../code/identifiers.js";
import type { Parameter, ParameterLocation } from "../load/document.js";
import { defaultOf, hasBigints, receiverFor, validatorFor } from "../schema/functions.js";
import { shapeFor } from "../schema/shapes.js";
import { typeFor } from "../schema/types.js";
import type { OperationContext, ParameterContext } from "./model.js";
import type { Place } from "./module.js";

type Member = OperationContext["parameterGroups"][number]["member"];

const MEMBERS: Readonly<Record<ParameterLocation, Member>> = {
  path: "params",
  query: "query",
  querystring: "query",
  header: "headers",
  cookie: "cookies",
};

const PLAIN_SHAPE = /^(?:\{ items: )?"(?:string|integer|bigint|number|boolean|null)"(?: \})?$/;

export interface BuiltParameter {
  context: ParameterContext;
  /** The runtime's `Parameter`. */
  data: Code;
}

/** `owner` starts the names of their functions. */
export function buildParameters(parameters: readonly Parameter[], owner: string, place: Place): BuiltParameter[] {
  const { scope, context } = place;
  const words = parameters.map(({ name }) => pascalCase(name));
  return parameters.map((parameter, index) => {
    const { schema, required } = parameter;
    const word = words[index]!;
    const isAmbiguous = word === "Body" || words.indexOf(word) !== words.lastIndexOf(word);
    const hint = owner + (isAmbiguous ? pascalCase(parameter.in) : "") + word;
    const fallback = required ? undefined : defaultOf(schema, context);
    const data = parameterData(parameter, hint, place);
    const forRequests = {
      read: isPlain(parameter, data.shape) ? undefined : scope.runtime("readStructured"),
      encoding: parameter.encoding && Object.keys(parameter.encoding).length > 0 ? parameter.encoding : undefined,
      bigints: (parameter.mediaType !== undefined && hasBigints(schema, context)) || undefined,
      receive: receiverFor(schema, hint, scope, context),
      default: fallback,
    };
    return {
      context: {
        name: data.name,
        in: parameter.in,
        required,
        optional: !required && fallback === undefined,
        type: typeFor(schema, "filled", scope, context),
        description: parameter.description ?? null,
        deprecated: parameter.deprecated,
        extensions: parameter.extensions,
      },
      data: literalWithin({ ...data, ...forRequests }, LINE_WIDTH - 5),
    };
  });
}

/** What a request's parameter and a reply's header have in common. Defaults of style and explode are left out. */
export function parameterData(
  parameter: Parameter,
  hint: string,
  { scope, context }: Place,
): { name: string; shape: Code | undefined; [field: string]: unknown } {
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
    shape: shapeFor(schema, hint, scope, context),
    validate: validatorFor(schema, hint, scope, context),
  };
}

/** The runtime's core reads scalars and lists of them. The reader of the rest is bundled only where it is named. */
function isPlain({ mediaType, in: location, style }: Parameter, shape: Code | undefined): boolean {
  return (
    mediaType === undefined &&
    ["path", "query", "header"].includes(location) &&
    !["label", "matrix", "deepObject"].includes(style) &&
    (shape === undefined || PLAIN_SHAPE.test(shape.toString()))
  );
}

export function groupParameters(parameters: readonly ParameterContext[]): OperationContext["parameterGroups"] {
  return [...new Set(Object.values(MEMBERS))]
    .map((member) => ({ member, parameters: parameters.filter((parameter) => MEMBERS[parameter.in] === member) }))
    .filter((group) => group.parameters.length > 0);
}
