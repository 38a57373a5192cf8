import { essence, FORM_TYPE } from "../../../http/media-type.js";
import type { Faults } from "../../../validation/validator.js";
import type { Outcome } from "../../bodies/json.js";
import type { Operation, Parameter, ParameterReader, ParameterSource, Style } from "../../operation.js";
import { mayBeJoined, splitAtCommas } from "../decode/commas.js";
import { ABSENT, decode } from "../decode/decode.js";
import { trimBlanks, type Unescape, unescapeForm, unescapePercents, verbatim } from "../syntax/escapes.js";
import { collectFields, rootsOf } from "../forms/collect-fields.js";
import { type FormPlan, formPlanOf, gather, type Spread, spreadOf, syntaxOfContent } from "../forms/form-plan.js";
import { cookiePairs, splitPair } from "../syntax/lookup.js";
import { withInnerLists } from "./inner-lists.js";
import { getOwn } from "../own-property.js";
import { variablesOf } from "./plan.js";
import { suffixOf } from "./suffix.js";
import { readFields } from "../forms/read-fields.js";
import { DecodeState } from "../decode/decode-state.js";
import { addField, type Decoder, type Fields, type Sent } from "../decode/sent.js";
import { isComposite, isList, objectsOf, readingsOf } from "../decode/shapes.js";
import { spreads, syntaxOfStyle } from "../syntax/styles.js";

/** How to find one parameter in a request, and how its text is escaped. */
interface Finder {
  find(source: ParameterSource): Sent | undefined;
  unescape: Unescape;
  takes?(name: string): boolean;
  /** Set where the value is all the fields of a form. */
  form?: FormPlan;
}

/** Reads a parameter in any style and place: objects, unions, `content`, cookies and the whole query string. */
export const readStructured: ParameterReader = (parameter, operation) => {
  const { mediaType, explode, validate, bigints, shape = "string" } = parameter;
  const syntax = mediaType ? syntaxOfContent(mediaType, "value") : syntaxOfStyle(styleOf(parameter), explode);
  const { find, unescape, takes = () => false, form } = FINDERS[parameter.in](parameter, operation);
  return {
    takes,
    read(source) {
      let sent = find(source);
      if (sent === undefined) return undefined;
      const { settings } = source;
      if (form) return readFields(sent as Fields, form, unescape, parameter, settings);

      const attempt = (given: Sent, escapes: Unescape, refused?: ReadonlySet<string>): Outcome => {
        const state = new DecodeState(settings.limits, settings.requestValidation, escapes, bigints);
        state.refused = refused;
        const decoded = decode(given, shape, state, syntax);
        const value = decoded === ABSENT && parameter.required && given instanceof Map ? {} : decoded;
        return value === ABSENT
          ? { value: undefined, faults: undefined }
          : { value, faults: state.conclude(value, validate) };
      };
      let outcome = attempt(sent, unescape);
      if (outcome.faults && sent instanceof Map && parameter.in === "query") {
        sent = withInnerLists(sent, outcome, (value) => validate?.(value, settings.requestValidation));
        outcome = attempt(sent, unescape);
      }
      const { faults } = outcome;
      if (!faults) return outcome;
      const check = (list: string[]): Faults => validate?.(list, settings.requestValidation);
      const items = !mediaType && mayBeJoined(sent, syntax?.separator) && splitAtCommas(outcome.value, check);
      if (items) return attempt(items, verbatim);
      if (!parameter.allowEmptyValue) return outcome;
      if (sent === "") return undefined;
      return sent instanceof Map ? attempt(sent, unescape, new Set(faults.map(({ pointer }) => pointer))) : outcome;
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
  const { mediaType, explode, required, shape = "string" } = parameter;
  const spread = !mediaType && spreads(styleOf(parameter), explode) ? spreadOf(shape) : undefined;
  return spread && { ...spread, required };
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
  const { name, required, style, shape = "string" } = parameter;
  const spread = spreadOfParameter(parameter);
  const own = namesOf(parameter);
  const declared = [...namesIn("query", operation), ...suffixOf(operation)];
  // Brackets after a name of its own are never left out: where the shape has no keys, decoding refuses them.
  const rootOf = rootsOf(declared, (root) => spread?.open === true || own.includes(root));
  const mayBeEmpty = required && style === "deepObject" && objectsOf(shape).length > 0;
  return {
    find({ queryText, settings: { limits, ownQueryNames } }) {
      const fields = collectFields(queryText, rootOf, limits, "query");
      const sent = pick(fields, name, spread, (other) => declared.includes(other) || ownQueryNames.has(other));
      return sent ?? (mayBeEmpty ? new Map() : undefined);
    },
    takes(sentName) {
      const root = rootOf(sentName);
      return own.includes(root) || (spread?.open === true && !declared.includes(root));
    },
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
    return fields.size > 0 || parameter.required ? fields : undefined;
  };
  return { find, takes, unescape: unescapeForm, form };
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
  return (_shape, state) => state.fail(message);
}

function inCookies(parameter: Parameter, operation: Operation): Finder {
  const { name, explode, mediaType, shape = "string" } = parameter;
  const style = styleOf(parameter);
  const spread = spreadOfParameter(parameter);
  const declared = namesIn("cookie", operation);
  // RFC 6570 joins the items and members of the `form` style with ampersands, also inside one cookie.
  const isJoined = style === "form" && explode !== false && !mediaType && shape !== "any" && isComposite(shape);
  const joined = isJoined ? namesOf(parameter) : [];
  const members = spread ? objectsOf(shape) : [];
  const repeats = (key: string): boolean => {
    const shapes =
      key === name ? [shape] : members.map(({ properties, rest = "any" }) => getOwn(properties, key) ?? rest);
    return !mediaType && spreads(style, explode) && shapes.flatMap(readingsOf).some(isList);
  };
  const find: Finder["find"] = ({ incoming }) => {
    const fields: Fields = new Map();
    for (const [key, value] of cookiePairs(incoming.header("cookie"))) {
      // A browser sends the cookie of the longest path first (RFC 6265 §5.4). Only a list's items repeat a name.
      if (fields.has(key) && !repeats(key)) continue;
      const [first, ...others] = joined.includes(key) ? value.split(/&(?=[^&=]*=)/) : [value];
      addField(fields, key, first!);
      for (const pair of others) addField(fields, ...splitPair(pair));
    }
    return pick(fields, name, spread, (other) => declared.includes(other));
  };
  return { find, unescape: style === "cookie" ? verbatim : unescapePercents };
}
