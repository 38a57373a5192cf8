/** What the planner needs to know of a file in the views folder. */

export interface Binding {
  /** Absent for a name that the file declares itself. */
  specifier?: string;
  /** The name at the source: `default`, or `*` for a whole module. */
  name: string;
}

/** An instance member with an implementation. */
export interface Member {
  name: string;
  /** An offset into the text, as is every `position`. */
  position: number;
  isOverride: boolean;
  /** The type of its first parameter, where that is a plain name. */
  requestType?: string;
}

/** A top-level class, or what can stand for one after `extends`: a mixin, or a constant that applies one. */
export interface Declaration {
  /** `default` for a default export with no name. */
  name: string;
  position: number;
  /** Only a class that is not abstract can serve, and so be given methods. */
  isConcrete: boolean;
  /** The names in its `extends` clause, such as `Base` or `api.Base`. */
  parents: string[];
  members: Member[];
}

export interface PathKey {
  path: string;
  position: number;
  /** The position of the object that has the key. */
  object: number;
}

export interface Outline {
  /** By local name. */
  imports: Map<string, Binding>;
  /** By exported name. */
  exports: Map<string, Binding>;
  /** The specifiers of `export * from`. */
  stars: string[];
  declarations: Declaration[];
  /** The keys that look like paths, in the object literals that no bracket encloses. */
  pathKeys: PathKey[];
  /** Whether one of those objects has a spread. */
  hasSpread: boolean;
}

export function emptyOutline(): Outline {
  return { imports: new Map(), exports: new Map(), stars: [], declarations: [], pathKeys: [], hasSpread: false };
}

/** Counted from 1. */
export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split("\n").length;
}
