/** Compares two loaded descriptions: finds what changed, puts together what is one change, and proves the breaks. */
import type { Loaded } from "../schema/load-description.js";
import { compareText } from "../model/settle-names.js";
import { idOf } from "../report/accepted.js";
import { boundaryOf } from "../schema/boundary.js";
import type { SchemaContext } from "../schema/context.js";
import { type Change, LEVELS } from "./change.js";
import { type Age, type Finding, renewBudgets, type Spot, type Version, type Versions } from "./finding.js";
import { type Met, operationFindings } from "./operations/operations.js";
import { type ProofOptions, type Verdict, verdictsOf } from "./proofs/verdicts.js";
import { Samples } from "./schemas/samples.js";

type Place = Pick<Change, "file" | "line" | "pointer">;

interface Group {
  place: Place;
  findings: Finding[];
  operations: Set<string>;
}

/** A shared schema meets many operations, and is shown to be a change by the first few. */
const MAX_TESTED = 4;

function versionOf({ description, reporter }: Loaded, options: ProofOptions): Version {
  const { int64 = "number", undeclared } = options;
  const context: SchemaContext = {
    definitions: description.definitions,
    int64,
    reporter,
    ...boundaryOf({ undeclared }),
  };
  return { description, context, samples: new Samples(context) };
}

/** The worst come first, and within a level they follow the files. */
export async function compare(loaded: Record<Age, Loaded>, options: ProofOptions): Promise<Change[]> {
  const versions: Versions = { old: versionOf(loaded.old, options), new: versionOf(loaded.new, options) };
  const groups = groupsOf([...operationFindings(versions)], loaded).filter(({ findings }) => {
    renewBudgets(versions);
    return findings.some(({ isReal }) => !isReal) || findings.slice(0, MAX_TESTED).some(({ isReal }) => isReal!());
  });
  const verdicts = await verdictsOf(
    groups.map(({ findings }) => findings),
    versions,
    options,
  );
  return groups
    .map((group, index) => changeOf(group, verdicts[index]!))
    .sort(
      (first, second) =>
        LEVELS.indexOf(first.level) - LEVELS.indexOf(second.level) ||
        compareText(first.file ?? "", second.file ?? "") ||
        (first.line ?? 0) - (second.line ?? 0) ||
        compareText(first.message, second.message),
    );
}

/** What is said of one place is one change, however many operations lead there. */
function groupsOf(all: readonly Met[], loaded: Record<Age, Loaded>): Group[] {
  const locator = (age: Age): ((spot: Spot) => Place) => {
    const spots = all.map(([, { spot }]) => spot).filter(({ version }) => version === age);
    const locate = loaded[age].reporter.locator(spots.flatMap((spot) => [spot, { node: spot.around ?? spot.node }]));
    return (spot) => {
      const place = locate(spot);
      return place.file === undefined && spot.around ? locate({ node: spot.around }) : place;
    };
  };
  const locators = { old: locator("old"), new: locator("new") };
  const groups = new Map<string, Group>();
  for (const [operation, finding] of all) {
    const { file, line, pointer } = locators[finding.spot.version](finding.spot);
    const key = JSON.stringify([finding.spot.version, file, pointer, finding.statement]);
    if (!groups.has(key)) groups.set(key, { place: { file, line, pointer }, findings: [], operations: new Set() });
    groups.get(key)!.findings.push(finding);
    groups.get(key)!.operations.add(operation);
  }
  return [...groups.values()];
}

function changeOf({ place, findings, operations: reached }: Group, { level, consequence, ...proofs }: Verdict): Change {
  const { code, statement, spot } = findings[0]!;
  const operations = [...reached].sort(compareText);
  const id = idOf([statement, operations]);
  const message = consequence === undefined ? statement : `${statement} ${consequence}`;
  return { id, level, code, message, operations, version: spot.version, ...place, ...proofs };
}
