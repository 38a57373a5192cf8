/** How a client gets its credentials, which no request shows. */
import type { SecurityScheme } from "../../load/document.js";
import { isExtension, own, type RawObject } from "../../load/raw.js";
import { memoise } from "../../schema/memoise.js";
import type { Age, Finding, Versions } from "../finding.js";
import { deprecation, listed, quoted } from "../schemas/wording.js";
import { type Fact, factOf, unknownFacts } from "./facts.js";
import { factFindings } from "./object-fields.js";
import type { Written } from "./written.js";

const SCHEME_FIELDS = ["bearerFormat", "openIdConnectUrl", "oauth2MetadataUrl"];
const URL_FIELDS = ["authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "refreshUrl"];
const SWAGGER_FLOWS: Readonly<Record<string, string>> = {
  application: "clientCredentials",
  accessCode: "authorizationCode",
};

function flowsOf(node: RawObject, written: Written): Map<string, unknown> {
  if (typeof node["flow"] === "string")
    return new Map([[String(own(SWAGGER_FLOWS, node["flow"]) ?? node["flow"]), node]]);
  return new Map(written.entriesAt(node, "flows").filter(([name]) => !isExtension(name)));
}

/** By the old scheme and then the new one. Each operation that needs them meets the same findings. */
export const schemeFindings: (versions: Versions) => (old: SecurityScheme) => (now: SecurityScheme) => Finding[] =
  memoise((versions: Versions) =>
    memoise((old: SecurityScheme) => memoise((now: SecurityScheme) => [...findingsOf({ old, new: now }, versions)])),
  );

function* findingsOf(both: Record<Age, SecurityScheme>, versions: Versions): Iterable<Finding> {
  const [name] = Object.entries(versions.new.description.securitySchemes).find(([, one]) => one === both.new)!;
  const subject = `The security scheme ${quoted(name)}`;
  const nodeIn = (age: Age): RawObject => versions[age].written.of(both[age]);
  const [before, after] = [flowsOf(nodeIn("old"), versions.old.written), flowsOf(nodeIn("new"), versions.new.written)];
  const kept = [...before.keys()].filter((flow) => after.has(flow));
  const about = { code: "security-changed", position: { version: "new", node: both.new, key: "flows" } } as const;
  const consequence = "A client may no longer get its token as it did.";

  function* comeAndGone(
    had: Iterable<string>,
    has: Iterable<string>,
    words: (names: string) => string,
  ): Iterable<Finding> {
    const missing = (some: string[], others: string[]): string =>
      listed(
        some
          .filter((one) => !others.includes(one))
          .sort()
          .map(quoted),
      );
    const [old, now] = [[...had], [...has]];
    const [gone, added] = [missing(old, now), missing(now, old)];
    if (gone) yield { ...about, level: "unsure", statement: `${subject} no longer has ${words(gone)}.`, consequence };
    if (added) yield { ...about, level: "safe", statement: `${subject} now has ${words(added)}.` };
  }
  yield* comeAndGone(before.keys(), after.keys(), (names) => `the flow ${names}`);
  for (const flow of kept) {
    const scopesIn = (age: Age, flows: typeof before): string[] =>
      versions[age].written.entriesAt(flows.get(flow), "scopes").map(([scope]) => scope);
    yield* comeAndGone(
      scopesIn("old", before),
      scopesIn("new", after),
      (names) => `the scope ${names} in the flow ${quoted(flow)}`,
    );
  }

  const factsOf = (node: RawObject, age: Age): Fact[] => {
    const { written } = versions[age];
    return [
      ...SCHEME_FIELDS.flatMap((key) => factOf(key, node[key], written)),
      ...kept.flatMap((flow) =>
        URL_FIELDS.flatMap((key) =>
          factOf(`${flow}.${key}`, own(flowsOf(node, written).get(flow), key), written, "flows"),
        ),
      ),
    ];
  };
  for (const finding of factFindings(subject, both, versions, factsOf, true))
    yield { ...finding, code: about.code, consequence: finding.consequence && consequence };
  yield* factFindings(subject, both, versions, (node, age) => {
    const { written } = versions[age];
    return unknownFacts([node, written.at(node, "flows"), ...flowsOf(node, written).values()], written, "flows");
  });
  const deprecated = nodeIn("new")["deprecated"] === true;
  if (deprecated !== (nodeIn("old")["deprecated"] === true))
    yield { ...about, level: "safe", code: "deprecated", statement: `${subject} ${deprecation({ deprecated })}.` };
}
