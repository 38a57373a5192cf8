import type { Finding } from "../../diagnostics/diagnostic.js";
import type { Definition, Schema, SchemaObject } from "../document.js";
import type { SourceFile } from "../files/source-file.js";
import { pointerOf } from "../json-pointer.js";
import { entriesOf, isContainer, isObject, own, type RawObject, setOwn, shown, textOf, type Version } from "../raw.js";
import type { Link, References } from "../references/references.js";
import { childOf } from "../references/resolver.js";
import type { Target } from "../references/scopes.js";
import type { SourceReporter } from "../source-reporter.js";
import { wrongTypeMessage } from "../structure/checks.js";
import { type Components, placeOf } from "./components.js";
import { type Bindings, DYNAMIC_KEYWORDS, DynamicScope, NO_BINDINGS } from "./dynamic-scope.js";
import { readKeywords } from "./read-keywords.js";
import { malformed, type KeywordContext } from "./keyword-context.js";
import { Interner } from "./interner.js";

/** A discriminator as its author wrote it, with the ids of the definitions that it names. */
export interface WrittenDiscriminator {
  propertyName: string;
  mapping: [value: string, id: string][];
  defaultId?: string | undefined;
}

/** A fault that stops generation only if its schema is in use. */
export type Fault = Finding | Link;

/** All the schemas of a description, while they can still be changed. */
export interface SchemaSet {
  definitions: Map<string, Definition>;
  /** The schemas that operations hold. */
  roots: Schema[];
  discriminators: Map<SchemaObject, WrittenDiscriminator>;
  /** Every schema that has a `oneOf`. */
  oneOfs: SchemaObject[];
  /** By the id of the definition that has them; undefined for the roots. */
  faults: Map<string | undefined, Fault[]>;
  /** What each definition was read from. */
  nodes: Map<string, unknown>;
  /** The longest chain of references that is allowed. */
  depthLimit: number;
}

export interface SchemaSetting {
  version: Version;
  references: References;
  components: Components;
  reporter: SourceReporter;
  sources: readonly SourceFile[];
  keepsRepeats: boolean | undefined;
  depthLimit: number;
}

const MAX_SPECIALISED = 10_000;

/** Reads schemas of any dialect into the one of document.ts. */
export class SchemaReader implements KeywordContext {
  readonly version: Version;
  isShared = false;
  readonly #set: SchemaSet;
  readonly #setting: SchemaSetting;
  readonly #dynamic: DynamicScope;
  readonly #interner: Interner;
  readonly #unread: { definition: Definition; target: Target; bindings: Bindings }[] = [];
  readonly #following = new Set<object>();
  readonly #openMaps = new Set<object>();
  #bindings = NO_BINDINGS;
  #owner: string | undefined;
  #specialised = 0;
  #rounded: Map<number, string> | undefined;

  constructor(setting: SchemaSetting) {
    this.version = setting.version;
    this.#setting = setting;
    this.#set = {
      definitions: new Map(),
      roots: [],
      discriminators: new Map(),
      oneOfs: [],
      faults: new Map(),
      nodes: new Map(),
      depthLimit: setting.depthLimit,
    };
    this.#dynamic = new DynamicScope(setting.references);
    this.#interner = new Interner(setting.reporter);
  }

  /** The schema at `holder[key]` of a parameter, body or response. */
  root(holder: RawObject, key: string): Schema {
    const value = holder[key];
    if (value !== null && !isSchema(value)) {
      this.error({
        code: "invalid-schema",
        message: wrongTypeMessage("a schema", value, holder, key),
        node: holder,
        key,
      });
    }
    return this.rootOf(this.subschema(holder, key) ?? true);
  }

  /** Counts a schema as in use. */
  rootOf(schema: Schema): Schema {
    this.#set.roots.push(schema);
    return schema;
  }

  /** Reads every component, and whatever has been referred to. */
  finish(): SchemaSet {
    const { components, references, reporter } = this.#setting;
    for (const { target } of components.all) this.#define(target, NO_BINDINGS);
    for (const target of references.possibleChildren) this.#define(target, NO_BINDINGS);
    // Reading a definition adds to the list, so a long chain of references takes no stack.
    for (const { definition, target, bindings } of this.#unread) {
      this.#owner = definition.id;
      this.#bindings = bindings;
      if (isSchema(target.value)) {
        definition.schema = this.read(target.value);
      } else {
        const message = `${shown(definition.name)} should be a schema, but is ${shown(target.value)}.`;
        this.error({ code: "invalid-schema", message, node: definition });
      }
      const holder = target.path.slice(0, -1).reduce(own, references.scopes.ofFile(target.source).top.value);
      if (isObject(target.value)) reporter.derive(definition, target.value);
      else if (isContainer(holder)) reporter.deriveAt(definition, { node: holder, key: target.path.at(-1) });
    }
    return this.#set;
  }

  read(node: RawObject | boolean, isMember: boolean = false): Schema {
    if (typeof node === "boolean") return node;
    const { references, reporter } = this.#setting;
    const outer = this.#bindings;
    if (references.hasDynamic) this.#bindings = this.#dynamic.enter(node, outer);
    const target = this.#targetAt(node, "$ref");
    const isOuterShared = this.isShared;
    const isShared = isMember && node["discriminator"] === undefined && !this.#setting.keepsRepeats;
    this.isShared = isShared;
    const schema = readKeywords(node, target?.value, this);
    this.isShared = isOuterShared;
    if (target) schema.$ref = this.#define(target, this.#bindings);
    if (references.hasDynamic) this.#readDynamicReferences(schema, node);
    if (node["discriminator"] !== undefined) this.#readDiscriminator(schema, node);
    if (schema.oneOf) this.#set.oneOfs.push(schema);
    this.#bindings = outer;
    return isShared ? this.#interner.intern(schema, node) : reporter.derive(schema, node);
  }

  subschema(holder: object, key: string, isMember?: boolean): Schema | undefined {
    const value = (holder as RawObject)[key];
    if (isSchema(value)) return this.read(value, isMember);
    const message = `${wrongTypeMessage("a schema", value, holder, key)} It is not enforced.`;
    this.warn({ code: "invalid-schema", message, node: holder, key });
    return undefined;
  }

  isReference(map: RawObject): boolean {
    return map["$ref"] !== undefined && this.#setting.references.linkAt(map, "$ref") !== undefined;
  }

  referredMembers(map: RawObject): Record<string, Schema> | undefined {
    const target = this.isReference(map) ? this.#targetAt(map, "$ref") : undefined;
    if (!target) return undefined;
    const { value } = target;
    if (!isObject(value) || this.#following.has(map)) {
      const fault = isObject(value)
        ? "leads back to itself"
        : `should lead to properties, but leads to ${shown(value)}`;
      this.error({ code: "invalid-schema", message: `This reference ${fault}.`, node: map, key: "$ref" });
      return undefined;
    }
    this.#following.add(map);
    const members = this.referredMembers(value) ?? {};
    this.#following.delete(map);
    // Properties that contain themselves need a name to refer to.
    const isWithinItself = this.#openMaps.has(value);
    this.#openMaps.add(value);
    for (const name in value) {
      if (name === "$ref" && this.isReference(value)) continue;
      const member = isWithinItself
        ? { $ref: this.#define(childOf(target, name), this.#bindings) }
        : this.subschema(value, name, true);
      setOwn(members, name, member ?? true);
    }
    if (!isWithinItself) this.#openMaps.delete(value);
    return members;
  }

  warn(finding: Finding): void {
    this.#setting.reporter.warn(finding);
  }

  error(fault: Fault): void {
    addFault(this.#set, this.#owner, fault);
  }

  writtenAs(value: number): string | undefined {
    this.#rounded ??= new Map(
      this.#setting.sources
        .flatMap(({ text }) => text.match(/(?<![\w.])\d{16,300}(?![\w.])/g) ?? [])
        .filter((digits) => BigInt(digits) !== BigInt(Number(digits)))
        .map((digits) => [Number(digits), digits]),
    );
    const digits = this.#rounded.get(Math.abs(value));
    return digits && (value < 0 ? `-${digits}` : digits);
  }

  #targetAt(node: RawObject, key: string): Target | undefined {
    if (node[key] === undefined) return undefined;
    const link = this.#setting.references.linkAt(node, key);
    if (link && "value" in link.outcome && (isSchema(link.outcome.value) || link.outcome.path.length > 0))
      return link.outcome;
    if (link && "code" in link.outcome) this.error(link);
    else if (link)
      this.error({ code: "invalid-schema", message: `The file ${shown(node[key])} holds no schema.`, node, key });
    else {
      const hint = node[key] === null ? "In YAML, # starts a comment: put the reference in quotes." : undefined;
      this.error({ code: "invalid-schema", message: wrongTypeMessage("text", node[key], node, key), hint, node, key });
    }
    return undefined;
  }

  #readDynamicReferences(schema: SchemaObject, node: RawObject): void {
    for (const key of DYNAMIC_KEYWORDS) {
      const initial = this.#targetAt(node, key);
      if (!initial) continue;
      const $ref = this.#define(this.#dynamic.resolve(node, key, initial, this.#bindings), this.#bindings);
      if (schema.$ref === undefined) schema.$ref = $ref;
      else (schema.allOf ??= []).push({ $ref });
    }
  }

  #readDiscriminator(schema: SchemaObject, node: RawObject): void {
    const written = node["discriminator"];
    // Swagger 2.0 gives only the name.
    const propertyName = textOf(written) ?? textOf(own(written, "propertyName"));
    if (propertyName === undefined) return malformed("an object with a propertyName", node, "discriminator", this);
    const idAt = (holder: unknown, key: string): string | undefined => {
      const target = isObject(holder) ? this.#setting.references.targetAt(holder, key) : undefined;
      return target && this.#define(target, this.#bindings);
    };
    const mapping = entriesOf(own(written, "mapping")).flatMap(([value]): [string, string][] => {
      const id = idAt(own(written, "mapping"), value);
      return id === undefined ? [] : [[value, id]];
    });
    this.#set.discriminators.set(schema, { propertyName, mapping, defaultId: idAt(written, "defaultMapping") });
  }

  #define(referred: Target, outer: Bindings): string {
    const { components } = this.#setting;
    const { target, ...identity } = components.identify(referred);
    const bindings = this.#dynamic.relevantTo(target, outer);
    for (const [anchor, { top }] of bindings) {
      identity.id += ` ${JSON.stringify([anchor, placeOf(top)])}`;
      identity.name += ` for ${components.identify(top).name}`;
      identity.isComponent = false;
    }
    if (this.#set.definitions.has(identity.id)) return identity.id;
    const definition: Definition = {
      ...identity,
      origin: `${target.source.url}#${pointerOf(target.path)}`,
      schema: true,
    };
    this.#set.definitions.set(identity.id, definition);
    this.#set.nodes.set(identity.id, target.value);
    if (bindings.size > 0 && ++this.#specialised > MAX_SPECIALISED) {
      const message = `Dynamic references give the schemas more than ${MAX_SPECIALISED} different meanings.`;
      addFault(this.#set, undefined, { code: "too-large", message, node: Object(target.value) });
    } else {
      this.#unread.push({ definition, target, bindings });
    }
    return identity.id;
  }
}

export function addFault({ faults }: SchemaSet, owner: string | undefined, fault: Fault): void {
  if (faults.has(owner)) faults.get(owner)!.push(fault);
  else faults.set(owner, [fault]);
}

function isSchema(value: unknown): value is RawObject | boolean {
  return typeof value === "boolean" || isObject(value);
}
