import type { SourceFile } from "../files/source-file.js";
import { pointerOf } from "../json-pointer.js";
import { entriesOf, isContainer, isExtension, isObject, own, type RawObject, type Version } from "../raw.js";
import { References } from "../references/references.js";
import { childOf, type Resolution, type Resolver } from "../references/resolver.js";
import type { Target } from "../references/scopes.js";
import { rawSubschemas } from "../schemas/subschemas.js";
import type { SourceReporter } from "../source-reporter.js";
import { restoreKeyword, restoreText } from "./as-written.js";
import { ShapeChecks } from "./checks.js";
import { type Field, indexOf, type ObjectKind, mapOf, one } from "./shape.js";
import { OPENAPI_SHAPES } from "./openapi-shapes.js";
import { SWAGGER_SHAPES } from "./swagger-shapes.js";

interface PendingReference {
  node: RawObject;
  key: string;
  source: SourceFile;
  field: Field;
  /** A discriminator may give a component's name in place of a reference. */
  mayBeName?: true;
}

const SCHEMA = one("schema");
const SCHEMA_SECTIONS = [["components", "schemas"], ["definitions"]];

/**
 * Walks the description by the specification's grammar, so that a `$ref` in an example stays data. On the way it reads
 * every file that is referred to, resolves every reference, and warns of what is out of shape.
 */
export function survey(
  entry: Target,
  version: Version,
  resolver: Resolver,
  reporter: SourceReporter,
): Promise<References> {
  return new Survey(entry, version, resolver, reporter).run();
}

class Survey {
  readonly #entry: Target;
  readonly #shapes: typeof OPENAPI_SHAPES;
  readonly #resolver: Resolver;
  readonly #reporter: SourceReporter;
  readonly #checks: ShapeChecks;
  readonly #references: References;
  /** The objects that have been visited, by the kind that each was read as: one object may be referred to as several. */
  readonly #visited = new Map<string, Set<unknown>>();
  readonly #referring = new Set<object>();
  readonly #parameterLists: (readonly unknown[])[] = [];
  #pending: PendingReference[] = [];

  constructor(entry: Target, version: Version, resolver: Resolver, reporter: SourceReporter) {
    this.#entry = entry;
    this.#shapes = version === 2 ? SWAGGER_SHAPES : OPENAPI_SHAPES;
    this.#resolver = resolver;
    this.#reporter = reporter;
    this.#checks = new ShapeChecks(version, reporter);
    this.#references = new References(resolver.scopes, reporter);
  }

  async run(): Promise<References> {
    this.#object(this.#entry.value as RawObject, "document", this.#entry.source);
    while (this.#pending.length > 0) {
      const waiting: PendingReference[] = [];
      const urls: string[] = [];
      // Visiting a target adds to the list that is being read.
      for (const pending of this.#pending) {
        const resolution = this.#resolve(pending);
        if ("url" in resolution) {
          waiting.push(pending);
          urls.push(resolution.url);
          continue;
        }
        const { node, key, field } = pending;
        this.#references.add({ node, key, kind: field.in ? undefined : (field.is as ObjectKind), outcome: resolution });
        if ("value" in resolution) this.#target(resolution, pending);
      }
      this.#pending = waiting;
      await this.#resolver.read(urls);
    }
    for (const list of this.#parameterLists) {
      const parameters = list.map((value) => this.#references.follow(value, "warning"));
      this.#checks.parameterList(parameters, list);
    }
    this.#references.followed.clear();
    return this.#references;
  }

  #resolve({ node, key, source, mayBeName }: PendingReference): Resolution {
    const reference = node[key] as string;
    if (key === "$recursiveRef" && !mayBeName) {
      return (this.#resolver.scopes.ofNode(node) ?? this.#resolver.scopes.ofFile(source)).top;
    }
    for (const file of mayBeName && !/[#/]/.test(reference) ? [source, this.#entry.source] : []) {
      for (const section of SCHEMA_SECTIONS) {
        const pointer = pointerOf([...section, reference]).replaceAll("%", "%25");
        const component = this.#resolver.resolve(`#${pointer}`, {}, file);
        if (!("code" in component)) return component;
      }
    }
    return this.#resolver.resolve(reference, node, source);
  }

  #target(target: Target, { node, key, field }: PendingReference): void {
    if (this.#isNew(target.value, field.in ? `${field.is} ${field.in}` : field.is)) {
      this.#value(target.value, field, target.source, node, key);
    }
    if (field.is === "schema" && target.source !== this.#entry.source) this.#findChildren(target);
  }

  /** A parent in another file does not name its children, so the schemas beside it that extend anything are read. */
  #findChildren({ value, source, path }: Target): void {
    if (!own(value, "discriminator") || (own(value, "oneOf") ?? own(value, "anyOf")) || path.length === 0) return;
    const section = path.slice(0, -1).reduce(childOf, this.#resolver.scopes.ofFile(source).top);
    if (!this.#isNew(section.value, "children")) return;
    for (const [name, sibling] of entriesOf(section.value)) {
      if (!Array.isArray(own(sibling, "allOf"))) continue;
      this.#references.possibleChildren.push(childOf(section, name));
      this.#schema(sibling, source);
    }
  }

  #isNew(value: unknown, reading: string): boolean {
    if (!isContainer(value)) return true;
    const visited = this.#visited.get(reading);
    if (visited?.has(value)) return false;
    if (visited) visited.add(value);
    else this.#visited.set(reading, new Set([value]));
    return true;
  }

  /** `holder` and `key` say where a fault in the value itself is shown. */
  #value(value: unknown, field: Field, source: SourceFile, holder: object, key: string): void {
    if (field.in) this.#several(value, field, source, holder, key);
    else if (field.is === "schema") this.#schema(value, source);
    else if (field.is === "text" || field.is === "flag") this.#scalar(value, field, source, holder, key);
    else if (field.is === "data") return;
    else if (isObject(value)) this.#object(value, field.is, source);
    else this.#checks.wrongType("an object", value, holder, key);
  }

  #scalar(value: unknown, field: Field, source: SourceFile, holder: object, key: string): void {
    const text = field.is === "text" && source.isYaml ? restoreText(holder, key, this.#reporter) : undefined;
    this.#checks.scalar(text ?? value, field, holder, key);
  }

  #several(value: unknown, field: Field, source: SourceFile, holder: object, key: string): void {
    if (isObject(value) && typeof value["$ref"] === "string") {
      this.#misplacedReference(value);
      this.#refer({ node: value, key: "$ref", source, field });
    } else if (field.in === "list" ? !Array.isArray(value) : !isObject(value)) {
      this.#checks.wrongType(field.in === "list" ? "a list" : "an object", value, holder, key);
      return;
    }
    if (field.is === "parameter" && Array.isArray(value)) this.#parameterLists.push(value);
    const each = one(field.is);
    const members = value as RawObject;
    for (const name in members) {
      const member = members[name];
      if ((name === "$ref" && typeof member === "string") || (field.is === "schema" && !this.#isNew(member, "schema")))
        continue;
      this.#value(member, each, source, members, name);
    }
  }

  #object(node: RawObject, kind: Exclude<ObjectKind, "schema">, source: SourceFile): void {
    const shape = this.#shapes[kind];
    const { fields } = indexOf(shape);
    const isReference = typeof node["$ref"] === "string";
    if (isReference) {
      if (!shape.mayBeReference) this.#misplacedReference(node);
      this.#refer({ node, key: "$ref", source, field: one(kind) });
    } else {
      this.#checks.object(node, kind, shape);
    }
    for (const key in node) {
      if (isReference && key === "$ref") continue;
      const field = fields.get(key) ?? (isExtension(key) ? undefined : shape.rest);
      if (field?.is === "data" && source.isYaml) restoreKeyword(node, key, this.#reporter);
      if (field) this.#value(node[key], field, source, node, key);
      // Swagger 2.0's way of giving a parameter's items is read in every version.
      else if (key === "items" && kind === "parameter") this.#schema(node[key], source);
    }
  }

  #schema(node: unknown, source: SourceFile): void {
    if (!isObject(node)) return;
    for (const key in node) {
      if (source.isYaml && typeof node[key] !== "string") restoreKeyword(node, key, this.#reporter);
      const value = node[key];
      if (typeof value === "string") {
        if (key !== "$ref" && key !== "$dynamicRef" && key !== "$recursiveRef") continue;
        this.#references.hasDynamic ||= key !== "$ref";
        this.#refer({ node, key, source, field: SCHEMA });
      } else if (key === "properties" && isReferenceText(own(value, "$ref"))) {
        this.#several(value, mapOf("schema"), source, node, key);
      } else if (key === "xml" && isObject(value)) {
        this.#object(value, "xml", source);
      } else if (key === "discriminator" && isObject(value)) {
        this.#discriminator(value, source);
      } else {
        for (const subschema of rawSubschemas(key, value)) this.#schema(subschema, source);
      }
    }
  }

  #discriminator(node: RawObject, source: SourceFile): void {
    this.#object(node, "discriminator", source);
    const refer = (holder: unknown, key: string): void => {
      if (!isObject(holder) || typeof holder[key] !== "string") return;
      this.#pending.push({ node: holder, key, source, field: SCHEMA, mayBeName: true });
    };
    if (this.#referring.has(node)) return;
    this.#referring.add(node);
    refer(node, "defaultMapping");
    for (const [value] of entriesOf(node["mapping"])) refer(node["mapping"], value);
  }

  #refer(pending: PendingReference): void {
    if (pending.key === "$ref") {
      if (this.#referring.has(pending.node)) return;
      this.#referring.add(pending.node);
    }
    this.#pending.push(pending);
  }

  #misplacedReference(node: RawObject): void {
    const message = "The specification allows no $ref here; it is followed anyway.";
    this.#reporter.warn({ code: "misplaced-reference", message, node, key: "$ref" });
  }
}

/** A property may be called $ref, and one that is described by a bare word such as "string" is no reference either. */
function isReferenceText(value: unknown): boolean {
  return typeof value === "string" && /[#/.]/.test(value);
}
