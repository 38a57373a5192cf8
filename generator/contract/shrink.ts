/** Sends a finding's requests again on new things: to confirm it, and to find fewer and smaller ones that show it. */
import type { Json } from "../load/document.js";
import { type Part, startsWith, withValue } from "../values/parts.js";
import { symptomOf } from "./check-reply.js";
import { type Binding, type Exchange, historyOf, type Step } from "./exchange.js";
import { type Cause, type Evidence, REPEATED } from "./findings.js";
import { isKept } from "./inputs.js";
import type { Session } from "./session.js";

/** For each exchange of the first time, the step to send in its place. */
type Script = ReadonlyMap<Exchange, Step>;
type Replay = ReadonlyMap<Exchange, Exchange>;

const MAX_REPLAYS = 80;

const scriptOf = ({ exchanges }: Evidence): Script => new Map(historyOf(exchanges).map((one) => [one, one.step]));

/** Undefined if a step that only prepares the ground no longer succeeds. */
async function replay(script: Script, { exchanges }: Evidence, session: Session): Promise<Replay | undefined> {
  const results = new Map<Exchange, Exchange>();
  const needed = new Set(exchanges);
  for (const original of needed) {
    const { bindings, after = [] } = script.get(original)!;
    for (const earlier of [...after, ...[...bindings.values()].flatMap(({ from }) => from ?? [])]) needed.add(earlier);
  }
  const rebound = (binding: Binding): Binding => {
    const from = binding.from && results.get(binding.from)!;
    return from ? { ...binding, from, value: binding.read!(from) ?? binding.value } : binding;
  };
  session.isReporting = false;
  try {
    for (const [original, step] of script) {
      if (!needed.has(original)) continue;
      const bindings = new Map([...step.bindings].map(([key, binding]) => [key, rebound(binding)]));
      const exchange = await session.send({
        ...step,
        bindings,
        after: (step.after ?? []).map((one) => results.get(one)!),
      });
      const isLost = !exchange || exchange.status === 429;
      if (isLost || (original.succeeded && !exchange.succeeded && !exchanges.includes(original))) return undefined;
      results.set(original, exchange);
    }
    return results;
  } finally {
    session.isReporting = true;
  }
}

/** Reports what takes several requests to see, unless it fails to show a second time. */
export async function reportIfConfirmed(evidence: Evidence, session: Session): Promise<void> {
  if (!session.findings.causeOf(evidence, evidence.endpoint)) {
    const results = await replay(scriptOf(evidence), evidence, session);
    if (results && !(await evidence.holds((original) => results.get(original)!))) return;
  }
  session.findings.add(evidence);
}

export async function shrink(cause: Cause, session: Session): Promise<void> {
  const original = { ...cause };
  const { step: last, failure } = cause.exchanges.at(-1)!;
  // A list stays broken once a bad row is in it, so no replay could tell which request put it there.
  const isListOfOthers =
    ["server-error", "invalid-reply"].includes(cause.code) &&
    last.endpoint.isSafe &&
    last.after?.length &&
    last.endpoint.variables.length === 0;
  if (failure === "timeout" || failure === "down" || (isListOfOthers && last.at === undefined)) return;

  // Any replay of it would be a repeat too, and so seem to need no first request.
  if (last.label === REPEATED || cause.isFinal) return;

  let script = scriptOf(original);
  const isSingle = cause.exchanges.length === 1 && cause.code !== "stranger-has-access";
  let replays = 0;
  for (const exchange of [...script.keys()].reverse()) {
    const tried = new Set<string>();
    for (let isSmaller = true; isSmaller;) {
      isSmaller = false;
      for (const [change, step] of smallerSteps(script.get(exchange)!, isSingle, session)) {
        if (tried.has(change)) continue;
        tried.add(change);
        if (replays++ === MAX_REPLAYS) return;
        const smaller = new Map(script).set(exchange, step);
        const results = await replay(smaller, original, session);
        if (!results || !(await original.holds((one) => results.get(one)!))) continue;
        script = smaller;
        cause.exchanges = original.exchanges.map((one) => results.get(one)!);
        // The fault may now be at another index of a list.
        if (cause.code === "invalid-reply") cause.message = (await symptomOf(cause.exchanges[0]!, session))!.message;
        isSmaller = true;
        break;
      }
    }
  }
}

/** Each with a name for its change. The part under test stays as it is, as the message speaks of it. */
function* smallerSteps(step: Step, isSingle: boolean, session: Session): Iterable<[change: string, step: Step]> {
  const { inputs, judge } = session;
  for (const earlier of step.after ?? [])
    yield [`without ${earlier.number}`, { ...step, after: step.after!.filter((one) => one !== earlier) }];
  const named = new Set(session.referencesOf(step).map(({ need }) => need.key));
  const bindings = new Map([...step.bindings].filter(([key]) => named.has(key)));
  // A check may look in a list for a thing that the request for the list does not name.
  if (bindings.size < step.bindings.size && (isSingle || !step.endpoint.isSafe))
    yield [`with ${bindings.size} things`, { ...step, bindings }];

  const isUnderTest = ({ path }: Part): boolean =>
    step.at !== undefined && (startsWith(path, step.at) || startsWith(step.at, path));
  const all = inputs.partsOf(step);
  const parts = all.filter((part) => part.path[0] !== "path" && !isUnderTest(part));
  const changed = ({ path }: Part, value: Json | undefined): Step[] => {
    const input = inputs.changed(step, step.input, path, value);
    return input === step.input ? [] : [{ ...step, input }];
  };
  for (const part of parts) {
    // In a request that is invalid already, `changed` cannot see that a second rule is broken.
    const holder = all.find(({ path }) => path.length === part.path.length - 1 && startsWith(part.path, path));
    const field = step.endpoint.parameters.find(({ at }) => startsWith(at, part.path));
    const isOptional =
      holder?.form.object.properties.get(String(part.path.at(-1)))?.required === false || field?.isRequired === false;
    if (step.breaks === undefined || isOptional)
      for (const smaller of changed(part, undefined))
        yield [`without ${part.path} ${JSON.stringify(part.value)}`, smaller];
  }
  for (const part of parts.filter(({ path, value }) => typeof value !== "object" && isKept(step, path))) {
    const characters = typeof part.value === "string" ? Array.from(part.value) : [];
    const half = characters.length >> 1;
    const usual = judge.requests.valid(part.form, 0, 0);
    const halves = half > 0 ? [characters.slice(0, half).join(""), characters.slice(half).join("")] : [];
    for (const value of part.value === usual ? [] : [usual, ...halves]) {
      if (value === undefined || !judge.requests.isValid(part.form, value)) continue;
      yield [`${part.path} ${JSON.stringify(value)}`, { ...step, input: withValue(step.input, part.path, value) }];
    }
  }
}
