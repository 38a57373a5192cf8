/** The findings that a team has accepted. */
import { type AcceptedFile, type AcceptedWords, addAccepted, readAccepted } from "../report/accepted.js";
import type { ContractFinding, ContractResult } from "./result.js";

export const ACCEPTED_FILE = "viewsmith-test.accepted";

const WORDS: AcceptedWords = {
  command: "viewsmith test",
  noun: "finding",
  unused: { message: "This accepted finding did not show.", hint: "If its fault is mended, delete the line." },
};

export const acceptedIn = (path: string | undefined, cwd: string): AcceptedFile => readAccepted(path, cwd, WORDS);

/** Where only a part was tested, a line without a finding may be about the rest. */
export function withAccepted(result: ContractResult, file: AcceptedFile, isWhole: boolean): ContractResult {
  const accepted = result.findings.filter(({ id }) => file.has(id));
  return {
    ...result,
    findings: result.findings.filter(({ id }) => !file.has(id)),
    accepted,
    warnings: [...result.warnings, ...(isWhole ? file.unused(accepted.map(({ id }) => id)) : [])],
  };
}

export function accept(findings: readonly ContractFinding[], path: string): void {
  addAccepted(
    findings.map(({ id, message, operationId }) => ({ id, message, operations: [operationId] })),
    path,
    WORDS,
  );
}
