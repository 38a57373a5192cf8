import type { Finding } from "../../diagnostics/diagnostic.js";
import type { Schema, SchemaObject } from "../document.js";
import { type RawObject, shown, type Version, versionName } from "../raw.js";

/** What the readers of keywords have to work with. */
export interface KeywordContext {
  version: Version;
  warn(finding: Finding): void;
  /** Becomes a warning if the schema turns out not to be in use. */
  error(finding: Finding): void;
  /**
   * The schema at `holder[key]`, or undefined, with a warning, if there is something else. One that `isMember`
   * describes a property or an item, and may be the same object as others that are equal to it.
   */
  subschema(holder: object, key: string, isMember?: boolean): Schema | undefined;
  /** Whether the schema that is being read may become one object with others. */
  readonly isShared: boolean;
  isReference(map: RawObject): boolean;
  /** The schemas that a `$ref` in place of `properties` leads to; undefined if `map` has none. */
  referredMembers(map: RawObject): Record<string, Schema> | undefined;
  /** The integer that the description has where parsing gave `value`, if the two differ. */
  writtenAs(value: number): string | undefined;
}

/** Reads `node[key]` into `schema`. */
export type KeywordReader = (schema: SchemaObject, node: RawObject, key: string, context: KeywordContext) => void;

export function malformed(wanted: string, node: RawObject, key: string, context: KeywordContext, hint?: string): void {
  const message = `${key} should be ${wanted}, but is ${shown(node[key])}; it is not enforced.`;
  context.warn({ code: "invalid-keyword", message, hint, node, key });
}

export function misspelt(meant: unknown, node: RawObject, key: string, context: KeywordContext): void {
  const message = `${key} is ${shown(node[key])}, which is read as ${JSON.stringify(meant)}.`;
  context.warn({ code: "invalid-keyword", message, node, key });
}

export function fromOtherVersion(
  what: string,
  node: RawObject,
  key: string,
  context: KeywordContext,
  hint?: string,
): void {
  const message = `${what} is not part of ${versionName(context.version)}; it is applied anyway.`;
  context.warn({ code: "other-version", message, hint, node, key });
}
