import { isArray, isObject } from "./json-types.js";
import { tableOf } from "./memory.js";

/** Up to this many items, comparing each pair is quicker than a set. */
const FEW = 12;

/** Equality as JSON Schema has it (Core §4.2.2): the order of properties does not count. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isArray(a)) return isArray(b) && a.length === b.length && a.every((item, index) => isEqual(item, b[index]));
  if (!isObject(a) || !isObject(b) || a instanceof Blob || b instanceof Blob) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && isEqual(a[key], b[key]));
}

export function isAmong(value: unknown, allowed: readonly unknown[]): boolean {
  return allowed.some((candidate) => isEqual(candidate, value));
}

/** The index of the first item that equals an earlier one, or -1. The cost is linear in the size of the items. */
export function indexOfRepeat(
  items: readonly unknown[],
  tableOfNames: () => Map<unknown, string> = () => tableOf(nameOf),
): number {
  if (items.length < 2) return -1;
  if (items.length <= FEW && items.every((item) => typeof item !== "object")) {
    return items.findIndex((item, index) => items.indexOf(item) < index);
  }
  const names = tableOfNames();
  const seen = new Set<string>();
  return items.findIndex((item) => seen.size === seen.add(nameOf(item, names)).size);
}

/** Text that is the same for equal values only. A container gets a short name, so nesting is not spelled out again. */
function nameOf(value: unknown, names: Map<unknown, string>): string {
  if (typeof value === "string") return `${value.length}"${value}`;
  if (typeof value !== "object" || value === null) return String(value);
  let name = names.get(value);
  if (name === undefined) {
    const content = value instanceof Blob ? value : contentOf(value, names);
    name = names.get(content) ?? `#${names.size}`;
    names.set(content, name).set(value, name);
  }
  return name;
}

function contentOf(container: object, names: Map<unknown, string>): string {
  if (isArray(container)) return `[${container.map((item) => nameOf(item, names)).join()}`;
  const object = container as Record<string, unknown>;
  let content = "{";
  for (const key of Object.keys(object).sort()) content += `${nameOf(key, names)}${nameOf(object[key], names)},`;
  return content;
}
