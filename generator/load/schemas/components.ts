import { percentDecoded, pointerOf } from "../json-pointer.js";
import { compareText, isObject, type Version } from "../raw.js";
import type { References } from "../references/references.js";
import { childOf } from "../references/resolver.js";
import type { Target } from "../references/scopes.js";

export interface SchemaIdentity {
  id: string;
  name: string;
  isComponent: boolean;
  target: Target;
}

/** Left out of a name that is made from a pointer, except as a name itself, as in `properties/content`. */
const STRUCTURE = new Set([
  "components",
  "schemas",
  "definitions",
  "$defs",
  "properties",
  "paths",
  "webhooks",
  "responses",
  "parameters",
  "requestBodies",
  "content",
  "schema",
  "allOf",
]);
const INTRODUCES_NAMES = new Set(["schemas", "definitions", "$defs", "properties"]);

export function placeOf({ source, path }: Target): string {
  return `${source.key}#${pointerOf(path)}`;
}

/** Gives each schema that is referred to its id and name. */
export class Components {
  /** The entry's own, in order of name. */
  readonly all: SchemaIdentity[] = [];
  readonly #byPlace = new Map<string, SchemaIdentity>();
  readonly #byTarget = new Map<Target, SchemaIdentity>();

  constructor(entry: Target, version: Version, references: References) {
    const steps = version === 2 ? ["definitions"] : ["components", "schemas"];
    const section = steps.reduce((target, key) => references.followTarget(childOf(target, key)), entry);
    const names = isObject(section.value) ? Object.keys(section.value).sort(compareText) : [];
    for (const name of names) {
      const target = childOf(section, name);
      const identity = { id: `#${pointerOf([...steps, name])}`, name, isComponent: true, target };
      this.all.push(identity);
      this.#byPlace.set(placeOf(target), identity);
    }
    for (const identity of this.all) this.#adopt(identity, references);
  }

  identify(target: Target): SchemaIdentity {
    let identity = this.#byTarget.get(target);
    if (!identity) {
      const id = placeOf(target);
      identity = this.#byPlace.get(id) ?? { id, name: nameOf(target), isComponent: false, target };
      this.#byTarget.set(target, identity);
    }
    return identity;
  }

  /** A component that only points into another file is that schema's name, not a second schema. */
  #adopt(identity: SchemaIdentity, references: References): void {
    for (;;) {
      const { value } = identity.target;
      const next = isObject(value) && Object.keys(value).length === 1 ? references.targetAt(value, "$ref") : undefined;
      if (!next || next.source.key === "" || this.#byPlace.has(placeOf(next))) return;
      identity.target = next;
      this.#byPlace.set(placeOf(next), identity);
    }
  }
}

export function nameOf({ source, path }: Target): string {
  const words: string[] = [];
  let isName = false;
  for (const [index, step] of path.entries()) {
    const isMediaType = path[index - 1] === "content" && step.includes("/");
    if (isName || !(STRUCTURE.has(step) || isMediaType)) words.push(step);
    isName = !isName && INTRODUCES_NAMES.has(step);
  }
  const startsWithName =
    words.length > 0 && !/^(properties|items|\w+Of|get|put|post|patch|delete|content)$/.test(path[0]!);
  return [...(startsWithName ? [] : [stemOf(source.key)]), ...words].join(" ").trim() || "Schema";
}

/** `schemas/pet.schema.json` and `schemas/pet/index.yaml` are both `pet`. */
function stemOf(key: string): string {
  const [file = "", folder] = key.replace(/\?.*/, "").split("/").map(percentDecoded).reverse();
  const stem = file.replace(/(\.schema)?\.(json|ya?ml)$/i, "");
  return /^_?(index|schema)$/i.test(stem) && folder && folder !== ".." ? folder : stem;
}
