/** One element of an Accept header. */
export interface Preference {
  range: string;
  quality: number;
  /** By name in lower case. */
  parameters: Map<string, string>;
}

/** A word of an element, or the separator after it. A quoted string may hold either separator. */
const ACCEPT_PART = /(?:[^",;]|"(?:[^"\\]|\\.)*"?)+|,/gs;

/** Leaves out elements that are not media ranges. */
export function parseAccept(header: string): Preference[] {
  const preferences: Preference[] = [];
  let current: Preference | undefined;
  for (const [part] of header.matchAll(ACCEPT_PART)) {
    if (part === ",") current = undefined;
    else if (!current) {
      const range = part.trim().toLowerCase();
      preferences.push((current = { range: range === "*" ? "*/*" : range, quality: 1, parameters: new Map() }));
    } else {
      const [, rawName, rawValue] = /^([^=]*)=?(.*)$/s.exec(part)!;
      const name = rawName!.trim().toLowerCase();
      const value = rawValue!.trim().replace(/^"|"$|\\(.)/gs, "$1");
      if (name !== "q") current.parameters.set(name, value);
      else if (/^(\d+\.?\d*|\.\d+)$/.test(value.slice(0, 20))) current.quality = Math.min(Number.parseFloat(value), 1);
    }
  }
  return preferences.filter(({ range }) => /^[^\s/]+\/[^\s/]+$/.test(range));
}

/** How well the parameters that a client has `given` fit a type's own: the more the better, and -Infinity if one differs. */
export function agreement(own: Iterable<[string, string]>, given: ReadonlyMap<string, string>): number {
  let [matched, isIncomplete] = [0, false];
  for (const [name, value] of own) {
    if (name === "charset") continue;
    if (!given.has(name)) isIncomplete = true;
    else if (given.get(name) === value) matched++;
    else return -Infinity;
  }
  return matched - (isIncomplete ? 0.5 : 0);
}
