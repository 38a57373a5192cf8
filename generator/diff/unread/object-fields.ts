/** The fields outside schemas that the model does not have, and any that the specification does not. */
import type {
  Content,
  Description,
  Encoding,
  Operation,
  Parameter,
  PathItem,
  RequestBody,
  Response,
  SecurityScheme,
} from "../../load/document.js";
import type { RawObject } from "../../load/raw.js";
import { memoise } from "../../schema/memoise.js";
import type { Age, Finding, Versions } from "../finding.js";
import { changedFacts, type Fact, factOf, NOT_JUDGED, unknownFacts } from "./facts.js";
import { dialectFact } from "./keywords.js";

type Part =
  Description | PathItem | Operation | Parameter | RequestBody | Response | Content | Encoding | SecurityScheme;

/** `fields` are those of its kind that nothing else compares. */
export function unreadFindings(
  subject: string,
  both: Record<Age, Part | undefined>,
  fields: readonly string[],
  versions: Versions,
): Finding[] {
  return factFindings(subject, both, versions, (node, age) => {
    const { written } = versions[age];
    return [...fields.flatMap((key) => factOf(key, written.at(node, key), written)), ...unknownFacts([node], written)];
  });
}

export function factFindings(
  subject: string,
  both: Record<Age, object | undefined>,
  versions: Versions,
  factsOf: (node: RawObject, age: Age) => Fact[],
  isAdditionSafe: boolean = false,
): Finding[] {
  const factsIn = (age: Age): Fact[] => factsOf(versions[age].written.of(both[age]), age);
  const version = both.new ? "new" : "old";
  return changedFacts(factsIn("old"), factsIn("new")).map(({ key, fact, isAdded }) => ({
    ...(isAdded && isAdditionSafe ? { level: "safe" } : { level: "unsure", consequence: NOT_JUDGED }),
    code: "unjudged-change",
    statement: `${subject} ${fact}.`,
    position: { version, node: both[version]!, key },
  }));
}

/** Every operation meets these. */
export const descriptionFindings: (versions: Versions) => readonly Finding[] = memoise((versions: Versions) => {
  const both = { old: versions.old.description, new: versions.new.description };
  return [
    ...unreadFindings("The description", both, [], versions),
    ...factFindings("The description", both, versions, (node, age) =>
      dialectFact(node, "jsonSchemaDialect", versions[age].written),
    ),
  ];
});

export function linkFindings(subject: string, both: Record<Age, Response>, versions: Versions): Finding[] {
  const linksOf = (node: RawObject, age: Age): Fact[] =>
    versions[age].written
      .entriesAt(node, "links")
      .flatMap(([name, link]) => factOf(`the link ${JSON.stringify(name)}`, link, versions[age].written, "links"));
  return factFindings(subject, both, versions, linksOf, true);
}
