/** The parameters of a request, and the headers of a reply. */
import { VARIABLE } from "#runtime/http/path-template";
import type { Json, Parameter, Schema } from "../../load/document.js";
import { isJson } from "../../model/media.js";
import { formOf } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/verdict.js";
import type { ReplyProof } from "../change.js";
import { type Age, type Finding, otherAge, type Version, type Versions } from "../finding.js";
import { matched } from "../lists.js";
import { parameterTexts } from "../proofs/call.js";
import { take } from "../schemas/samples.js";
import { deprecation, quoted } from "../schemas/wording.js";
import { spelledOut } from "../unread/contents.js";
import { factOf } from "../unread/facts.js";
import { factFindings, unreadFindings } from "../unread/object-fields.js";
import { type Findings, inNew, inOld, type OperationPair } from "./operation-pair.js";

/** A request or a reply that has parameters, in its two versions. */
export interface ParameterLists {
  parameters: Record<Age, readonly Parameter[]>;
  /** The version that its sender follows: the old one for a client, the new one for the API. */
  sender: Age;
  isReply: boolean;
  /** Makes a proof of some headers, where no request is to be sent. */
  show(headers: Record<string, string>): ReplyProof;
}

const MAX_TRIED = 24;
const LIST_KEYWORDS: readonly string[] = ["type", "items", "minItems", "maxItems", "uniqueItems"];

function nameOf({ name, in: place }: Parameter, { isReply }: ParameterLists): string {
  const kind = isReply ? "reply header" : place === "header" || place === "cookie" ? place : `${place} parameter`;
  return `The ${kind} ${quoted(name)}`;
}

/** A path variable is known by its position, as its name is not sent. */
function keyOf({ name, in: place }: Parameter, path: string): string {
  if (place === "path") return `path ${Array.from(path.matchAll(VARIABLE), ([, one]) => one).indexOf(name)}`;
  return place === "querystring" ? place : `${place} ${place === "header" ? name.toLowerCase() : name}`;
}

export function* parameterFindings(pair: OperationPair, lists: ParameterLists): Findings {
  const { parameters, sender, isReply } = lists;
  const calls = isReply ? undefined : pair.calls;
  const noun = isReply ? "header" : "parameter";
  for (const [old, now] of matched(parameters.old, parameters.new, (one, age) => keyOf(one, pair.paths[age]))) {
    const name = nameOf((now ?? old)!, lists);
    const [sent, taken] = sender === "old" ? [old, now] : [now, old];
    const isLacking = taken?.required === true && sent?.required !== true;
    const proof: Partial<Finding> = calls
      ? { calls: () => calls.withoutParameter((one) => one === old || one === now) }
      : { replies: () => [lists.show({})] };
    const verdict = isLacking ? { level: "breaking" as const, ...proof } : { level: "safe" as const };

    if (!old) {
      const statement = `${name} is new${now!.required ? ", and required" : ""}.`;
      yield { ...verdict, code: `${noun}-added`, statement, position: inNew(now!) };
    } else if (!now) {
      const consequence = sender === "old" ? "A client that sends it is no longer heard." : "A client may rely on it.";
      const doubt = !isLacking && { level: "unsure" as const, consequence };
      yield { ...verdict, ...doubt, code: `${noun}-removed`, statement: `${name} is gone.`, position: inOld(old) };
    } else {
      if (old.required !== now.required) {
        const statement = `${name} is ${now.required ? "now" : "no longer"} required.`;
        yield { ...verdict, code: "required-changed", statement, position: inNew(now, "required") };
      }
      yield* keptFindings(pair, lists, { old, new: now }, name);
    }
  }
}

function* keptFindings(
  pair: OperationPair,
  lists: ParameterLists,
  both: Record<Age, Parameter>,
  name: string,
): Findings {
  const { old, new: now } = both;
  const { sender } = lists;
  const calls = lists.isReply ? undefined : pair.calls;
  const direction = sender === "old" ? "request" : "reply";
  const sent = both[sender];
  const prove = (values: () => Iterable<Json>): Pick<Finding, "calls" | "replies"> => {
    if (calls) return { calls: () => calls.withParameter(old, values()) };
    const show = (value: Json): ReplyProof => lists.show(Object.fromEntries(parameterTexts([[sent, value]], "header")));
    return { replies: () => Array.from(take(values(), 1), show) };
  };

  const isText = now.mediaType === undefined || !isJson(now.mediaType);
  const item = calls && itemInPlaceOf(both, pair.versions);
  if (item !== undefined) {
    const isSplit = (!now.explode || now.style !== "form") && mayHaveDelimiter(old, pair.versions.old);
    const doubt = isSplit && {
      level: "unsure" as const,
      consequence: "A value with a delimiter is now read as several.",
    };
    const statement = `${name} is now a list, and was one value.`;
    yield { level: "safe", code: "type-changed", statement, position: inNew(now, "schema"), ...doubt };
  }
  const schemas = { old: old.schema, new: item ?? now.schema };
  yield* unreadFindings(name, both, ["allowReserved"], pair.versions);
  if (old.mediaType !== undefined && old.mediaType === now.mediaType)
    yield* factFindings(name, both, pair.versions, (node, age) => {
      const { written } = pair.versions[age];
      return factOf(
        "the media type",
        spelledOut(written.entriesAt(node, "content")[0]?.[0] ?? old.mediaType!),
        written,
        "content",
      );
    });
  yield { schemas, sender, isText, isXml: false, subject: name, holder: now, prove };

  if (now.deprecated !== old.deprecated)
    yield {
      level: "safe",
      code: "deprecated",
      statement: `${name} ${deprecation(now)}.`,
      position: inNew(now, "deprecated"),
    };

  const { samples, context } = pair.versions[sender];
  const form = formOf(sent.schema, context);
  if (old.allowEmptyValue !== now.allowEmptyValue && calls) {
    const statement = `${name} may ${now.allowEmptyValue ? "now" : "no longer"} be empty.`;
    const isReal = (): boolean => !satisfies(formOf(now.schema, pair.versions.new.context), "", "request");
    const verdict = old.allowEmptyValue
      ? { level: "unsure" as const, ...prove(() => [""]) }
      : { level: "safe" as const };
    yield { ...verdict, code: "style-changed", statement, position: inNew(now, "allowEmptyValue"), isReal };
  }

  if (styleOf(old) === styleOf(now) && JSON.stringify(old.encoding) === JSON.stringify(now.encoding)) return;
  samples.renewBudget();
  // Most styles write a single value alike.
  const textOf = (parameter: Parameter, value: Json): string =>
    String(parameterTexts([[{ ...parameter, name: sent.name }, value]], parameter.in)[0]?.[1]);
  const values = form.kinds
    .filter((kind) => kind !== "null")
    .flatMap((kind) => [
      ...samples.some(form, direction, { type: [kind], minItems: 2 }),
      ...take(samples.varied(form, direction, kind), MAX_TRIED),
    ])
    .filter(
      (value) => satisfies(form, value, direction) && textOf(sent, value) !== textOf(both[otherAge(sender)], value),
    );
  if (values.length === 0) return;
  yield {
    level: "unsure",
    code: "style-changed",
    statement: `${name} is now written ${styleOf(now)}, and was written ${styleOf(old)}.`,
    consequence: "What is written the old way may be read as another value, or not at all.",
    position: inNew(now, old.style === now.style ? "explode" : "style"),
    ...(calls && prove(() => values)),
  };
}

/** The schema of an item, where one value has become a list that may have one item. Both are written alike. */
function itemInPlaceOf(both: Record<Age, Parameter>, versions: Versions): Schema | undefined {
  if (both.old.mediaType !== undefined || both.new.mediaType !== undefined) return undefined;
  const [old, now] = [formOf(both.old.schema, versions.old.context), formOf(both.new.schema, versions.new.context)];
  const isSingle = old.kinds.every((kind) => kind !== "array" && kind !== "object");
  const isList = now.kinds.includes("array") && now.kinds.every((kind) => kind === "array" || kind === "null");
  const { minItems, maxItems } = now.array;
  const isPlain = now.assertions.every((keyword) => LIST_KEYWORDS.includes(keyword)) && minItems <= 1 && maxItems >= 1;
  if (!isSingle || !isList || !isPlain) return undefined;
  const items = now.sources.flatMap((source) => source.items ?? []);
  return items.length === 1 ? items[0] : { allOf: items };
}

function mayHaveDelimiter({ schema }: Parameter, { context }: Version): boolean {
  const { kinds, values } = formOf(schema, context);
  return kinds.includes("string") && (values?.some((value) => /[,|\s]/.test(String(value))) ?? true);
}

function styleOf({ mediaType, style, explode }: Parameter): string {
  return mediaType ? `as ${mediaType}` : `in the style ${style} ${explode ? "with" : "without"} explode`;
}
