import type { OpenAPI } from "openapi-types";
import type { Extensions, Json } from "./document.js";

/** A description as it is written. openapi-types knows 2.0, 3.0 and 3.1; a literal of any version also fits. */
export type OpenApiDocument = OpenAPI.Document | (({ openapi: string } | { swagger: string }) & RawObject);

/** An object as it was parsed, before anything about it has been checked. */
export type RawObject = { readonly [key: string]: unknown };

/** Swagger 2.0, or the first two parts of an OpenAPI version. */
export type Version = 2 | 3 | 3.1 | 3.2;

export function isObject(value: unknown): value is RawObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isContainer(value: unknown): value is RawObject {
  return typeof value === "object" && value !== null;
}

export function own(container: unknown, key: string): unknown {
  if (!isContainer(container) || (key === "length" && Array.isArray(container))) return undefined;
  return Object.hasOwn(container, key) ? container[key] : undefined;
}

/** Assignment that also works for the key `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}

export function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Text, or a scalar that YAML read as something else for want of quotes. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  return typeof value === "number" || typeof value === "boolean" ? String(value) : undefined;
}

/** A boolean, or one that was written in quotes. */
export function flagOf(value: unknown): boolean | undefined {
  if (typeof value === "boolean") return value;
  if (typeof value !== "string") return undefined;
  return /^(true|yes|on)$/i.test(value) ? true : /^(false|no|off)$/i.test(value) ? false : undefined;
}

/** Those of `keys` that hold text. */
export function textsOf<Key extends string>(node: RawObject, ...keys: Key[]): { [Name in Key]?: string } {
  const texts: { [Name in Key]?: string } = {};
  for (const key of keys) {
    const text = textOf(node[key]);
    if (text !== undefined) texts[key] = text;
  }
  return texts;
}

export function isExtension(key: string): boolean {
  return key.startsWith("x-");
}

export function extensionsOf(node: RawObject): Extensions {
  const extensions: Record<string, Json> = {};
  for (const key in node) if (isExtension(key)) extensions[key] = node[key] as Json;
  return extensions;
}

/** Code-unit order, which is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isObject(value)) return "an object";
  if (typeof value !== "string") return value === null || value === undefined ? "empty" : String(value);
  return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}...` : value);
}

export function versionName(version: Version): string {
  return `${version === 2 ? "Swagger" : "OpenAPI"} ${version.toFixed(1)}`;
}
