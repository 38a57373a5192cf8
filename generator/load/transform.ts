import type { OpenAPI } from "openapi-types";
import { failure } from "../diagnostics/diagnostic.js";
import { isContainer, isObject, own, type RawObject, shown } from "./raw.js";
import type { SourceReporter } from "./source-reporter.js";
import { type Limits, tooDeep } from "./text/syntax.js";

/** Declared as a method, so that a function for one version's document, such as `OpenAPIV3.Document`, fits. */
export type Transform = {
  edit(document: OpenAPI.Document): OpenAPI.Document | void | Promise<OpenAPI.Document | void>;
}["edit"];

/** A user's value as the text that a file would hold. `what` starts the message if JSON cannot hold it. */
export function jsonTextOf(document: unknown, what: string): string {
  try {
    return JSON.stringify(document, null, 2);
  } catch (error) {
    const reason = String((error as Error).message).split("\n")[0];
    const hint = /circular/.test(reason!) ? "Keep its $refs, and do not dereference it." : undefined;
    throw failure({ code: "not-openapi", message: `${what} is not JSON: ${reason}.`, ...(hint && { hint }) });
  }
}

/** Runs the user's function on a copy. A finding in the result is shown where that part was, or else its holder. */
export async function applyTransform(
  transform: Transform,
  root: RawObject,
  limits: Limits,
  reporter: SourceReporter,
): Promise<RawObject> {
  const given: unknown = JSON.parse(JSON.stringify(root));
  const originals = new Map<unknown, object>();
  const pair = (copy: unknown, original: unknown): void => {
    if (!isContainer(copy)) return;
    originals.set(copy, original as object);
    for (const key in copy) pair(copy[key], own(original, key));
  };
  pair(given, root);

  let result: unknown;
  try {
    result = (await transform(given as OpenAPI.Document)) ?? given;
  } catch (error) {
    const message = `The configuration's transform failed: ${error instanceof Error ? error.message : String(error)}`;
    throw failure({ code: "transform-failed", message });
  }
  if (!isObject(result)) {
    const message = `The configuration's transform should return a description or nothing, but gave ${shown(result)}.`;
    throw failure({ code: "transform-failed", message });
  }

  const trace = (plain: unknown, returned: unknown, samePlace: unknown, holder: object, depth: number): void => {
    if (!isContainer(plain)) return;
    if (depth > limits.depth) throw failure({ code: "too-deep", message: tooDeep(limits, 0).message });
    const original = originals.get(returned) ?? (isContainer(samePlace) ? samePlace : undefined);
    if (original) reporter.derive(plain, original);
    else reporter.deriveAt(plain, { node: holder });
    for (const key in plain) trace(plain[key], own(returned, key), own(original, key), original ?? holder, depth + 1);
  };
  const plain = JSON.parse(jsonTextOf(result, "What the configuration's transform gave")) as RawObject;
  trace(plain, result, root, root, 1);
  return plain;
}
