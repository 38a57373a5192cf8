import type { Json } from "../document.js";
import { fragmentOf, pointerOf } from "../json-pointer.js";
import { entriesOf, isContainer, isObject, own, type RawObject, setOwn, type Version } from "../raw.js";
import type { Link, References } from "../references/references.js";
import type { Target } from "../references/scopes.js";
import { type Components, placeOf } from "../schemas/components.js";
import { hide, Pieces } from "./pieces.js";

export interface BundleParts {
  entry: Target;
  version: Version;
  references: References;
  components: Components;
  /** The path items and operations that filters left out; undefined without filters. */
  leftOut: ReadonlySet<unknown> | undefined;
  /** The schemas that are in use, some of which no reference leads to: the children of a parent. */
  usedSchemas: ReadonlySet<unknown>;
}

const SECTIONS = [
  "schemas",
  "responses",
  "parameters",
  "examples",
  "requestBodies",
  "headers",
  "links",
  "callbacks",
  "pathItems",
  "mediaTypes",
];

/** The description in one file, in the version that it was written in. */
export async function bundle(parts: BundleParts): Promise<Json> {
  const pieces = new Pieces();
  const document = await pieces.join(new Bundler(parts, pieces).run());
  if (parts.leftOut && Array.isArray(document["tags"])) setOwn(document, "tags", usedTags(document));
  return document as Json;
}

/**
 * Does what swagger-parser's bundling would get wrong: it knows no `$id`, no discriminator's mapping and no filter, and
 * would leave a schema without its name. So schemas become components here, and all else is left to it as pieces.
 */
class Bundler {
  readonly #parts: BundleParts;
  readonly #pieces: Pieces;
  readonly #schemaSection: string[];
  /** Where in the bundle each schema is, by its place in the files. */
  readonly #homes = new Map<string, readonly string[]>();
  readonly #names: Set<string>;
  readonly #waiting: { path: readonly string[]; value: unknown }[] = [];
  readonly #placed = new Set<string>();

  constructor(parts: BundleParts, pieces: Pieces) {
    this.#parts = parts;
    this.#pieces = pieces;
    this.#schemaSection = parts.version === 2 ? ["definitions"] : ["components", "schemas"];
    this.#names = new Set(parts.components.all.map(({ name }) => name));
  }

  run(): RawObject {
    const { entry, components, references, leftOut, usedSchemas } = this.#parts;
    const result = this.#copy(entry.value, []) as RawObject;
    for (const target of [...components.all.map((component) => component.target), ...references.possibleChildren]) {
      const isComponent = components.identify(target).isComponent;
      if (usedSchemas.has(target.value) || (isComponent && !leftOut)) this.#schemaHome(target);
    }
    for (const { path, value } of this.#waiting) {
      const holder = path.slice(0, -1).reduce((outer, key) => {
        if (!isObject(own(outer, key))) setOwn(outer, key, {});
        return outer[key] as RawObject;
      }, result);
      setOwn(holder, hide(path.at(-1)!), this.#copy(value, path));
    }
    return result;
  }

  #copy(value: unknown, path: readonly string[]): unknown {
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) return value.map((item, index) => this.#copy(item, [...path, String(index)]));
    const { references, leftOut } = this.#parts;
    const copy: Record<string, unknown> = {};
    const isHeldBack = this.#isFilledOnDemand(path);
    for (const [key, member] of Object.entries(value)) {
      const link = key === "$ref" || !key.startsWith("$") ? references.linkAt(value, key) : undefined;
      if (link && "value" in link.outcome) {
        const { outcome: target, kind } = link;
        const home = this.#homeOf(link, target);
        const content = (): unknown => this.#copy(target.value, path);
        // The specification allows no reference to these, so each use gets a copy.
        const isShared = kind !== undefined && !["pathItem", "operation", "text"].includes(kind);
        if (home) setOwn(copy, hide(key), fragmentOf(home));
        else if (this.#holdsSchemas(path))
          Object.assign(copy, { ...Object(this.#copy(references.peek(target.value), path)), ...copy });
        else copy["$ref"] = this.#pieces.add(placeOf(target), isShared, content);
      } else if (!isHeldBack && !(isContainer(member) && leftOut?.has(member)) && !this.#isBase(value, key)) {
        setOwn(copy, hide(key), this.#copy(member, [...path, key]));
      }
    }
    return copy;
  }

  /** Every reference becomes a pointer from the root, which an `$id` would change the meaning of. */
  #isBase(node: RawObject, key: string): boolean {
    return (
      key === "$id" && typeof node[key] === "string" && this.#parts.references.scopes.ofNode(node)?.top.value === node
    );
  }

  /** Schemas are added to these, so they cannot be left as a reference. */
  #holdsSchemas(path: readonly string[]): boolean {
    return path.every((key, index) => key === this.#schemaSection[index]) || this.#isFilledOnDemand(path);
  }

  #isFilledOnDemand(path: readonly string[]): boolean {
    if (path.length !== this.#schemaSection.length) return false;
    if (path.every((key, index) => key === this.#schemaSection[index])) return true;
    return this.#parts.leftOut !== undefined && this.#isSection(path);
  }

  #isSection([first = "", second = ""]: readonly string[]): boolean {
    if (this.#parts.version === 2) return ["definitions", "parameters", "responses"].includes(first);
    return first === "components" && SECTIONS.includes(second);
  }

  /** Undefined if the target is left to swagger-parser. */
  #homeOf({ kind }: Link, target: Target): readonly string[] | undefined {
    const { entry, leftOut, components } = this.#parts;
    const known = this.#homes.get(placeOf(target));
    if (known) return known;
    if (kind === "schema" && components.identify(target).isComponent) return this.#schemaHome(target);
    if (target.source === entry.source) {
      const component = target.path.slice(0, this.#schemaSection.length + 1);
      const isInComponent = this.#isSection(component) && component.length > this.#schemaSection.length;
      if (isInComponent && (leftOut || this.#isFilledOnDemand(component.slice(0, -1)))) {
        this.#place(component, component.reduce(own, entry.value));
      }
      if (isInComponent || !leftOut) return target.path;
    }
    return kind === "schema" ? this.#schemaHome(target) : undefined;
  }

  #schemaHome(referred: Target): readonly string[] {
    const { name, isComponent, target } = this.#parts.components.identify(referred);
    let home = this.#homes.get(placeOf(target));
    if (home) return home;
    const wanted = isComponent ? name : name.replace(/[^\w.-]+/g, "_");
    let free = wanted;
    for (let count = 2; !isComponent && this.#names.has(free); count++) free = `${wanted}_${count}`;
    this.#names.add(free);
    home = [...this.#schemaSection, free];
    this.#homes.set(placeOf(target), home);
    this.#place(home, target.value);
    return home;
  }

  #place(path: readonly string[], value: unknown): void {
    if (this.#placed.has(pointerOf(path))) return;
    this.#placed.add(pointerOf(path));
    this.#waiting.push({ path, value });
  }
}

/** The declared tags that a remaining operation has, and their parents. */
function usedTags(document: RawObject): unknown[] {
  const declared = document["tags"] as unknown[];
  const items = [document["paths"], document["webhooks"], own(document["components"], "pathItems")].flatMap(entriesOf);
  const operations = items.flatMap(([, item]) => [...entriesOf(item), ...entriesOf(own(item, "additionalOperations"))]);
  const names = new Set<unknown>(operations.flatMap(([, operation]) => own(operation, "tags") ?? []));
  for (const name of names)
    names.add(
      own(
        declared.find((tag) => own(tag, "name") === name),
        "parent",
      ) ?? name,
    );
  return declared.filter((tag) => names.has(own(tag, "name")));
}
