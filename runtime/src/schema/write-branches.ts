/** The branches and outcomes by which a view's value is written. */
import { isObject } from "../validation/json-types.js";
import { check, matches } from "./check.js";
import { isDateCodec, Undecoded } from "./codecs.js";
import type { Conjunction } from "./conjunction.js";
import { Failure, faultsOf } from "./failure.js";
import { CONTAINER, kindOf } from "./kinds.js";
import { childrenOf, inPlace, type Choice, type Node, type Outcome } from "./node.js";
import type { Plan } from "./plan.js";
import { run } from "./run.js";
import { planAfter } from "./settle.js";
import { traitsOf, WRITE_ONLY } from "./traits.js";
import { jsonForm, write, type WriteMode } from "./write.js";

const MOST_REASONS = 4;

/** A branch is judged by what it would write, as the value itself may have dates, getters and columns that stay in. */
export function chooseForWriting(
  owner: Node,
  value: unknown,
  around: Conjunction,
  doubts: Node[],
  mode: WriteMode,
): readonly Outcome[] | Failure {
  const choice = owner.rule!.choice!;
  const { union, outcomes, candidates } = choice;
  const written = (outcome: Outcome): unknown => tried(planAfter(around, [outcome]), value, mode);
  const json = jsonForm(value);
  if (!union) {
    const common = tried(planAfter(around, []), value, mode);
    if (common instanceof Failure) return candidates(json);
    return candidates(isObject(json) ? { ...askedOf(json, outcomes, around, mode), ...(common as object) } : common);
  }

  // A codec's value has no kind of JSON by which to choose.
  const left = takesCodec(owner, value) ? outcomes : candidatesAsSent(choice, json, mode);
  if (left.length === 1) return left;
  if (left.length === 0 && mode.misfits === "fault") return union.refuse(json, false);
  const isMet = (node: Node, result: unknown): boolean => !(result instanceof Failure) && matches(node, result);
  const met = left.filter((branch) => isMet(branch[0]!, written(branch)));
  // Scalars have nothing to leave out, and only their types are checked.
  const isPlain = !(kindOf(json) & CONTAINER) && left !== outcomes;
  if (met.length === 0 && mode.misfits === "fault" && !isPlain) return noBranch(left, written);
  for (const [branch] of mode.hides === "writeOnly" ? (left[0] ? left : outcomes) : []) {
    if (traitsOf(branch!) & WRITE_ONLY && !met.some(([other]) => other === branch)) doubts.push(branch!);
  }
  if (met.length === 0 && !isPlain) return left[0] ? left : outcomes;
  if (met.length < 2 || isPlain) return met;

  // What several branches write together may break one that is closed, or a `oneOf`.
  if (isMet(owner, tried(planAfter(around, met), value, mode))) return met;
  const sizeOf = (branch: Outcome): number => Object.keys(written(branch) ?? {}).length;
  const [fullest] = met.filter((branch) => isMet(owner, written(branch))).sort((a, b) => sizeOf(b) - sizeOf(a));
  return fullest ? [fullest] : met;
}

/**
 * A condition may ask about a property that only its question declares, which may be a getter. A null that is left out
 * is not there to be asked about; one that is sent is among the common properties.
 */
function askedOf(json: object, [ifSo]: readonly Outcome[], around: Conjunction, mode: WriteMode): object {
  const row = json as Record<string, unknown>;
  const questions = [...inPlace(ifSo?.slice(0, -1) ?? [])].flatMap((node) => childrenOf(node).properties);
  const asked = questions.filter(({ name, isInherited }) => !isInherited && row[name] !== undefined);
  const entries = [
    ...Object.entries(row),
    ...asked.map(({ name, node }) => [name, asSent(row[name], [node])] as const),
  ];
  return Object.fromEntries(
    entries.filter(([name, item]) => item !== null || !mode.omitsNull || !around.names.has(name)),
  );
}

/** A tag counts as it will be sent, and a null that is left out does not count. */
function candidatesAsSent({ union, outcomes, candidates }: Choice, json: unknown, mode: WriteMode): readonly Outcome[] {
  const found = candidates(json);
  const name = union!.tag;
  if (name === undefined || !isObject(json)) return found;
  const tag = json[name];
  if (tag === null) return found.length === 0 && mode.omitsNull ? candidates({}) : found;
  if (found.length > 0 && typeof tag !== "object" && typeof tag !== "bigint") return found;
  const schemas = [...inPlace(outcomes.flat())].flatMap((node) => childrenOf(node).byName.get(name)?.node ?? []);
  return candidates({ [name]: asSent(tag, schemas) });
}

/** A property that decides among branches, before it is known which of the `schemas` describes it. */
function asSent(value: unknown, schemas: readonly Node[]): unknown {
  if (value === null || value === undefined) return value;
  const codec = [...inPlace(schemas)].find((node) => node.codec?.is(value))?.codec;
  if (codec && !isDateCodec(codec)) return codec.encode(value);
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : jsonForm(value);
}

const codecsBelow = /* @__PURE__ */ new WeakMap<Node, Node[]>();

function takesCodec(owner: Node, value: unknown): boolean {
  let nodes = codecsBelow.get(owner);
  if (!nodes) codecsBelow.set(owner, (nodes = [...inPlace([owner])].filter(({ codec }) => codec)));
  return nodes.some(({ codec }) => value instanceof Undecoded || codec!.is(value));
}

function noBranch(branches: readonly Outcome[], written: (branch: Outcome) => unknown): Failure {
  // Within a trial only the verdict counts.
  const reasons = branches.slice(0, run.trials > 0 ? 0 : MOST_REASONS).flatMap((branch) => {
    const result = written(branch);
    const failure = result instanceof Failure ? result : check(branch[0]!, result);
    return failure ? faultsOf(failure, 1) : [];
  });
  const text = reasons.map(({ pointer, message }) => `${pointer || "it"} ${message}`.slice(0, 200)).join(", or ");
  return new Failure(`must be one of its alternatives${text && ` (${text})`}`);
}

function tried(plan: Plan, value: unknown, mode: WriteMode): unknown {
  run.trials++;
  const result = write(plan, value, mode);
  run.trials--;
  return result;
}
