import { essence, isJson } from "../http/media-type.js";
import type { Encoding, Style } from "../wire/operation.js";
import { spreads, syntaxOfStyle } from "../wire/parameters/syntax/styles.js";
import { writeParameter } from "../wire/parameters/write/write-parameters.js";
import { textOf } from "../wire/replies/json-text.js";
import { sentValue } from "../wire/replies/written.js";
import type { ClientParameter } from "./operation.js";
import { apartFrom, refusePadding } from "./write-delimited.js";
import { refuseNonValues } from "./write-request.js";

/** Writes a parameter of any style. A value that would arrive as another is refused. */
export function writeStyled(parameter: ClientParameter, given: unknown): string {
  const { name, in: place, mediaType, explode, encode, after } = parameter;
  const value = sentValue(given, { encode }, undefined, `parameter ${name}`);
  const style = parameter.style ?? (place === "path" || place === "header" ? "simple" : "form");
  refuseLosses(name, value, !mediaType && place === "header");
  if (!mediaType) {
    refuseSeparators(name, value, { style, explode }, place !== "header" && style !== "cookie");
    const isJoined = style !== "deepObject" && !spreads(style, explode);
    if (isJoined && Array.isArray(value) && value.length === 1 && value[0] === "") {
      throw new TypeError(`${name} cannot be [""], which the style ${style} writes as it does an empty list.`);
    }
  }
  const text = writeParameter({ ...parameter, encode: undefined }, value);
  if (after) return apartFrom(after, name, text);
  if (place !== "header" || !mediaType || !isJson(essence(mediaType))) return text;
  return text.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Within JSON, `NaN` and an invalid `Date` would become null. */
export function refuseLosses(name: string, value: unknown, isTrimmed: boolean): void {
  if (typeof value === "object" && value !== null && !(value instanceof Date)) {
    for (const member of Object.values(value)) refuseLosses(name, member, isTrimmed);
    return;
  }
  if (value !== undefined) refuseNonValues(name, value);
  if (isTrimmed) refusePadding(name, textOf(value));
}

/** `isEscaped` tells whether the value is percent-encoded, which keeps a comma apart from a separator. */
export function refuseSeparators(name: string, value: unknown, encoding: Encoding, isEscaped: boolean): void {
  const { style = "form", explode } = encoding;
  const refuse = (texts: readonly unknown[], characters: string): void => {
    const found = [...characters].find((character) => texts.some((text) => textOf(text).includes(character)));
    if (found)
      throw new TypeError(`${name} cannot hold ${JSON.stringify(found)}, which separates in the style ${style}.`);
  };
  const isComposite = typeof value === "object" && value !== null && !(value instanceof Date);
  const names = isComposite && !Array.isArray(value) ? Object.keys(value) : [];
  const items = isComposite ? Object.values(value).flat() : [value];
  if (style === "cookie") refuse([...names, ...items], ";");
  if (!isComposite) return;
  if (style === "deepObject") {
    refuse(names, "[]");
    for (const item of items) refuseSeparators(name, item, encoding, isEscaped);
    return;
  }
  refuse([...names, ...items], separatorOf(style, explode, isEscaped));
  if (explode && !isEscaped) refuse(names, "=");
}

/** Empty if the items are kept apart whatever they hold. */
function separatorOf(style: Style, explode: boolean | undefined, isEscaped: boolean): string {
  const separator = spreads(style, explode) ? "" : syntaxOfStyle(style, explode)!.separator!;
  return isEscaped && ",.".includes(separator) ? "" : separator;
}
