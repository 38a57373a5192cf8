import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { View } from "viewsmith/runtime";
import { referenceViews } from "viewsmith/runtime/reference";
import type { Description } from "../../load/document.js";

export interface Reference {
  path: string;
  views: Record<string, () => Promise<new () => View>>;
}

function rendererFolder(): string | undefined {
  try {
    return dirname(createRequire(__filename).resolve("swagger-ui-dist/package.json"));
  } catch {
    return undefined;
  }
}

/** `/docs`, unless the API could answer there. */
function pathBeside({ paths }: Description, basePath: string): string {
  const isTaken = paths.some(({ path }) => /^\/(docs([/?#]|$)|[^/]*\{)/.test(basePath + path));
  return isTaken ? "/_viewsmith/docs" : "/docs";
}

/** Undefined where the renderer is not installed. The description is put into one file when the page is first opened. */
export function referenceFor(description: Description, basePath: string): Reference | undefined {
  const assets = rendererFolder();
  if (assets === undefined) return undefined;
  const options = { path: pathBeside(description, basePath), assets };
  let views: Promise<Record<string, new () => View>> | undefined;
  const viewAt = async (path: string): Promise<new () => View> => {
    views ??= description.bundle().then((document) => referenceViews(document as object, options));
    return (await views)[path]!;
  };
  // The views' paths do not depend on the document.
  const paths = Object.keys(referenceViews({ openapi: "3.1.0" }, options));
  return { path: options.path, views: Object.fromEntries(paths.map((path) => [path, () => viewAt(path)])) };
}
