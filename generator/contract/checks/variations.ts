/** Requests that differ from a usual one: in one edge value, in one broken rule, or at random. */
import type { Json } from "../../load/document.js";
import { AWKWARD_TEXTS } from "../../values/edges.js";
import { isJsonObject, type Path, valueAt, withValue } from "../../values/parts.js";
import type { Random } from "../../values/random.js";
import { variantsOf } from "../../values/variants.js";
import type { Endpoint, Field } from "../endpoints.js";
import type { Step } from "../exchange.js";
import { COMBINED } from "../findings.js";
import type { Recipe } from "../inputs.js";
import type { Session } from "../session.js";

export type Variation = Recipe & Pick<Step, "kept" | "at" | "label" | "breaks" | "content" | "mayNotArrive">;

/** Servers and proxies limit a request's head to a few kilobytes, and many its body to 100. */
const MAX_PARAMETER_LENGTH = 1000;
const MAX_TEXT_LENGTH = 65_000;
const MAX_VARIANTS = { parameter: 60, body: 600 };
/** Variants that are special only in being there. Their ids and names are filled in as in any request. */
const USUAL = new Set(["a usual value", "another branch", "only what is required"]);

/** The valid and the invalid, the shallowest first. */
export function variationsOf(endpoint: Endpoint, base: Recipe, session: Session): Variation[] {
  const { body } = base;
  const fields = [...endpoint.parameters, ...(body ? [body] : [])];
  const others = endpoint.bodies
    .filter((one) => one !== body)
    .map((one) => {
      return { ...session.inputs.least(endpoint, one), label: `a request of the type ${one.content.mediaType}` };
    });
  const all = [
    ...others,
    ...fields.flatMap((field) => [...variationsIn(field, endpoint, base, session)]),
    ...malformed(base),
  ];
  return all.sort((a: Variation, b: Variation) => (a.at?.length ?? 0) - (b.at?.length ?? 0));
}

function* variationsIn(
  field: Field,
  endpoint: Endpoint,
  base: Recipe,
  { inputs, judge }: Session,
): Iterable<Variation> {
  const { at, form, isRequired, parameter } = field;
  const isInPath = at[0] === "path";
  if (!isInPath && (isRequired || !parameter)) {
    const input = withValue(base.input, at, undefined);
    yield { ...base, input, kept: [at], at, label: "no value", ...(isRequired && { breaks: "required" }) };
  }
  const isJson = parameter ? parameter.mediaType !== undefined : ["json", "lines"].includes(base.body!.kind);
  const usual = valueAt(base.input, at) ?? inputs.usual(field);
  let count = 0;
  for (const { value, path, label, breaks } of variantsOf(
    form,
    usual,
    judge.requests,
    parameter ? MAX_PARAMETER_LENGTH : MAX_TEXT_LENGTH,
  )) {
    const edge = valueAt(value, path);
    // Text has no null, and no way to put an object where text is wanted.
    if (!isJson && (edge === null || label === "an object")) continue;
    // HTTP drops the spaces around a header's value, and gives other bytes than ASCII no meaning.
    if (at[0] === "header" && typeof edge === "string" && !/^(?:[!-~](?:[ -~]*[!-~])?)?$/.test(edge)) continue;
    // A small id may well be that of a thing that this run did not make.
    if (
      isInPath &&
      !endpoint.isSafe &&
      !form.values &&
      typeof edge === "number" &&
      Math.abs(edge) < 2 ** 30 &&
      !(breaks && edge <= 0)
    )
      continue;
    if (count++ === MAX_VARIANTS[parameter ? "parameter" : "body"]) return;
    const whole = [...at, ...path];
    yield {
      ...base,
      input: withValue(base.input, at, value),
      at: whole,
      label,
      ...(breaks !== undefined && { breaks }),
      kept: USUAL.has(label) ? [] : keptOf(whole, edge, valueAt(usual, path)),
      mayNotArrive: parameter !== undefined && (isInPath ? typeof edge === "string" : label === "a NUL"),
    };
  }
}

/** Of an object, only what differs is kept, so that its other properties still get their ids and new names. */
function keptOf(path: Path, edge: Json | undefined, usual: Json | undefined): Path[] {
  if (!isJsonObject(edge) || !isJsonObject(usual)) return [path];
  const keys = new Set([...Object.keys(edge), ...Object.keys(usual)]);
  return [...keys].filter((key) => edge[key] !== usual[key]).map((key) => [...path, key]);
}

function malformed(base: Recipe): Variation[] {
  if (base.body?.kind !== "json" || !base.body.isRequired) return [];
  const common = { ...base, at: ["body"] };
  return [
    { ...common, content: { text: '{"a":' }, label: "text that is not JSON", breaks: "syntax" },
    {
      ...common,
      content: { type: "text/x-undeclared", text: "a" },
      label: "an undeclared media type",
      breaks: "content",
    },
  ];
}

/** Each parameter, and each property of the body, is at random left as it is, given an edge value, or given a new one. */
export function randomVariation(
  endpoint: Endpoint,
  base: Recipe,
  valid: readonly Variation[],
  random: Random,
  { inputs, judge }: Session,
): Variation {
  const step = { endpoint, body: base.body };
  const members = new Map<string, Variation[]>();
  const inBody = memberDepth(base, valid);
  const depthOf = (at: Path): number => (at[0] === "body" ? inBody : 2);
  for (const variation of valid) {
    const { at = [], mayNotArrive } = variation;
    if (at.length < depthOf(at) || at[0] === "path" || mayNotArrive) continue;
    const key = JSON.stringify(at.slice(0, depthOf(at)));
    members.set(key, [...(members.get(key) ?? []), variation]);
  }
  let { input } = base;
  const kept: Path[] = [];
  for (const variations of members.values()) {
    if (random.below(members.size + 2) >= 4 || random.below(4) === 0) continue;
    const variation = random.pick(variations);
    const at = variation.at!;
    const member = at.slice(0, depthOf(at));
    input = inputs.changed(step, input, member, valueAt(variation.input, member));
    kept.push(...(variation.kept ?? []));
    const part = inputs.partsOf({ ...step, input }).find(({ path }) => `${path}` === `${at}`);
    if (!part || !variation.kept?.length || random.below(2) === 0) continue;
    const { form, value } = part;
    const isFreeText = typeof value === "string" && at[0] !== "header" && random.below(2) === 0;
    const other =
      typeof value === "number"
        ? randomNumber(form.number, random)
        : isFreeText
          ? randomText(random)
          : judge.requests.valid(form, random.below(100_000), 1);
    if (other !== undefined) input = inputs.changed(step, input, at, other);
  }
  return { ...base, input, kept, label: COMBINED };
}

/** The length of the path to a property of the body. In `{ "book": {…} }`, those of the book are meant. */
function memberDepth({ input }: Recipe, valid: readonly Variation[]): number {
  const paths = valid.flatMap(({ at }) => (at?.[0] === "body" ? [at] : []));
  for (let depth = 2; ; depth++) {
    const [first, ...others] = paths.filter(({ length }) => length >= depth);
    const isOnly = first !== undefined && others.every((at) => at[depth - 1] === first[depth - 1]);
    if (!isOnly || !isJsonObject(valueAt(input, first.slice(0, depth)))) return depth;
  }
}

function randomNumber(number: Field["form"]["number"], random: Random): number {
  const reach = 10 ** (1 + random.below(6));
  const low = Math.max(number.minimum ?? number.exclusiveMinimum ?? -reach, -(2 ** 31));
  const high = Math.min(number.maximum ?? number.exclusiveMaximum ?? low + 2 * reach, 2 ** 31);
  const step = number.multipleOf[0] ?? (number.isInteger ? 1 : 0.01);
  return Number((Math.round((low + random.next() * (high - low)) / step) * step).toPrecision(15)) + 0;
}

/** Without NUL, which has been tried alone, and which a proxy may refuse in a URL. */
const CHARACTERS = Array.from(`${[...AWKWARD_TEXTS.values()].join("")}0123456789ABCxyz-./:;,@$|~`.replace("\0", ""));

function randomText(random: Random): string {
  return Array.from({ length: 1 + random.below(12) }, () => random.pick(CHARACTERS)).join("");
}
