import { VARIABLE } from "../http/path-template.js";
import { readBinary } from "../wire/bodies/read-binary.js";
import { readJson } from "../wire/bodies/read-json.js";
import type { Operation } from "../wire/operation.js";
import type { ViewClass } from "./view-class.js";

const HANDLERS = ["get", "head", "post", "put", "patch", "delete"];

const ANY_BODY: Operation["body"] = {
  content: [
    { mediaType: "application/json", read: readJson },
    { mediaType: "*/*", read: readBinary },
  ],
};

/** The operations of a view that no description covers: one for each method that `view` has. */
export function handWrittenOperations(path: string, viewClass: ViewClass, view: object): Operation[] {
  const parameters = [...path.matchAll(VARIABLE)].map(([, name]) => ({
    name: name!,
    in: "path" as const,
    required: true,
  }));
  return HANDLERS.filter((handler) => typeof Reflect.get(view, handler) === "function").map((handler) => ({
    id: `${handler.toUpperCase()} ${path}`,
    method: handler.toUpperCase(),
    path,
    handler,
    security: viewClass.securityRequirements,
    parameters,
    body: handler.startsWith("p") ? ANY_BODY : undefined,
    replies: {},
  }));
}
