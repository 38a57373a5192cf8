import { failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import type { SourceFile } from "./files/source-file.js";
import { isObject, type RawObject, shown, textOf, type Version } from "./raw.js";
import type { SourceReporter } from "./source-reporter.js";

const SUPPORTED = "viewsmith reads Swagger 2.0 and OpenAPI 3.0, 3.1 and 3.2.";
const VERSIONS: readonly Version[] = [2, 3, 3.1, 3.2];

export function rootOf({ root, file, text }: SourceFile): RawObject {
  if (isObject(root)) return root;
  const what =
    root === undefined
      ? "is empty"
      : /^\s*</.test(text)
        ? "holds HTML or XML"
        : `holds ${Array.isArray(root) ? "a list" : "plain text"}`;
  throw failure({
    code: "not-openapi",
    message: `The file is not an OpenAPI description: it ${what}.`,
    file,
    line: 1,
    column: 1,
  });
}

export function versionOf(root: RawObject, reporter: SourceReporter): Version {
  const key = root["openapi"] === undefined && root["swagger"] !== undefined ? "swagger" : "openapi";
  const [, major, minor = "0"] = /^(\d+)(?:\.(\d+))?(?:\.|$)/.exec(textOf(root[key])?.trim() ?? "") ?? [];
  const version = VERSIONS.find((known) => known.toFixed(1) === `${major}.${minor}`);
  if (version) return version;
  if (major === "3") {
    const message = `OpenAPI 3.${minor} is newer than viewsmith knows; it is read as 3.2.`;
    reporter.warn({ code: "other-version", message, node: root, key });
    return 3.2;
  }
  if (root[key] !== undefined) {
    reporter.error({
      code: "unsupported-version",
      message: `The version is ${shown(root[key])}, which is not supported.`,
      hint: SUPPORTED,
      node: root,
      key,
    });
  } else {
    const hint =
      "overlay" in root
        ? "This is an overlay: pass it with --overlay."
        : `Add a line such as openapi: 3.1.0. ${SUPPORTED}`;
    const message = "The file is not an OpenAPI description: it has no openapi or swagger field.";
    reporter.error({ code: "not-openapi", message, hint, node: root });
  }
  throw new ViewsmithError(reporter.diagnostics());
}

/** The API's own version as it was written: without quotes, 1.10 is parsed as the number 1.1. */
export function apiVersionOf(info: RawObject, sources: readonly SourceFile[]): string {
  const version = info["version"];
  if (typeof version !== "number") return textOf(version) ?? "";
  for (const { text } of sources) {
    for (const [, written] of text.matchAll(/\bversion["']?\s*:\s*([\d.]+)/g))
      if (Number(written) === version) return written!;
  }
  return String(version);
}
