/** Makes the changes that are reported. The many branches that come to or go from one union are one change. */
import { idOf, idOfJson } from "../report/accepted.js";
import { memoise } from "../schema/memoise.js";
import type { Change } from "./change.js";
import type { Finding } from "./finding.js";
import { groupedBy } from "./lists.js";
import type { OperationSet, OperationSets } from "./operation-sets.js";
import type { Verdict } from "./proofs/verdicts.js";
import { listed } from "./schemas/wording.js";

export type Place = Pick<Change, "file" | "line" | "pointer">;

export interface Judged {
  place: Place;
  finding: Finding;
  operations: OperationSet;
  verdict: Verdict;
}

type Reword = (statement: string) => string;

/** Thousands of changes may share one list of thousands of operations. */
const jsonOf = memoise((operations: readonly string[]) => Buffer.from(JSON.stringify(operations)));

/** Up to this many branches keep a line and a proof each. */
const MAX_APART = 2;

/** The ids of the branches of a change. Release 0.2 reported each apart, so a file of accepted breaks may list them. */
export const PART_IDS: WeakMap<Change, readonly string[]> = new WeakMap();

export function changesOf(all: readonly Judged[], sets: OperationSets, reword: Reword): Change[] {
  const startOf = ({ statement, item = "" }: Finding): string => statement.slice(0, -item.length - 1);
  const causeOf = (one: Judged): unknown =>
    one.finding.item === undefined ? one : JSON.stringify([one.place, one.verdict.level, startOf(one.finding)]);

  return groupedBy(all, causeOf).flatMap((parts) => {
    const apart = parts.map((part) => changeOf(part, sets, reword));
    if (parts.length <= MAX_APART) return apart;
    const { finding } = parts[0]!;
    const statement = `${startOf(finding)}${listed(parts.map((part) => part.finding.item!).sort())}.`;
    const operations = parts.reduce((union, part) => union | part.operations, 0n);
    const ids = apart.map(({ id }) => id).sort();
    // The statement may not name every branch.
    const change = {
      ...changeOf({ ...parts[0]!, finding: { ...finding, statement }, operations }, sets, reword),
      id: idOf(ids),
    };
    PART_IDS.set(change, ids);
    return change;
  });
}

function changeOf(
  { place, finding, operations: reached, verdict }: Judged,
  sets: OperationSets,
  reword: Reword,
): Change {
  const { code, statement, position } = finding;
  const { level, consequence, ...proofs } = verdict;
  const operations = sets.namesIn(reached);
  const message = withoutOwnBranch(reword(statement)) + (consequence === undefined ? "" : ` ${consequence}`);
  const id = idOfJson("[", JSON.stringify(statement), ",", jsonOf(operations), "]");
  return { id, level, code, message, operations, version: position.version, ...place, ...proofs };
}

/** A schema that becomes a union, or stops being one, is matched against its own branches: "Pet no longer allows Pet." */
function withoutOwnBranch(statement: string): string {
  return statement
    .replace(/^(.+) no longer allows \1\.$/, "$1 no longer allows all that it did.")
    .replace(/^(.+) now allows \1\.$/, "$1 now allows more than it did.");
}
