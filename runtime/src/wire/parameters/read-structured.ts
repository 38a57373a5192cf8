import { essence, FORM_TYPE } from "../../http/media-type.js";
import type { Operation, Parameter, ParameterReader, ParameterSource, Shape, Style } from "../operation.js";
import { decode } from "./decode.js";
import { trimBlanks, type Unescape, unescapeForm, unescapePercents, verbatim } from "./escapes.js";
import { collectFields, rootsOf } from "./fields.js";
import { formPlanOf, gather, regroup, type Spread, spreadOf, syntaxOfContent } from "./form-plan.js";
import { cookiePairs, splitPair } from "./lookup.js";
import { suffixOf, variablesOf } from "./plan.js";
import { Reading } from "./reading.js";
import { addField, type Decoder, type Fields, type Sent } from "./sent.js";
import { isComposite } from "./shapes.js";
import { spreads, type Syntax, syntaxOfStyle } from "./syntax.js";

/** How to find one parameter in a request, and what it overrides of the parameter's own way to be decoded. */
interface Finder {
  find(source: ParameterSource): Sent | undefined;
  unescape: Unescape;
  takes?(name: string): boolean;
  shape?: Shape;
  syntax?: Syntax;
}

/** Reads a parameter in any style and place: objects, unions, `content`, cookies and the whole query string. */
export const readStructured: ParameterReader = (parameter, operation) => {
  const { mediaType, explode, validate, bigints } = parameter;
  const {
    find,
    unescape,
    takes = () => false,
    shape = parameter.shape ?? "string",
    syntax = mediaType ? syntaxOfContent(mediaType, "value") : syntaxOfStyle(styleOf(parameter), explode),
  } = FINDERS[parameter.in](parameter, operation);
  return {
    takes,
    read(source) {
      const sent = find(source);
      if (sent === undefined) return undefined;
      const reading = new Reading(source.settings.limits, source.settings.requestValidation, unescape, bigints);
      const value = decode(sent, shape, reading, syntax);
      return { value, faults: reading.conclude(value, validate) };
    },
  };
};

const FINDERS: Record<Parameter["in"], (parameter: Parameter, operation: Operation) => Finder> = {
  path: inPath,
  query: inQuery,
  querystring: asQuerystring,
  header: ({ name }) => ({ find: ({ incoming }) => incoming.header(name), unescape: trimBlanks }),
  cookie: inCookies,
};

function styleOf({ style, in: place }: Parameter): Style {
  return style ?? (place === "path" || place === "header" ? "simple" : "form");
}

function spreadOfParameter(parameter: Parameter): Spread | undefined {
  const { mediaType, explode, shape = "string" } = parameter;
  return !mediaType && spreads(styleOf(parameter), explode) ? spreadOf(shape) : undefined;
}

/** Its own name, and those of its members if they are fields of their own. */
function namesOf(parameter: Parameter): string[] {
  return [parameter.name, ...(spreadOfParameter(parameter)?.names ?? [])];
}

function namesIn(place: Parameter["in"], { parameters = [] }: Operation): string[] {
  return parameters.filter((parameter) => parameter.in === place).flatMap(namesOf);
}

/** A spread object may also come under its own name, in brackets or as JSON. */
function pick(
  fields: Fields,
  name: string,
  spread: Spread | undefined,
  isTaken: (name: string) => boolean,
): Sent | undefined {
  const own = fields.get(name);
  return spread && (own === undefined || spread.names.includes(name)) ? gather(fields, spread, isTaken) : own;
}

function inQuery(parameter: Parameter, operation: Operation): Finder {
  const { name, mediaType, shape = "string" } = parameter;
  const spread = spreadOfParameter(parameter);
  const own = namesOf(parameter);
  const declared = [...namesIn("query", operation), ...suffixOf(operation)];
  const nests = !mediaType && isComposite(shape);
  const rootOf = rootsOf(declared, (root) => nests && (spread?.open === true || own.includes(root)));
  return {
    find({ queryText, settings: { limits, ownQueryNames } }) {
      const fields = collectFields(queryText, rootOf, limits, "query");
      return pick(fields, name, spread, (other) => declared.includes(other) || ownQueryNames.has(other));
    },
    takes: (sentName) => spread?.open === true || own.includes(rootOf(sentName)),
    unescape: unescapeForm,
  };
}

function asQuerystring(parameter: Parameter): Finder {
  const takes = (): boolean => true;
  if (essence(parameter.mediaType ?? "") !== FORM_TYPE) {
    return { find: ({ queryText }) => queryText || undefined, takes, unescape: unescapePercents };
  }
  const form = formPlanOf(parameter);
  const find: Finder["find"] = ({ queryText, settings }) => {
    const fields = collectFields(queryText, form.rootOf, settings.limits, "query");
    for (const name of settings.ownQueryNames) if (!form.declared.has(name)) fields.delete(name);
    return fields.size > 0 || parameter.required ? regroup(fields, form) : undefined;
  };
  return { find, takes, unescape: unescapeForm, shape: form.shape, syntax: form.syntax };
}

function inPath(parameter: Parameter, operation: Operation): Finder {
  const { name, style } = parameter;
  const position = variablesOf(operation).indexOf(name);
  const spread = spreadOfParameter(parameter);
  const find: Finder["find"] = ({ pathValues: { [position]: text } }) => {
    if (text === undefined) return undefined;
    if (style === "label") return text[0] === "." ? text.slice(1) : malformed("must start with a dot");
    if (style !== "matrix") return text;

    const fields: Fields = new Map();
    for (const [key, value] of text.slice(1).split(";").map(splitPair))
      addField(fields, unescapePercents(key) ?? key, value);
    const sent = fields.size === 1 && !spread?.names.includes(name) ? fields.get(name) : undefined;
    return (
      (text[0] === ";" ? (sent ?? (spread && fields)) : undefined) ?? malformed(`must have the form ;${name}=value`)
    );
  };
  return { find, unescape: unescapePercents };
}

function malformed(message: string): Decoder {
  return (_shape, reading) => reading.fail(message);
}

function inCookies(parameter: Parameter, operation: Operation): Finder {
  const { name, explode, mediaType, shape = "string" } = parameter;
  const style = styleOf(parameter);
  const spread = spreadOfParameter(parameter);
  const declared = namesIn("cookie", operation);
  // RFC 6570 joins the items and members of the `form` style with ampersands, also inside one cookie.
  const isJoined = style === "form" && explode !== false && !mediaType && shape !== "any" && isComposite(shape);
  const joined = isJoined ? namesOf(parameter) : [];
  const find: Finder["find"] = ({ incoming }) => {
    const fields: Fields = new Map();
    for (const [key, value] of cookiePairs(incoming.header("cookie"))) {
      const [first, ...others] = joined.includes(key) ? value.split(/&(?=[^&=]*=)/) : [value];
      addField(fields, key, first!);
      for (const pair of others) addField(fields, ...splitPair(pair));
    }
    return pick(fields, name, spread, (other) => declared.includes(other));
  };
  return { find, unescape: style === "cookie" ? verbatim : unescapePercents };
}
