import { didYouMean } from "../../diagnostics/closest.js";
import type { ParameterLocation, ParameterStyle } from "../document.js";
import { type RawObject, shown } from "../raw.js";
import type { ReadContext } from "./read-context.js";

/** The styles of each location, with its default first. */
export const STYLES: Readonly<Record<ParameterLocation, readonly [ParameterStyle, ...ParameterStyle[]]>> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  querystring: ["form"],
  header: ["simple"],
  cookie: ["form", "cookie"],
};

const DELIMITED = new Map<unknown, ParameterStyle>([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

/** The style that `node` gives, if its location has it. */
export function readStyle(
  node: RawObject,
  location: ParameterLocation,
  { reporter }: ReadContext,
): ParameterStyle | undefined {
  const written = node["style"];
  const styles = STYLES[location];
  const style = styles.find((candidate) => candidate === written);
  if (style || typeof written !== "string") return style;
  const message = `There is no style ${shown(written)} for a ${location} value; ${styles[0]} is used.`;
  reporter.warn({ code: "invalid-value", message, hint: didYouMean(written, styles), node, key: "style" });
  return undefined;
}

/** Swagger 2.0's `collectionFormat`, whose default is commas even in a query. */
export function collectionStyle(
  node: RawObject,
  location: ParameterLocation,
): { style: ParameterStyle; explode: boolean } {
  const format = node["collectionFormat"];
  const style = (node["type"] === "array" && DELIMITED.get(format)) || STYLES[location][0];
  return { style, explode: style === "form" && (format === "multi" || node["type"] !== "array") };
}
