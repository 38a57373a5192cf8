/** What `diff` cannot judge is compared as it is written. Where it differs, the change is unsure. */
import type { Json } from "../../load/document.js";
import { isContainer, isObject } from "../../load/raw.js";
import { matched } from "../lists.js";
import { changed, quoted } from "../schemas/wording.js";
import type { Written } from "./written.js";

export const NOT_JUDGED = "What that means for a client is not known.";

export interface Fact {
  /** As a message calls it. */
  name: string;
  /** The key that a report points to. */
  key: string;
  text: string;
  /** Whether `text` is fit to be shown. */
  isShown: boolean;
}

/** None for a value that is not there. No flag that is compared so is true by default. */
export function factOf(name: string, value: unknown, written: Written, key: string = name): Fact[] {
  if (value === undefined || value === false) return [];
  return [{ name, key, text: written.textOf(value), isShown: !isContainer(value) }];
}

/** The fields of these objects that the specification does not have. */
export function unknownFacts(nodes: readonly unknown[], written: Written, key?: string): Fact[] {
  return [...new Set(nodes)]
    .filter(isObject)
    .flatMap((node) =>
      written.skippedKeys(node, "unknown-field").flatMap((name) => factOf(name, written.at(node, name), written, key)),
    );
}

export interface FactChange {
  key: string;
  /** To follow a subject. */
  fact: string;
  isAdded: boolean;
}

export function changedFacts(before: readonly Fact[], after: readonly Fact[]): FactChange[] {
  return matched(before, after, ({ name }) => name).flatMap(([old, now]) => {
    if (old?.text === now?.text) return [];
    const { name, key } = (now ?? old)!;
    const shown = (one: Fact | undefined): string | undefined => one && quoted(JSON.parse(one.text) as Json);
    const fact = [old, now].every((one) => one?.isShown ?? true)
      ? changed(name, shown(old), shown(now))
      : old && now
        ? `has a change in ${name}`
        : `${now ? "now has" : "no longer has"} ${name}`;
    return { key, fact, isAdded: old === undefined };
  });
}
