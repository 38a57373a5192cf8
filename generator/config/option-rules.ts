import type { Filter } from "../load/filter.js";
import type { ExtraFile } from "../render/extra-files.js";
import type { ApiOptions } from "./config.js";
import { callable, count, fields, flag, listOf, mapOf, oneOf, type Rule, satisfying, isRecord, text } from "./rules.js";

const SYNONYMS = new Map([
  ["input", "spec"],
  ["inputSpec", "spec"],
  ["schema", "spec"],
  ["openapi", "spec"],
  ["output", "out"],
  ["outDir", "out"],
  ["outputDir", "out"],
  ["templateDir", "templates"],
  ["preset", "extends"],
  ["presets", "extends"],
  ["plugins", "extends"],
  ["formatter", "format"],
  ["prettier", "format"],
]);

const exportName = (what: "class" | "type"): Rule =>
  satisfying(
    `the name of an exported ${what}`,
    (value) => typeof value === "string" && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(value),
  );

const packageName = satisfying(
  "a package's name such as @shop/api, with one * at most",
  (value) => typeof value === "string" && /^[^./*\s][^*\s]*\*?[^*\s]*$/.test(value),
);

const urlsToPaths: Rule = (value, path) => [
  ...mapOf(text)(value, path),
  ...Object.keys(isRecord(value) ? value : {}).flatMap((key) => absoluteUrl(key, [...path, key])),
];
const absoluteUrl = satisfying(
  "an absolute URL without a #",
  (key) => URL.canParse(String(key)) && !/#/.test(String(key)),
);

const FILTER: Record<keyof Filter, Rule> = {
  tags: listOf(text),
  paths: listOf(text),
  exactPaths: listOf(text),
  excludeTags: listOf(text),
  excludePaths: listOf(text),
};

const EXTRA_FILE: Record<keyof ExtraFile, Rule> = {
  template: text,
  path: text,
  each: oneOf("document", "view", "operation", "schema", "tag"),
  into: oneOf("out", "client"),
  startIn: text,
  shared: flag,
};

const extraFile: Rule = (value, path) => {
  const { each, into } = Object(value) as ExtraFile;
  if (each !== "view" || into !== "client") return fields(EXTRA_FILE, { required: ["template", "path"] })(value, path);
  const hint = 'Use "tag" or "operation".';
  return [{ path: [...path, "each"], code: "invalid-option", message: "A client has no views.", hint }];
};

const OPTIONS: Record<keyof ApiOptions, Rule> = {
  spec: text,
  out: text,
  client: text,
  checkReplies: flag,
  views: text,
  outPackage: packageName,
  clientPackage: packageName,
  schemasFrom: listOf(text),
  extends: listOf(text),
  templates: text,
  overlays: listOf(text),
  filter: fields(FILTER),
  transform: callable,
  localCopies: urlsToPaths,
  allowRemote: flag,
  allowOutside: flag,
  strict: flag,
  ignoreWarnings: listOf(text),
  limits: fields({ bytes: count, depth: count }),
  int64: oneOf("number", "bigint"),
  undeclared: oneOf("keep", "drop", "refuse"),
  dates: oneOf("string", "date"),
  nulls: oneOf("keep", "omit"),
  legacyExports: flag,
  codecs: mapOf(fields({ name: exportName("type"), from: text }, { required: ["name", "from"] })),
  groupBy: oneOf("path", "tag"),
  runtime: text,
  importEnding: oneOf(".js", ".ts", ""),
  mocks: flag,
  description: flag,
  helpers: mapOf(callable),
  extraFiles: listOf(extraFile),
  baseClass: fields({ name: exportName("class"), from: text, generic: flag }, { required: ["name", "from"] }),
  format: callable,
};

export const API_RULE: Rule = fields(OPTIONS, { synonyms: SYNONYMS });

const apis: Rule = (value, path) =>
  isRecord(value) && Object.keys(value).length === 0
    ? [{ path, code: "invalid-option", message: '"apis" must name at least one API.' }]
    : mapOf(API_RULE)(value, path);

/** A list is how other tools take several APIs. */
export const CONFIG_RULE: Rule = (value, path) =>
  fields({ ...OPTIONS, apis }, { synonyms: SYNONYMS })(value, path).map((mistake) =>
    Array.isArray(value) ? { ...mistake, hint: "Give several APIs by name: { apis: { orders: { ... } } }" } : mistake,
  );

export const PRESET_RULE: Rule = (value, path) =>
  isRecord(value) && value["apis"] !== undefined
    ? [{ path: ["apis"], code: "invalid-option", message: 'A preset is about one API, so it cannot have "apis".' }]
    : API_RULE(value, path);

const spec: Rule = (value, path) => (isRecord(value) && !(value instanceof URL) ? [] : text(value, path));

/** For what `diff` takes besides the options of an API. */
export const DIFF_RULE: Rule = (value, path) => {
  const { old, against, accepted, names } = Object(value) as Record<string, unknown>;
  if ((old === undefined) === (against === undefined))
    return [{ path, code: "invalid-option", message: 'Give either "old" or "against".' }];
  return fields({ old: spec, against: text, accepted: text, names: flag })({ old, against, accepted, names }, path);
};

/** For the argument of a library function. */
export function argumentRule(required: readonly (keyof ApiOptions)[]): Rule {
  return fields({ ...OPTIONS, spec, cwd: text }, { required, synonyms: SYNONYMS });
}
