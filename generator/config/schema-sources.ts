/** Finds the APIs that `schemasFrom` names. */
import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { didYouMean } from "../diagnostics/closest.js";
import { failure } from "../diagnostics/diagnostic.js";
import { type ConfigSearch, findConfig } from "./load-config.js";
import { displayPath } from "./paths.js";
import type { Api } from "./select-apis.js";
import type { Layered, SchemaSource } from "./settings.js";

/** The options that change what a schema's module holds, with their defaults. */
const MUST_AGREE = {
  int64: "number",
  dates: "string",
  undeclared: "keep",
  nulls: "keep",
  legacyExports: true,
  codecs: {},
} as const;

/** `siblings` are the APIs of the same configuration, and `apisOf` reads another. */
export async function schemaSourcesOf(
  { schemasFrom = [] }: Layered,
  siblings: readonly Api<Layered>[],
  apisOf: (file: string) => Promise<Api<Layered>[]>,
  search: ConfigSearch,
): Promise<SchemaSource[]> {
  const sources: SchemaSource[] = [];
  for (const entry of schemasFrom) {
    const [, file, name] = isAbsolute(entry) ? /^(.*?)(?:#([^#/\\]*))?$/s.exec(entry)! : [entry, undefined, entry];
    const label = file === undefined ? entry : displayPath(search.cwd, entry);
    const apis = file === undefined ? siblings : await apisOf(findConfig(displayPath(search.cwd, file), search)!);
    const settings = apis.find((api) => api.name === name)?.settings;
    const refuse = (fault: string, hint: string): Error =>
      failure({ code: "invalid-option", message: `schemasFrom names ${label}, ${fault}.`, hint });
    if (!settings) {
      const names = apis.flatMap((api) => api.name ?? []);
      const forms =
        "Give a key of `apis`, or a path that starts with a dot, such as ../common/viewsmith.config.ts#NAME.";
      throw refuse("which is not one API", didYouMean(name ?? "", names) ?? forms);
    }
    const { spec, out, client } = settings;
    if (spec === undefined || (out ?? client) === undefined) {
      throw refuse("which generates nothing", "Give it a `spec`, and `out` or `client`.");
    }
    // Two APIs could otherwise each take a schema from the other.
    if (settings.schemasFrom?.length) {
      throw refuse("which takes schemas from an API itself", "Set `schemasFrom` only for the APIs that import.");
    }
    sources.push({ label, settings: { ...settings, spec, cwd: search.cwd } });
  }
  return sources;
}

/** A shared module would otherwise give other types than the API's own code expects, or let other properties through. */
export function checkAgreement(own: Layered, { label, settings }: SchemaSource): void {
  for (const key of Object.keys(MUST_AGREE) as (keyof typeof MUST_AGREE)[]) {
    if (isDeepStrictEqual(own[key] ?? MUST_AGREE[key], settings[key] ?? MUST_AGREE[key])) continue;
    throw failure({
      code: "invalid-option",
      message: `This API takes schemas from ${label}, whose option \`${key}\` is different.`,
      hint: "Give both the same, beside `apis` or in a preset.",
    });
  }
}
