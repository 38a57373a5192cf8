import { VARIABLE } from "../../../http/path-template.js";
import type { Operation } from "../../operation.js";
import { writeParameter } from "./write-parameters.js";
import { type ParameterWriter, type Values, writeEach, type WrittenParameter } from "./write-plain.js";

/** No escape keeps a client from reading a dot segment as a step along the path (WHATWG URL §4.1). */
const UNSAFE_SEGMENT = /^(\.|%2e){0,2}$/i;

/** The path and query of a call. `params` also fills the variables of `basePath`. */
export function writeTarget(
  operation: Operation,
  basePath: string,
  given: { params?: Values; query?: Values },
): string {
  const path = basePath + operation.path;
  return withFixedQuery(writePathAndQuery(writeParameter, operation, path, given), path, given.query);
}

/** Adds the query that a path itself has, as in `/{bucket}?acl`, but for the names that the call gives. */
export function withFixedQuery(target: string, path: string, given: Values = {}): string {
  const [, suffix = ""] = /^[^?#]*\?([^#]*)/.exec(path) ?? [];
  const fixed = suffix.split("&").filter((pair) => pair && !pair.includes("{") && !(pair.split("=")[0]! in given));
  if (fixed.length === 0) return target;
  return target.replace(/\?|$/, (mark) => `?${fixed.join("&")}${mark && "&"}`);
}

/** For a client, which bundles only the styles that it names. */
export function writePathAndQuery<Declared extends WrittenParameter>(
  write: ParameterWriter<Declared | WrittenParameter>,
  operation: { readonly id: string; readonly parameters?: readonly Declared[] },
  path: string,
  given: { params?: Values | undefined; query?: Values | undefined },
): string {
  const params = new Map(writeEach(write, operation, "path", given.params));
  const template = path.replace(/[?#].*/s, "");
  const segments = template.split("/").map((segment) => {
    const filled = segment.replace(VARIABLE, (_, name: string) => {
      if (params.has(name)) return params.get(name)!;
      throw new TypeError(`A call of ${operation.id} needs a value for {${name}}.`);
    });
    if (filled === segment || !UNSAFE_SEGMENT.test(filled)) return filled;
    throw new TypeError(`${segment} of ${operation.id} cannot be "${filled}": the URL would name another path.`);
  });

  const pairs = writeEach(write, operation, "query", given.query).map(([, text]) => text);
  const query = pairs.filter(Boolean).join("&");
  return segments.join("/") + (query && `?${query}`);
}
