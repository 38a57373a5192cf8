/** The words for what changed in a schema. Both directions of a comparison find the same ones, so it is told once. */
import type { Json, SchemaObject } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { byAge, type Comparer, type Difference, type Pair } from "./pair.js";

const MAX_LISTED = 5;
const MAX_QUOTED = 80;

export function quoted(value: Json): string {
  const text = Array.from(JSON.stringify(value));
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED).join("")}...` : text.join("");
}

export function listed(words: readonly string[], last: "and" | "or" = "and"): string {
  if (words.length > MAX_LISTED)
    return `${words.slice(0, MAX_LISTED).join(", ")} ${last} ${words.length - MAX_LISTED} more`;
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}` : words.join("");
}

/** Follows a subject. Undefined stands for a keyword that is not there. */
export function changed(what: string, old: string | undefined, now: string | undefined): string {
  if (old === undefined) return `now has ${what} ${now}`;
  return now === undefined ? `no longer has ${what} ${old}` : `has ${what} ${now} in place of ${old}`;
}

export function deprecation({ deprecated }: { deprecated: boolean }): string {
  return `is ${deprecated ? "now" : "no longer"} deprecated`;
}

export function keywordChanged(
  comparer: Comparer,
  { sent, taken }: Pair,
  keyword: keyof SchemaObject,
  textOf: (form: Form) => string | number | undefined,
): Difference {
  const [old, now] = byAge(comparer, textOf(sent)?.toString(), textOf(taken)?.toString());
  return { code: "constraint-changed", keyword, fact: changed(keyword, old, now) };
}

export function typeChanged(comparer: Comparer, { sent, taken }: Pair): Difference {
  const [old, now] = byAge(comparer, sent, taken);
  const [before, after] = [typesOf(old), typesOf(now)];
  const isOnlyNull = before.filter((type) => type !== "null").join() === after.filter((type) => type !== "null").join();
  const text = (types: string[]): string =>
    types.length === 0 ? "nothing" : types.length === 6 ? "anything" : types.join(" or ");
  const fact = isOnlyNull
    ? `${after.includes("null") ? "may now" : "may no longer"} be null`
    : `is now ${text(after)}, and was ${text(before)}`;
  return { code: "type-changed", keyword: "type", fact };
}

function typesOf(form: Form): string[] {
  return form.kinds.map((kind) => (kind === "number" && form.number.isInteger ? "integer" : kind));
}

/** For what the sending side has and the taking side lacks. */
export function allows({ sender }: Comparer, what: string): string {
  return `${sender === "old" ? "no longer allows" : "now allows"} ${what}`;
}

/** For a rule that the taking side has and the sending side lacks. */
export function demands({ sender }: Comparer, rule: string): string {
  return `${sender === "old" ? "now" : "no longer"} ${rule}`;
}

/** For a keyword whose schemas are not put into words. */
export function ruleChanged(comparer: Comparer, keyword: keyof SchemaObject, isInBoth: boolean): Difference {
  const fact = isInBoth ? `has a different ${keyword}` : demands(comparer, `has the keyword ${keyword}`);
  return { code: "constraint-changed", keyword, fact };
}
