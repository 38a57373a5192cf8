/** What a schema says that no validator enforces. */
import type { Json, SchemaObject } from "../../load/document.js";
import { own, type RawObject } from "../../load/raw.js";
import type { Form } from "../../schema/form.js";
import { memoise } from "../../schema/memoise.js";
import type { WrittenVersion } from "../finding.js";
import { byAge, type Comparer, type Note, type Pair } from "../schemas/pair.js";
import { listed, quoted } from "../schemas/wording.js";
import { changedFacts, type Fact, factOf, NOT_JUDGED, unknownFacts } from "./facts.js";
import type { Written } from "./written.js";

const XML_FIELDS = ["name", "namespace", "prefix", "attribute", "wrapped", "nodeType"];
const DEFAULT_DIALECT = /^https?:\/\/(?:spec\.openapis\.org\/|json-schema\.org\/draft\/2020-12\/)/;
const KNOWN_VALUES = "x-extensible-enum";

export const unreadFactsOf: (version: WrittenVersion) => (form: Form) => readonly Fact[] = memoise(
  ({ written }: WrittenVersion) => {
    const ofSource = memoise((source: SchemaObject) => sourceFacts(source, written));
    return (form: Form) => {
      const facts = [...form.sources.flatMap(ofSource), ...formatFacts(form, written)];
      if (facts.length < 2) return facts;
      // Of several schemas that say one thing, the one that extends the others wins.
      return [...new Map(facts.map((fact) => [fact.name, fact])).values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    };
  },
);

export function dialectFact(node: RawObject, key: string, written: Written): Fact[] {
  return DEFAULT_DIALECT.test(String(node[key])) ? [] : factOf(key, node[key], written);
}

function sourceFacts(source: SchemaObject, written: Written): Fact[] {
  const node = written.of(source);
  const { contentEncoding, contentMediaType } = source;
  const skipped = written.skippedKeys(node).filter((key) => !Object.hasOwn(source, key) && key !== "$schema");
  const xml = written.at(node, "xml");
  return [
    ...skipped.flatMap((key) => factOf(key, node[key], written)),
    ...dialectFact(node, "$schema", written),
    ...(xml ? XML_FIELDS : []).flatMap((field) => factOf(`xml.${field}`, own(xml, field), written, "xml")),
    ...unknownFacts([xml], written, "xml"),
    ...unknownFacts([written.at(node, "discriminator")], written, "discriminator"),
    // These two are how OpenAPI 3.1 writes the formats `byte` and `binary`.
    ...factOf("contentEncoding", contentEncoding !== "base64" && contentEncoding, written),
    ...factOf("contentMediaType", contentMediaType !== "application/octet-stream" && contentMediaType, written),
  ];
}

/** The formats that refuse no value, but from which a client takes its own type. */
function formatFacts({ kinds, formats, string }: Form, written: Written): Fact[] {
  if (kinds.includes("string")) return factOf("format", string.isBinary && "binary", written);
  if (!kinds.includes("number") || formats.length === 0) return [];
  return factOf(
    "format",
    formats.find((format) => format !== "int32" && format !== "int64"),
    written,
  );
}

/** The values that an open list names. Any other is valid too. */
export function knownValuesOf({ extensions }: Form): string[] {
  const values = extensions[KNOWN_VALUES];
  return Array.isArray(values)
    ? values.map((value: Json) => quoted((own(value, "value") as Json) ?? value)).sort()
    : [];
}

export function* unreadNotes({ sent, taken }: Pair, comparer: Comparer): Iterable<Note> {
  const [old, now] = byAge(comparer, sent, taken);
  const [before, after] = byAge(comparer, comparer.sending, comparer.taking);
  for (const { key, fact } of changedFacts(unreadFactsOf(before)(old), unreadFactsOf(after)(now))) {
    const keyword = key as keyof SchemaObject;
    yield {
      code: "unjudged-change",
      keyword,
      fact,
      level: "unsure",
      consequence: NOT_JUDGED,
      isAboutXml: key === "xml",
    };
  }

  const [had, has] = [knownValuesOf(old), knownValuesOf(now)];
  const [gone, added] = [had.filter((one) => !has.includes(one)), has.filter((one) => !had.includes(one))];
  const about = { keyword: "extensions", level: "safe" } as const;
  const doubt = comparer.sender === "old" && { level: "unsure" as const, consequence: "A client may still send it." };
  if (gone.length > 0)
    yield { ...about, ...doubt, code: "value-removed", fact: `no longer has the known value ${listed(gone)}` };
  if (added.length > 0) yield { ...about, code: "value-added", fact: `now has the known value ${listed(added)}` };
}
