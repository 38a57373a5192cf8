import { essence, FORM_TYPE, isJson } from "../../../http/media-type.js";
import type { Encoding, Operation, Parameter, Style } from "../../operation.js";
import { stringifyJson, textOf } from "../../replies/json-text.js";
import { sentValue } from "../../replies/written.js";
import { getOwn } from "../own-property.js";
import { explodes } from "../syntax/styles.js";
import { membersOf, writeEach, type WrittenParameter } from "./write-plain.js";

type Escape = (text: string) => string;
/** A name and a value, both escaped. */
type Pair = [name: string, value: string];

const SEPARATORS: Partial<Record<Style, string>> = { spaceDelimited: "%20", pipeDelimited: "%7C", tabDelimited: "%09" };

/** The given parameters of one place, by name. One that is not declared is written in the place's default style. */
export function writeParameters(
  operation: Operation,
  place: Parameter["in"],
  values: Readonly<Record<string, unknown>> = {},
): [name: string, text: string][] {
  return writeEach(writeParameter, operation, place, values);
}

/** A parameter as it stands in a path, a query, a Cookie header or a header of its own. */
export function writeParameter(parameter: WrittenParameter, original: unknown): string {
  const { name, in: place, mediaType, explode } = parameter;
  const given = sentValue(original, parameter);
  if (place === "querystring" && mediaType === FORM_TYPE) return writeForm(given as object, parameter.encoding);
  const value = mediaType && isJson(essence(mediaType)) ? stringifyJson(given) : given;
  const style = parameter.style ?? (place === "path" || place === "header" ? "simple" : "form");
  const escape: Escape = place === "header" || style === "cookie" ? String : encodeURIComponent;

  if (place === "querystring") return escape(textOf(value));
  if (style === "simple") return itemsOf(value, explode, escape).join();
  if (style === "label") {
    return `.${itemsOf(value, explode, (text) => escape(text).replaceAll(".", "%2E")).join(explode ? "." : ",")}`;
  }
  const pairs = pairsOf(name, value, style, explode, escape).map((pair) => pair.join("="));
  return style === "matrix" ? `;${pairs.join(";")}` : pairs.join(place === "cookie" ? "; " : "&");
}

export function writeForm(body: object, encodings: Readonly<Record<string, Encoding>> = {}): string {
  const pairs = membersOf(body).flatMap(([name, value]): Pair[] => {
    const { style, explode, contentType } = getOwn(encodings, name) ?? {};
    if (style || explode !== undefined) return pairsOf(name, value, style ?? "form", explode, encodeURIComponent);
    // A field without a style goes by its content type, which for an object is JSON.
    const texts = contentType && isJson(essence(contentType)) ? [stringifyJson(value)] : [value].flat().map(textOf);
    return texts.map((text) => [encodeURIComponent(name), encodeURIComponent(text)]);
  });
  return pairs.map((pair) => pair.join("=")).join("&");
}

function isComposite(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

function itemsOf(value: unknown, explode: boolean | undefined, escape: Escape, separator = ","): string[] {
  if (!isComposite(value) || Array.isArray(value)) return [value].flat().map((item) => escape(textOf(item)));
  return membersOf(value).map(
    ([name, member]) => `${escape(name)}${explode ? "=" : separator}${escape(textOf(member))}`,
  );
}

export function pairsOf(
  name: string,
  value: unknown,
  style: Style,
  explode: boolean | undefined,
  escape: Escape,
): Pair[] {
  if (!isComposite(value)) return [[escape(name), escape(textOf(value))]];
  if (style === "deepObject") {
    return membersOf(value).flatMap(([key, member]) => pairsOf(`${name}[${key}]`, member, style, explode, escape));
  }
  const separator = SEPARATORS[style] ?? ",";
  if (!explodes(style, explode)) return [[escape(name), itemsOf(value, false, escape, separator).join(separator)]];
  return membersOf(value).flatMap(([key, member]) =>
    itemsOf([member].flat(), false, escape).map((item): Pair => [escape(Array.isArray(value) ? name : key), item]),
  );
}
