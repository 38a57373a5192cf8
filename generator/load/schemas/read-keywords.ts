import { didYouMean } from "../../diagnostics/closest.js";
import type { Json, SchemaObject } from "../document.js";
import { isExtension, own, type RawObject, shown, versionName } from "../raw.js";
import { APPLICATOR_KEYWORDS } from "./applicator-keywords.js";
import { hoistNullable, unquoteNumbers } from "./idioms.js";
import { fromOtherVersion, type KeywordReader, type KeywordContext } from "./keyword-context.js";
import { VALUE_KEYWORDS } from "./value-keywords.js";

const READERS = new Map<string, KeywordReader>([...VALUE_KEYWORDS, ...APPLICATOR_KEYWORDS]);

/** Keywords that say nothing about a value, or that are read along with references. */
const READ_ELSEWHERE = new Set([
  "$ref",
  "$dynamicRef",
  "$recursiveRef",
  "$id",
  "$anchor",
  "$dynamicAnchor",
  "$recursiveAnchor",
  "$defs",
  "definitions",
  "$schema",
  "$vocabulary",
  "$comment",
  "discriminator",
  "xml",
  "externalDocs",
]);

const SINCE_3_1 = new Set([
  "const",
  "prefixItems",
  "contains",
  "minContains",
  "maxContains",
  "unevaluatedItems",
  "patternProperties",
  "propertyNames",
  "dependentRequired",
  "dependentSchemas",
  "unevaluatedProperties",
  "if",
  "then",
  "else",
]);

/** Before 3.1 everything beside `$ref` is ignored, but these narrow nothing and their authors mean them. */
const KEPT_BESIDE_REF = new Set([
  "title",
  "description",
  "default",
  "example",
  "examples",
  "deprecated",
  "readOnly",
  "writeOnly",
  "nullable",
  "x-nullable",
]);

const KNOWN_DIALECT = /^https?:\/\/(json-schema\.org|spec\.openapis\.org)\//;

/** Every keyword of `node` but its references and discriminator. `target` is what its `$ref` leads to. */
export function readKeywords(node: RawObject, target: unknown, context: KeywordContext): SchemaObject {
  const schema: SchemaObject = {};
  const isOld = context.version < 3.1;
  const ignoresSiblings = isOld && typeof node["$ref"] === "string";
  let extensions: Record<string, Json> | undefined;
  for (const key in node) {
    const reader = READERS.get(key);
    if (!reader) {
      if (isExtension(key)) (extensions ??= {})[key] = node[key] as Json;
      else if (!READ_ELSEWHERE.has(key)) unknownKeyword(node, key, context);
    } else if (ignoresSiblings && (key === "const" || key === "enum")) {
      // Without them the branches of a oneOf can be alike, and then no value at all is valid.
      fromOtherVersion(`${key} beside $ref`, node, key, context, "Move the $ref into an allOf.");
      reader(schema, node, key, context);
    } else if (ignoresSiblings && !KEPT_BESIDE_REF.has(key)) {
      if (node[key] !== own(target, key)) ignoredSibling(node, key, context);
    } else {
      if (isOld && SINCE_3_1.has(key)) fromOtherVersion(key, node, key, context);
      reader(schema, node, key, context);
    }
  }
  if (extensions) schema.extensions = extensions;
  hoistNullable(schema);
  unquoteNumbers(schema, node, context);
  checkDialect(node, "$schema", context);
  return schema;
}

export function checkDialect(node: RawObject, key: string, reporter: Pick<KeywordContext, "warn">): void {
  const dialect = node[key];
  if (typeof dialect !== "string" || KNOWN_DIALECT.test(dialect)) return;
  const message = `The dialect ${shown(dialect)} is not known; schemas are read as JSON Schema 2020-12.`;
  reporter.warn({ code: "unenforced-keyword", message, node, key });
}

function unknownKeyword(node: RawObject, key: string, context: KeywordContext): void {
  const hint = didYouMean(key, [...READERS.keys(), ...READ_ELSEWHERE]) ?? "Remove it, or start its name with x-.";
  const message = `${shown(key)} is not a keyword of a schema, so it is not enforced.`;
  context.warn({ code: "unknown-keyword", message, hint, node, key });
}

function ignoredSibling(node: RawObject, key: string, context: KeywordContext): void {
  const message = `${key} is not enforced: ${versionName(context.version)} ignores what stands beside $ref.`;
  context.warn({ code: "unenforced-keyword", message, hint: "Move the $ref into an allOf.", node, key });
}
