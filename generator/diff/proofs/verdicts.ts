/** Settles the level of each change by looking for its proof. */
import type { ModelOptions } from "../../model/build-model.js";
import { type Change, LEVELS, type ReplyProof, type RequestProof } from "../change.js";
import { type Finding, MAX_OPERATIONS_TRIED, renewBudgets, type Versions } from "../finding.js";
import { take } from "../schemas/samples.js";
import { isComplete, writeCall } from "./call.js";
import { appFor } from "./verify.js";

/** The options that decide which requests are accepted. */
export type ProofOptions = Pick<ModelOptions, "int64" | "undeclared">;

export interface Verdict extends Pick<Change, "level" | "request" | "reply"> {
  consequence?: string | undefined;
}

/** For one change, to each operation that is tried. */
const MAX_REQUESTS = 8;

const REFUSED = "A request that was accepted is now refused.";
const NOT_SHOWN = `${REFUSED} None is shown, as it needs a security scheme that is not declared.`;
const FORBIDDEN = "A client can now be sent what the old description forbids.";
const TAKEN_ELSEWHERE = "The requests that were tried are still accepted, but may be understood differently.";

interface Candidate {
  request: RequestProof;
  /** False if the operation needs a credential that cannot be written. It is then tried as if it needed none. */
  isComplete: boolean;
  control: RequestProof | undefined;
}

/** One for each list of findings about one change. */
export async function verdictsOf(changes: readonly (readonly Finding[])[], versions: Versions): Promise<Verdict[]> {
  const send = senderFor(versions);
  const verdicts: Verdict[] = [];
  for (const findings of changes)
    verdicts.push(await verdictOf(findings, replyFor(findings, versions), candidatesFor(findings, versions), send));
  return verdicts;
}

async function verdictOf(
  findings: readonly Finding[],
  reply: ReplyProof | undefined,
  candidates: AsyncIterable<Candidate>,
  send: SendToBoth,
): Promise<Verdict> {
  const shown = reply && { reply };
  let isStillAccepted = false;
  for await (const { request, isComplete, control } of candidates) {
    const outcome = await send(request);
    isStillAccepted ||= outcome === "accepted";
    if (outcome !== "refused" || (control && (await send(control)) === "refused")) continue;
    return {
      level: "breaking",
      ...(isComplete ? { consequence: REFUSED, request } : { consequence: NOT_SHOWN }),
      ...shown,
    };
  }
  const { level, consequence } = findings.toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level))[0]!;
  if (reply) return { level: "breaking", consequence: level === "breaking" ? consequence : FORBIDDEN, reply };
  return level === "breaking" && isStillAccepted
    ? { level: "unsure", consequence: TAKEN_ELSEWHERE }
    : { level, consequence };
}

function replyFor(findings: readonly Finding[], versions: Versions): ReplyProof | undefined {
  for (const { replies } of findings.filter((one) => one.replies).slice(0, MAX_OPERATIONS_TRIED)) {
    renewBudgets(versions);
    for (const reply of replies!()) return reply;
  }
  return undefined;
}

/** Most breaks are proved by their first request, so the next is made only when it is asked for. */
async function* candidatesFor(findings: readonly Finding[], versions: Versions): AsyncIterable<Candidate> {
  const { old } = versions;
  for (const { calls } of findings.filter((one) => one.calls).slice(0, MAX_OPERATIONS_TRIED)) {
    renewBudgets(versions);
    for (const call of take(calls!(), MAX_REQUESTS)) {
      try {
        const request = await writeCall(call, old);
        const control = call.control && (await writeCall(call.control, old));
        yield { request, control, isComplete: isComplete(call, old) };
      } catch (error) {
        // Such as a line break in a header.
        if (!["TypeError", "URIError"].includes((error as Error).name)) throw error;
      }
    }
  }
}

/** What the new version does with a request; `invalid` if the old one does not accept it. */
type SendToBoth = (request: RequestProof) => Promise<"accepted" | "refused" | "invalid">;

function senderFor(versions: Versions): SendToBoth {
  const [old, now] = [appFor(versions.old), appFor(versions.new)];
  return async (request) => {
    if ((await old(request)) !== 200) return "invalid";
    const status = await now(request);
    return status >= 400 && status < 500 ? "refused" : "accepted";
  };
}
