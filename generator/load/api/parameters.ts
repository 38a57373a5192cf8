import { closest, didYouMean } from "../../diagnostics/closest.js";
import type { Parameter, ParameterLocation } from "../document.js";
import { extensionsOf, flagOf, type RawObject, shown, textOf, textsOf } from "../raw.js";
import { TOKEN } from "../structure/checks.js";
import { readContent, readExamples } from "./content.js";
import { readInlineSchema } from "./inline-schema.js";
import { listAt, objectAt, once, type ReadContext } from "./read-context.js";
import { collectionStyle, readStyle, STYLES } from "./styles.js";

/** A parameter as written, once its name and location are known to be good. */
export interface DeclaredParameter {
  name: string;
  in: ParameterLocation | "body" | "formData";
  node: RawObject;
}

export interface DeclaredParameters {
  declared: DeclaredParameter[];
  /** False if one could not be read, which may be the one that seems to be missing. */
  isComplete: boolean;
}

const LOCATIONS = [...Object.keys(STYLES), "body", "formData"] as DeclaredParameter["in"][];

/** The specification has these described elsewhere, and ignores parameters of their names. */
const DESCRIBED_BY = new Map([
  ["accept", "the media types of the responses"],
  ["content-type", "the media types of the request body"],
  ["authorization", "a security scheme"],
]);

/** The parameters of a path item and of one of its operations, where the operation's override. */
export function declaredParameters(holders: readonly RawObject[], context: ReadContext): DeclaredParameters {
  const merged = new Map<string, DeclaredParameter>();
  let isComplete = true;
  for (const holder of holders) {
    const list = listAt(holder, "parameters", context) ?? [];
    const seen = new Set<string>();
    for (const index of list.keys()) {
      const node = objectAt(list, String(index), context);
      const declared = node && declare(node, context);
      isComplete &&= declared !== undefined;
      if (!declared) continue;
      const isSingle = declared.in === "body" || declared.in === "querystring";
      const key = `${declared.in} ${isSingle ? "" : declared.in === "header" ? declared.name.toLowerCase() : declared.name}`;
      if (seen.has(key)) {
        const message = `The ${declared.in} parameter ${shown(declared.name)} replaces an earlier one in this list.`;
        context.reporter.warn({ code: "repeated-parameter", message, node: list, key: String(index) });
      }
      seen.add(key);
      merged.set(key, declared);
    }
  }
  return { declared: [...merged.values()], isComplete };
}

function declare(node: RawObject, { reporter }: ReadContext): DeclaredParameter | undefined {
  const written = textOf(node["in"]);
  const location = LOCATIONS.find((candidate) => candidate.toLowerCase() === written?.toLowerCase());
  const name = textOf(node["name"]) ?? (location === "body" ? "body" : undefined);
  if (name === undefined) {
    reporter.error({ code: "missing-field", message: "This parameter has no name.", node, key: "name" });
  } else if (written === undefined) {
    const message = `The parameter ${shown(name)} does not say where it is.`;
    reporter.error({ code: "missing-field", message, hint: "Add in: path, query, header or cookie.", node, key: "in" });
  } else if (!location) {
    const hint = didYouMean(written, LOCATIONS) ?? "Write path, query, header or cookie.";
    reporter.error({
      code: "invalid-value",
      message: `A parameter cannot be in ${shown(written)}.`,
      hint,
      node,
      key: "in",
    });
  }
  return name !== undefined && location ? { name, in: location, node } : undefined;
}

/** `path` is undefined for a webhook or callback, which has no variables. */
export function readParameters(
  { declared, isComplete }: DeclaredParameters,
  path: string | undefined,
  operation: RawObject,
  context: ReadContext,
): Parameter[] {
  const { reporter } = context;
  const variables = new Set(path === undefined ? [] : variablesOf(path));
  const missing = new Set(variables);
  const explained = new Set<string | undefined>();
  const parameters: Parameter[] = [];
  for (const { name, in: location, node } of declared) {
    if (location === "body" || location === "formData" || (location === "header" && !TOKEN.test(name))) continue;
    const describer = location === "header" ? DESCRIBED_BY.get(name.toLowerCase()) : undefined;
    // Swagger 2.0 has no such rule, and no scheme for a token that is not Basic or an API key.
    if (describer && !(context.version === 2 && name.toLowerCase() === "authorization")) {
      const message = `A header parameter called ${name} is not enforced, as the specification says.`;
      reporter.warn({ code: "ignored-parameter", message, hint: `Describe it with ${describer}.`, node, key: "name" });
    } else if (location === "path" && !missing.delete(name)) {
      const message = `${path === undefined ? "There is" : `The path ${shown(path)} has`} no variable ${shown(name)}, so this parameter is ignored.`;
      explained.add(closest(name, variables));
      reporter.warn({ code: "ignored-parameter", message, hint: didYouMean(name, variables), node, key: "name" });
    } else {
      parameters.push(readParameter(node, name, location, context));
    }
  }
  for (const name of missing) {
    const message = `No parameter describes the variable ${shown(name)} of ${shown(path)}; it is read as text.`;
    if (isComplete && !explained.has(name)) reporter.warn({ code: "undeclared-variable", message, node: operation });
    parameters.push(readParameter(reporter.derive({ schema: { type: "string" } }, operation), name, "path", context));
  }
  return parameters;
}

export function variablesOf(path: string): string[] {
  return [...path.replace(/[?#].*/s, "").matchAll(/\{([^{}]+)\}/g)].map((match) => match[1]!);
}

/** Also reads a response's header, whose name and location are not among its fields. */
export function readParameter(
  node: RawObject,
  name: string,
  location: ParameterLocation,
  context: ReadContext,
): Parameter {
  const isInline = context.version === 2 || (node["type"] !== undefined && node["schema"] === undefined);
  const {
    mediaType = location === "querystring" ? "application/x-www-form-urlencoded" : undefined,
    encoding,
    schema,
    examples,
  } = readValue(node, context);
  const style = readStyle(node, location, context) ?? STYLES[location][0];
  const explode = flagOf(node["explode"]) ?? (style === "form" || style === "cookie");
  const parameter: Parameter = {
    name,
    in: location,
    required: location === "path" || (flagOf(node["required"]) ?? false),
    ...(isInline && node["style"] === undefined ? collectionStyle(node, location) : { style, explode }),
    ...(location === "query" && flagOf(node["allowEmptyValue"]) && { allowEmptyValue: true }),
    ...(mediaType !== undefined && { mediaType }),
    ...(encoding && Object.keys(encoding).length > 0 && { encoding }),
    schema,
    ...textsOf(node, "description"),
    deprecated: flagOf(node["deprecated"]) ?? false,
    examples,
    extensions: extensionsOf(node),
  };
  return context.reporter.derive(parameter, node);
}

const readValue = once((node, context): Pick<Parameter, "mediaType" | "encoding" | "schema" | "examples"> => {
  const examples = readExamples(node, context);
  const [content, other] = context.version === 2 ? [] : readContent(node, context);
  if (other) {
    const message = `A parameter has one media type, so ${shown(other.declaredAs)} is ignored.`;
    context.reporter.warn({ code: "invalid-value", message, node: other });
  }
  if (content)
    return {
      mediaType: content.mediaType,
      encoding: content.encoding,
      schema: content.schema ?? true,
      examples: [...examples, ...content.examples],
    };
  return {
    schema:
      node["schema"] === undefined && node["type"] === undefined && node["enum"] === undefined
        ? true
        : readInlineSchema(node, context),
    examples,
  };
});
