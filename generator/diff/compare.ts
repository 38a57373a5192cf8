/** Compares two loaded descriptions: finds what changed, puts together what is one change, and proves the breaks. */
import type { Loaded } from "../schema/load-description.js";
import { compareText } from "../model/settle-names.js";
import { boundaryOf } from "../schema/boundary.js";
import type { SchemaContext } from "../schema/context.js";
import { memoise } from "../schema/memoise.js";
import { withAuthorsNames } from "./authors-names.js";
import { type Change, LEVELS } from "./change.js";
import { changesOf, type Place } from "./causes.js";
import {
  type Age,
  type Finding,
  MAX_OPERATIONS_TRIED,
  renewBudgets,
  type Position,
  type Versions,
  type WrittenVersion,
} from "./finding.js";
import { type OperationSet, OperationSets, type Reaching } from "./operation-sets.js";
import { operationFindings } from "./operations/operations.js";
import { type ProofOptions, verdictsOf } from "./proofs/verdicts.js";
import { Inclusions } from "./schemas/inclusion.js";
import { Samples } from "./schemas/samples.js";
import { type SchemaUse, schemaFindings } from "./schemas/schema-findings.js";
import { underOldServer } from "./unread/servers.js";
import { Written } from "./unread/written.js";

interface Group {
  place: Place;
  findings: Finding[];
  operations: OperationSet;
}

export interface CompareOptions extends ProofOptions {
  /** Whether to judge the names that a generated client exports. */
  names?: boolean | undefined;
}

function versionOf(loaded: Loaded, { int64 = "number", undeclared }: ProofOptions): WrittenVersion {
  const { description, reporter } = loaded;
  const context: SchemaContext = {
    definitions: description.definitions,
    int64,
    reporter,
    ...boundaryOf({ undeclared }),
  };
  return { description, context, samples: new Samples(context), written: new Written(loaded) };
}

/** The worst come first, and within a level they follow the files. */
export async function compare(loaded: Record<Age, Loaded>, options: CompareOptions): Promise<Change[]> {
  const [old, now] = [versionOf(loaded.old, options), versionOf(loaded.new, options)];
  const versions: Versions = { old, new: { ...now, description: underOldServer(old, now) } };
  const names = options.names ? (await import("./names.js")).nameFindings(versions, options) : [];
  const met = [...operationFindings(versions), ...names];
  const sets = new OperationSets(met.flatMap(([operation]) => operation ?? []));
  const direct = met.flatMap(([name, one]): Reaching<Finding>[] => ("schemas" in one ? [] : [[sets.of(name), one]]));
  const uses = met.flatMap(([name, one]): Reaching<SchemaUse>[] => ("schemas" in one ? [[sets.of(name), one]] : []));
  const all = [...direct, ...schemaFindings(uses, new Inclusions(versions))];
  const groups = groupsOf(all, loaded).filter(({ findings }) => {
    renewBudgets(versions);
    return (
      findings.some(({ isReal }) => !isReal) || findings.slice(0, MAX_OPERATIONS_TRIED).some(({ isReal }) => isReal!())
    );
  });
  const verdicts = await verdictsOf(
    groups.map(({ findings }) => findings),
    versions,
  );
  const judged = groups.map(({ place, findings, operations }, index) => ({
    place,
    finding: findings[0]!,
    operations,
    verdict: verdicts[index]!,
  }));
  return changesOf(judged, sets, withAuthorsNames(versions)).sort(
    (first, second) =>
      LEVELS.indexOf(first.level) - LEVELS.indexOf(second.level) ||
      compareText(first.file ?? "", second.file ?? "") ||
      (first.line ?? 0) - (second.line ?? 0) ||
      compareText(first.message, second.message),
  );
}

/** Findings with the same statement and place are one change, however many operations lead there. */
function groupsOf(all: readonly Reaching<Finding>[], loaded: Record<Age, Loaded>): Group[] {
  const locator = (age: Age): ((position: Position) => Place) => {
    const positions = [...new Set(all.map(([, { position }]) => position))].filter(({ version }) => version === age);
    const locate = loaded[age].reporter.locator(
      positions.flatMap((position) => [position, { node: position.around ?? position.node }]),
    );
    return (position) => {
      const place = locate(position);
      return place.file === undefined && position.around ? locate({ node: position.around }) : place;
    };
  };
  const locators = { old: locator("old"), new: locator("new") };
  const groups = new Map<string, Group>();
  // The findings that several operations meet share their position.
  const placeOf = memoise((position: Position): Place => {
    const { file, line, pointer } = locators[position.version](position);
    return { file, line, pointer };
  });
  for (const [operations, finding] of all) {
    const place = placeOf(finding.position);
    const key = JSON.stringify([finding.position.version, place.file, place.pointer, finding.statement]);
    const group = groups.get(key) ?? groups.set(key, { place, findings: [], operations: 0n }).get(key)!;
    group.findings.push(finding);
    group.operations |= operations;
  }
  return [...groups.values()];
}
