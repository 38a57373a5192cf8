/** Settles the level of each change by looking for its proof. */
import type { ModelOptions } from "../../model/build-model.js";
import { type Change, LEVELS, type ReplyProof, type RequestProof } from "../change.js";
import { type Finding, MAX_OPERATIONS_TRIED, renewBudgets, type Version, type Versions } from "../finding.js";
import { take } from "../schemas/samples.js";
import { isComplete, writeCall } from "./call.js";
import type { Send } from "./verify.js";

/** The options that decide which requests are accepted. */
export type ProofOptions = Pick<ModelOptions, "int64" | "undeclared">;

export interface Verdict extends Pick<Change, "level" | "request" | "reply"> {
  consequence?: string | undefined;
}

/** For one change, to each operation that is tried. */
const MAX_REQUESTS = 8;
/** Most breaks are proved by their first request. Above this many, it pays to try those before others are made. */
const MANY_CHANGES = 100;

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
export async function verdictsOf(
  changes: readonly (readonly Finding[])[],
  versions: Versions,
  options: ProofOptions,
): Promise<Verdict[]> {
  const replies = changes.map((findings) => replyFor(findings, versions));
  const verdicts: Verdict[] = [];
  let open = [...changes.keys()];
  for (const most of changes.length > MANY_CHANGES ? [1, Infinity] : [Infinity]) {
    const candidates = new Map<number, Candidate[]>();
    for (const index of open) candidates.set(index, await candidatesFor(changes[index]!, versions, most));
    const requests = [...candidates.values()].flat().flatMap(({ request, control }) => [request, control ?? []].flat());
    const send = await senderFor(requests, versions, options);
    for (const [index, some] of candidates)
      verdicts[index] = await verdictOf(changes[index]!, replies[index], some, send);
    open = open.filter((index) => candidates.get(index)!.length > 0 && !verdicts[index]!.request);
  }
  return verdicts;
}

async function verdictOf(
  findings: readonly Finding[],
  reply: ReplyProof | undefined,
  candidates: readonly Candidate[],
  send: SendToBoth,
): Promise<Verdict> {
  const shown = reply && { reply };
  let isStillAccepted = false;
  for (const { request, isComplete, control } of candidates) {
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

async function candidatesFor(findings: readonly Finding[], versions: Versions, most: number): Promise<Candidate[]> {
  const { old } = versions;
  const requests = new Map<string, Candidate>();
  for (const { calls } of findings.filter((one) => one.calls).slice(0, MAX_OPERATIONS_TRIED)) {
    renewBudgets(versions);
    for (const call of take(calls!(), MAX_REQUESTS)) {
      try {
        const request = await writeCall(call, old);
        const control = call.control && (await writeCall(call.control, old));
        requests.set(JSON.stringify(request), { request, control, isComplete: isComplete(call, old) });
        if (requests.size === most) return [...requests.values()];
      } catch (error) {
        // Such as a line break in a header.
        if (!["TypeError", "URIError"].includes((error as Error).name)) throw error;
      }
    }
  }
  return [...requests.values()];
}

/** What the new version does with a request; `invalid` if the old one does not accept it. */
type SendToBoth = (request: RequestProof) => Promise<"accepted" | "refused" | "invalid">;

async function senderFor(
  requests: readonly RequestProof[],
  versions: Versions,
  options: ProofOptions,
): Promise<SendToBoth> {
  if (requests.length === 0) return async () => "invalid";
  const { appFor } = await import("./verify.js");
  const { int64, undeclared } = options;
  const appOf = ({ description }: Version): Promise<Send> => appFor(description, requests, { int64, undeclared });
  const [old, now] = await Promise.all([appOf(versions.old), appOf(versions.new)]);
  return async (request) => {
    if ((await old(request)) !== 200) return "invalid";
    const status = await now(request);
    return status >= 400 && status < 500 ? "refused" : "accepted";
  };
}
