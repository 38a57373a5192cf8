/** A run's result as a report. */
import { curlLine } from "../report/proof-lines.js";
import type { Entry, ProofLine, Report } from "../report/report.js";
import type { ContractFinding, ContractResult, Proof, TestedOperation } from "./result.js";

export function reportOf(result: ContractResult, origin: string, isStrict: boolean): Report {
  const { findings, accepted, operations, seed, warnings } = result;
  const unreached = operations.filter(({ succeeded }) => !succeeded);
  const isUnbuilt = ({ refusal }: TestedOperation): boolean => refusal?.status === 501;
  const requests = operations.reduce((sum, operation) => sum + operation.requests, 0);
  const faulty = new Set(findings.flatMap(({ operationId, alsoIn }) => [operationId, ...alsoIn]));
  const counts = [
    findings.length === 1 ? "1 finding" : `${findings.length === 0 ? "No" : findings.length} findings`,
    ...(accepted.length > 0 ? [`${accepted.length} accepted`] : []),
  ];

  const findingEntry = ({
    id,
    code,
    message,
    operationId,
    alsoIn,
    file,
    line,
    requests: proofs,
  }: ContractFinding): Entry => ({
    id,
    code,
    message,
    operations: [operationId, ...alsoIn],
    place: { file, line },
    proofs: proofs.map((proof) => proofLine(proof, origin)),
  });
  const operationEntry = ({ id, refusal }: TestedOperation): Entry => ({
    code: "never-succeeded",
    message: refusal
      ? `${id} mostly got ${refusal.status || "no reply"}${refusal.body && `: ${refusal.body}`}`
      : `${id} was not sent a valid request.`,
    operations: [],
    proofs: refusal ? [proofLine(refusal.request, origin)] : [],
  });
  return {
    title: "Contract test",
    sections: [
      { heading: "Findings", level: "error", fails: true, entries: findings.map(findingEntry) },
      {
        heading: "Never succeeded (--value can supply what they lack)",
        level: "warning",
        fails: isStrict,
        entries: unreached.filter((one) => !isUnbuilt(one)).map(operationEntry),
      },
      {
        heading: "Not built",
        level: "note",
        fails: false,
        entries: unreached
          .filter(isUnbuilt)
          .map(({ id }) => ({ code: "not-built", message: `${id} answers 501.`, operations: [], proofs: [] })),
      },
      { heading: "Accepted", level: "note", fails: false, entries: accepted.map(findingEntry) },
    ],
    summary: `${counts.join(", ")}. ${operations.length - unreached.length} of ${operations.length} operations succeeded, in ${requests} requests with seed ${seed}.`,
    warnings,
    passed: operations.filter(({ id, succeeded }) => succeeded && !faulty.has(id)).map(({ id }) => id),
  };
}

/** A user's credentials are a variable of the shell, which holds the header that `--user` was given. */
function proofLine(proof: Proof, origin: string): ProofLine {
  const { user, status, encoding, body = "" } = proof;
  const variable = user
    ?.toUpperCase()
    .replace(/\W/g, "_")
    .replace(/^(?=\d)/, "_");
  // No argument can hold a NUL, so such a body comes through a pipe.
  const isPiped = encoding === "base64" || body.includes("\0");
  const line =
    curlLine(isPiped ? { ...proof, body: undefined } : proof, origin) + (variable ? ` -H "$${variable}"` : "");
  const digits = Buffer.from(body, encoding).toString("base64");
  return [`${status ?? "No reply"}`, isPiped ? `echo ${digits} | base64 -d | ${line} --data-binary @-` : line];
}
