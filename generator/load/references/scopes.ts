import type { SourceFile } from "../files/source-file.js";
import { isContainer, type RawObject } from "../raw.js";

/** A value that a reference can lead to, and its place. */
export interface Target {
  value: unknown;
  source: SourceFile;
  path: readonly string[];
}

/**
 * A file, a schema with an `$id`, or a schema that no other contains. The last is no resource in JSON Schema's sense,
 * but authors give each of their components the same `$dynamicAnchor` and mean them to be separate.
 */
export interface Scope {
  /** The URI against which references resolve. */
  base: string;
  top: Target;
  /** The scope that a bare fragment refers to, where that is not this one. */
  resource?: Scope;
  anchors: Map<string, Target>;
  dynamicAnchors: Map<string, Target>;
}

/** Draft 2019-09's `$recursiveAnchor` is a dynamic anchor without a name. */
export const RECURSIVE_ANCHOR = "";

export const IDENTIFYING_KEYWORD = /\$(?:id|anchor|dynamicAnchor|recursiveAnchor|recursiveRef)\b/;

const DATA_KEYS = new Set(["example", "examples", "default", "enum", "const"]);
const SCHEMA_MAPS = new Set(["properties", "patternProperties", "dependentSchemas", "$defs", "definitions", "schemas"]);
const OTHER_MAPS = new Set(["responses", "headers", "parameters", "requestBodies"]);

export function resolveUri(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#.*/, "") : undefined;
}

/** Knows each file's `$id`s and anchors, and the scope that each of its objects is in. */
export class Scopes {
  readonly #ofFile = new Map<SourceFile, Scope>();
  readonly #ofNode = new Map<object, Scope>();
  readonly #byUri = new Map<string, Scope[]>();

  /** `root` is the file's content after overlays. Most files name nothing, and are then not walked. */
  addFile(source: SourceFile, root: unknown, mayIdentify: boolean): void {
    const self = isContainer(root) && "openapi" in root ? root["$self"] : undefined;
    const base = (typeof self === "string" && resolveUri(self, source.url)) || source.url;
    const scope = newScope(base, { value: root, source, path: [] });
    this.#ofFile.set(source, scope);
    this.#name(source.url, scope);
    this.#name(base, scope);
    if (mayIdentify) this.#index(root, scope, [], false, false);
  }

  addAddress(url: string, source: SourceFile): void {
    this.#name(url, this.ofFile(source));
  }

  hasFile(source: SourceFile): boolean {
    return this.#ofFile.has(source);
  }

  ofFile(source: SourceFile): Scope {
    return this.#ofFile.get(source)!;
  }

  /** Undefined in a file that names nothing. */
  ofNode(node: object): Scope | undefined {
    return this.#ofNode.get(node);
  }

  /** Where two files claim one URI, each means its own. */
  named(uri: string, from: SourceFile): Scope | undefined {
    const scopes = this.#byUri.get(uri);
    return scopes?.find(({ top }) => top.source === from) ?? scopes?.[0];
  }

  #name(uri: string, scope: Scope): void {
    this.#byUri.set(uri, [...(this.#byUri.get(uri) ?? []), scope]);
  }

  #index(value: unknown, outer: Scope, path: string[], isMap: boolean, inSchema: boolean): void {
    if (!isContainer(value) || this.#ofNode.has(value)) return;
    const follows = !isMap && (path.at(-1) === "schema" || path.at(-1) === "itemSchema");
    const isOutermost = !inSchema && !isMap && (follows || path.at(-2) === "schemas");
    const scope = isMap ? outer : this.#enter(value, outer, path, isOutermost);
    this.#ofNode.set(value, scope);
    for (const key in value) {
      if (!isMap && DATA_KEYS.has(key)) continue;
      path.push(key);
      const holdsNames = !isMap && (SCHEMA_MAPS.has(key) || OTHER_MAPS.has(key));
      this.#index(value[key], scope, path, holdsNames, inSchema || isOutermost || scope !== outer);
      path.pop();
    }
  }

  #enter(node: RawObject, outer: Scope, path: readonly string[], isOutermost: boolean): Scope {
    const { $id, $anchor, $dynamicAnchor, $recursiveAnchor } = node;
    if (!isOutermost && ($id ?? $anchor ?? $dynamicAnchor ?? $recursiveAnchor) === undefined) return outer;
    const target = { value: node, source: outer.top.source, path: [...path] };
    // Before draft 2019-09, an anchor was written as an $id that is only a fragment.
    const oldAnchor = typeof $id === "string" && $id.startsWith("#") ? $id.slice(1) : undefined;
    const uri = typeof $id === "string" && oldAnchor === undefined ? resolveUri($id, outer.base) : undefined;
    let scope = outer;
    if (uri !== undefined) {
      if (path.length === 0) outer.base = uri;
      else scope = newScope(uri, target);
      this.#name(uri, scope);
    } else if (isOutermost) {
      scope = { ...newScope(outer.base, target), resource: outer.resource ?? outer };
    }
    for (const anchor of [$anchor, $dynamicAnchor, oldAnchor]) {
      if (typeof anchor !== "string") continue;
      scope.anchors.set(anchor, target);
      // Of two components with one anchor, the choice must not depend on their order.
      const other = scope.resource?.anchors.get(anchor);
      if (!other || path.join("/") < other.path.join("/")) scope.resource?.anchors.set(anchor, target);
    }
    if (typeof $dynamicAnchor === "string") scope.dynamicAnchors.set($dynamicAnchor, target);
    if ($recursiveAnchor === true) scope.dynamicAnchors.set(RECURSIVE_ANCHOR, target);
    return scope;
  }
}

function newScope(base: string, top: Target): Scope {
  return { base, top, anchors: new Map(), dynamicAnchors: new Map() };
}
