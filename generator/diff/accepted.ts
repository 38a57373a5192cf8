/** The breaks that a team has accepted. */
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type AcceptedWords, addAccepted, readAccepted } from "../report/accepted.js";
import { PART_IDS } from "./causes.js";
import type { Change } from "./change.js";

export const ACCEPTED_FILE = "viewsmith.accepted";

const WORDS: AcceptedWords = {
  command: "viewsmith diff",
  noun: "break",
  unused: {
    message: "This accepted break matches no change.",
    hint: "It has been merged or undone, or it now reaches other operations. Delete the line.",
  },
};

export interface DiffResult {
  /** The worst first, and without those that are accepted. */
  changes: Change[];
  accepted: Change[];
  /** About entries of the file of accepted breaks that match no change, and a description that is new. */
  warnings: Diagnostic[];
}

/** Sets the accepted changes apart. Where only some APIs were compared, an entry without a change may be another's. */
export function withAccepted(
  changes: readonly Change[],
  path: string | undefined,
  cwd: string,
  isWhole: boolean = true,
): DiffResult {
  const file = readAccepted(path, cwd, WORDS);
  const isAccepted = (change: Change): boolean =>
    change.level !== "safe" && (file.has(change.id) || (PART_IDS.get(change)?.every(file.has) ?? false));
  const accepted = changes.filter(isAccepted);
  return {
    changes: changes.filter((change) => !isAccepted(change)),
    accepted,
    warnings: isWhole ? file.unused(accepted.flatMap((change) => [change.id, ...(PART_IDS.get(change) ?? [])])) : [],
  };
}

export function accept(changes: readonly Change[], path: string): void {
  addAccepted(changes, path, WORDS);
}
