// Sends the JSON request examples of real descriptions through the generated validators. Many examples are wrong, so
// Ajv judges each as well, and a check fails where the two disagree. After a build:
//   node .ci/corpus-examples.mjs [FILE...]      without files: all of ../shared/corpus
import { basename, dirname } from "node:path";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { loadDescription } from "../dist/schema/load-description.js";
import { descriptions, withGenerated } from "./corpus.mjs";

const CONTEXT = { direction: "request", formats: undefined, maxFaults: 3 };
const counts = { accepted: 0, refused: 0, disputed: 0 };

function schemaExamples(schema, definitions) {
  return schema.examples ?? (schema.$ref ? schemaExamples(definitions.get(schema.$ref).schema, definitions) : []);
}

function* examplesOf({ paths, definitions }, operations) {
  for (const { path, operations: declared } of paths) {
    for (const { method, requestBody } of declared) {
      const generated = operations.find((operation) => operation.method === method && operation.path === path);
      for (const { mediaType, schema, examples } of requestBody?.content ?? []) {
        const validate = generated?.body.content.find((content) => content.mediaType === mediaType)?.validate;
        if (!validate || !/[/+]json$/.test(mediaType)) continue;
        const values = [...examples.map(({ value }) => value), ...schemaExamples(schema, definitions)];
        for (const value of values) yield { place: `${method} ${path}`, schema, validate, value };
      }
    }
  }
}

const SCHEMA_MAPS = ["properties", "patternProperties", "dependentSchemas"];
const DATA = ["enum", "const", "required", "dependentRequired"];
const ANNOTATIONS = ["discriminator", "examples", "default", "extensions"];

/** Plain JSON Schema for a request. Only the definitions in use are compiled. */
function forAjv(root, definitions) {
  const $defs = [];
  const indexes = new Map();
  const mapValues = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
  const convert = (schema) => {
    if (Array.isArray(schema)) return schema.map(convert);
    if (typeof schema !== "object") return schema;
    const { nullable, ...keywords } = schema;
    for (const key of ANNOTATIONS) delete keywords[key];
    const plain = mapValues(keywords, (value, key) =>
      DATA.includes(key) ? value : SCHEMA_MAPS.includes(key) ? mapValues(value, convert) : convert(value),
    );
    if (schema.required) plain.required = schema.required.filter((name) => !schema.properties?.[name]?.readOnly);
    if (schema.$ref && !indexes.has(schema.$ref)) {
      indexes.set(schema.$ref, indexes.size);
      $defs[indexes.get(schema.$ref)] = convert(definitions.get(schema.$ref).schema);
    }
    if (schema.$ref) plain.$ref = `#/$defs/${indexes.get(schema.$ref)}`;
    return nullable ? { anyOf: [{ type: "null" }, plain] } : plain;
  };
  return { allOf: [convert(root)], $defs: { ...$defs } };
}

for (const file of descriptions()) {
  await withGenerated(file, {}, async ({ spec, operations }) => {
    const { description } = await loadDescription({ spec, cwd: dirname(spec) });
    const ajv = addFormats(new Ajv({ strict: false, logger: false, unicodeRegExp: false }));
    for (const { place, schema, validate, value } of examplesOf(description, operations)) {
      const [fault] = validate(value, CONTEXT) ?? [];
      const agrees = ajv.validate(forAjv(schema, description.definitions), value) === !fault;
      counts[!agrees ? "disputed" : fault ? "refused" : "accepted"]++;
      const verdict = fault ? `${fault.pointer || "the body"} ${fault.message}` : "accepted";
      if (fault || !agrees)
        console.log(`${agrees ? "wrong example" : "FAIL"} ${basename(file)} > ${place}: ${verdict}`);
    }
  });
}
console.log(`${counts.accepted} examples accepted, and ${counts.refused} refused by Ajv too`);
console.log(`${counts.accepted + counts.refused} passed, ${counts.disputed} failed`);
process.exit(counts.disputed === 0 && counts.accepted > 0 ? 0 : 1);
