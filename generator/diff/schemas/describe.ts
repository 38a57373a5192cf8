/** Names and places a difference: by the named schema that has changed, or else by the way from the body or parameter. */
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { memoise } from "../../schema/memoise.js";
import type { Finding, Version } from "../finding.js";
import { byAge, type Comparer, type Difference, type Topic, type Trail } from "./pair.js";
import { discriminatorChanged } from "./unions.js";

/** What a schema describes: `The query parameter "limit"`, and its object in the new description. */
export interface Root {
  subject: string;
  holder: object;
  /** Whether `subject` is the name of a schema. */
  isNamed?: boolean;
}

interface Place {
  node: SchemaObject;
  key?: string;
}

export const definitionNamesOf: (version: Version) => ReadonlySet<string> = memoise(
  (version: Version) => new Set(ownersOf(version).values()),
);

/** The named schema that each schema object is, or is a member of. */
const ownersOf = memoise(({ description }: Version): ReadonlyMap<Schema, string> => {
  const owners = new Map<Schema, string>();
  for (const { name, schema } of description.definitions.values()) {
    const parts = [schema];
    for (const part of parts) {
      if (typeof part === "boolean") continue;
      if (!owners.has(part)) owners.set(part, name);
      parts.push(...(part.allOf ?? []), ...(part.anyOf ?? []), ...(part.oneOf ?? []));
      parts.push(...[part.then ?? [], part.else ?? []].flat());
    }
  }
  return owners;
});

const SYNONYMS: Partial<Record<keyof SchemaObject, (keyof SchemaObject)[]>> = {
  enum: ["const", "oneOf", "anyOf"],
  minimum: ["exclusiveMinimum"],
  maximum: ["exclusiveMaximum"],
  additionalProperties: ["unevaluatedProperties"],
};

/** The schema object that says it, if any does. */
function sourceOf({ sources }: Form, { keyword, property }: Topic): Place | undefined {
  const says = (source: SchemaObject, key: keyof SchemaObject): boolean => {
    if (property === undefined || source[key] === undefined) return source[key] !== undefined;
    return key === "required" ? source.required!.includes(property) : Object.hasOwn(source.properties!, property);
  };
  const keys = [
    keyword,
    ...(property === undefined ? (SYNONYMS[keyword] ?? []) : (["properties", "required"] as const)),
  ];
  for (const key of keys) {
    const node = sources.findLast((source) => says(source, key));
    if (node) return { node, key };
  }
  return undefined;
}

export function describe(
  difference: Difference,
  trail: Trail,
  root: Root,
  comparer: Comparer,
): Pick<Finding, "code" | "statement" | "item" | "position"> {
  const cause = causeOf(difference, trail, comparer);
  if (cause) return describe(...cause, root, comparer);

  const [old, now] = byAge(comparer, comparer.sending, comparer.taking);
  let path = "";
  let position: Place | undefined;
  let owner: string | undefined;

  for (const [{ pair }, topic] of topicsOf(difference, trail)) {
    const [before, after] = byAge(comparer, pair.sent, pair.taken);
    const place =
      sourceOf(after, topic) ?? successorOf(ownersOf(old).get(sourceOf(before, topic)?.node ?? true), after, now);
    const name = place && ownersOf(now).get(place.node);
    path = topic.label + path;
    // A named schema that has taken the place of another has not changed. What refers to it has.
    if (
      name !== undefined &&
      definitionNamesOf(old).has(name) &&
      !before.sources.some((source) => ownersOf(old).get(source) === name)
    ) {
      position = undefined;
      continue;
    }
    const member = place?.key === "properties" ? place.node.properties![topic.property ?? ""] : undefined;
    position ??= typeof member === "object" ? { node: member } : place;
    if ((owner = name) !== undefined) break;
  }

  if (root.isNamed) owner ??= root.subject;
  const subject =
    owner !== undefined ? owner + path : path ? `${root.subject}, at ${path.replace(/^\./, "")},` : root.subject;
  const statement = `${subject} ${difference.fact}.`;
  return {
    code: difference.code,
    statement,
    item: difference.item,
    position: { version: "new", node: root.holder, ...position, around: root.holder },
  };
}

/** When a discriminator gets another name, its property changes in every branch. That is told as the one change. */
function causeOf(difference: Difference, trail: Trail, comparer: Comparer): [Difference, Trail] | undefined {
  let { property } = difference;
  for (let outer: Trail | undefined = trail; outer; outer = outer.from?.trail) {
    const cause = property === undefined ? undefined : discriminatorChanged(outer.pair, comparer);
    if (cause?.names.includes(property!)) return [cause, outer];
    // An edge without a step stays with the same value.
    const step = outer.from?.edge.step;
    if (step && (property !== undefined || step.property === undefined)) return undefined;
    property ??= step?.property;
  }
  return undefined;
}

/** The difference itself, and then each step back to the whole value. */
function* topicsOf(difference: Difference, trail: Trail): Iterable<[Trail, Topic & { label: string }]> {
  yield [trail, { ...difference, label: difference.property === undefined ? "" : `.${difference.property}` }];
  for (let { from } = trail; from; from = from.trail.from) if (from.edge.step) yield [from.trail, from.edge.step];
}

/** For what is no longer said: the schema object in the place of the one that said it, which belonged to `owner`. */
function successorOf(owner: string | undefined, { sources }: Form, now: Version): Place | undefined {
  const telling = sources.filter((source) => source.$ref === undefined && !source.allOf);
  const node = telling.findLast((source) => ownersOf(now).get(source) === owner) ?? telling.at(-1) ?? sources.at(-1);
  return node && { node };
}
