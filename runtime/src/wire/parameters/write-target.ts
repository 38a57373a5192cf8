import { VARIABLE } from "../../http/path-template.js";
import type { Operation } from "../operation.js";
import { writeParameters } from "./write-parameters.js";

type Values = Readonly<Record<string, unknown>>;

/** No escape keeps a client from reading a dot segment as a step along the path (WHATWG URL §4.1). */
const UNSAFE_SEGMENT = /^(\.|%2e){0,2}$/i;

/** The path and query of a call. `params` also fills the variables of `basePath`. */
export function writeTarget(
  operation: Operation,
  basePath: string,
  given: { params?: Values; query?: Values },
): string {
  const params = new Map(writeParameters(operation, "path", given.params));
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
  const pairs = writeParameters(operation, "query", given.query).map(([, text]) => text);
  const query = [...fixed, ...pairs].filter(Boolean).join("&");
  return segments.join("/") + (query && `?${query}`);
}
