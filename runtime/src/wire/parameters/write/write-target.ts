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
  return writeTargetWith(writeParameter, operation, basePath, given);
}

/** For a client, which bundles only the styles that it names. */
export function writeTargetWith<Declared extends WrittenParameter>(
  write: ParameterWriter<Declared | WrittenParameter>,
  operation: { readonly id: string; readonly path: string; readonly parameters?: readonly Declared[] },
  basePath: string,
  given: { params?: Values | undefined; query?: Values | undefined },
): string {
  const params = new Map(writeEach(write, operation, "path", given.params));
  const [, template, suffix] = /^([^?#]*)\??([^#]*)/.exec(basePath + operation.path)!;
  const segments = template!.split("/").map((segment) => {
    const filled = segment.replace(VARIABLE, (_, name: string) => {
      if (params.has(name)) return params.get(name)!;
      throw new TypeError(`A call of ${operation.id} needs a value for {${name}}.`);
    });
    if (filled === segment || !UNSAFE_SEGMENT.test(filled)) return filled;
    throw new TypeError(`${segment} of ${operation.id} cannot be "${filled}": the URL would name another path.`);
  });

  const fixed = suffix!
    .split("&")
    .filter((pair) => !pair.includes("{") && !(pair.split("=")[0]! in (given.query ?? {})));
  const pairs = writeEach(write, operation, "query", given.query).map(([, text]) => text);
  const query = [...fixed, ...pairs].filter(Boolean).join("&");
  return segments.join("/") + (query && `?${query}`);
}
