/** The changes as a report. */
import { curlLine, replyLine } from "../report/proof-lines.js";
import type { Entry, ProofLine, Report } from "../report/report.js";
import type { DiffResult } from "./accepted.js";
import { type Change, type ChangeLevel, LEVELS } from "./change.js";

export function reportOf({ changes, accepted, warnings }: DiffResult, isStrict: boolean): Report {
  const at = (level: ChangeLevel): Change[] => changes.filter((change) => change.level === level);
  const counts = LEVELS.map((level) => `${at(level).length} ${level}`);
  if (accepted.length > 0) counts.push(`${accepted.length} accepted`);
  const isPartial = warnings.some(({ code }) => code === "unversioned-description");
  const unchanged = isPartial ? "No changes in the files that git has." : "No changes.";
  return {
    title: "API changes",
    sections: [
      { heading: "Breaking", level: "error", fails: true, entries: at("breaking").map(entryOf) },
      { heading: "Unsure", level: "warning", fails: isStrict, entries: at("unsure").map(entryOf) },
      { heading: "Accepted", level: "note", fails: false, entries: accepted.map(entryOf) },
      { heading: "Safe", level: "note", fails: false, entries: at("safe").map(entryOf) },
    ],
    summary: changes.length + accepted.length === 0 ? unchanged : `${counts.join(", ")}.`,
    warnings,
  };
}

function entryOf({ id, level, code, message, operations, version, file, line, request, reply }: Change): Entry {
  const proofs: ProofLine[] = [];
  if (request) proofs.push(["Request", curlLine(request)]);
  if (reply) proofs.push([reply.status === undefined ? "Payload" : "Reply", replyLine(reply)]);
  const place = { file, line, isOld: version === "old" };
  return { id: level === "safe" ? undefined : id, code, message, operations, place, proofs };
}
