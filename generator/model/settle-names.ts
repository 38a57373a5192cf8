/** Makes names distinct. A thing's name changes only if another thing wants the same one, never with their order. */
import { createHash } from "node:crypto";
import { camelCase, kebabCase, pascalCase } from "../code/identifiers.js";
import { compareText } from "../load/raw.js";

export interface Name {
  pascal: string;
  camel: string;
  /** Safe as a file's name on Linux, macOS and Windows. */
  file: string;
}

export interface Claim<Owner> {
  owner: Owner;
  /** Unique among the claims, and not changed by edits elsewhere in the description. */
  key: string;
  wanted: Name;
  /** Tried if another claim gets `wanted`. After that comes `wanted` with a digest of `key`. */
  fallback?: () => Name;
  /** Among those who want one name, the lowest gets it. */
  rank: number;
}

export interface Settled<Owner> {
  owner: Owner;
  name: Name;
  /** Who got the name that it wanted. */
  lostTo?: Owner;
}

/** Leaves room for endings and folders within the limits of file systems and of git on Windows. */
const MAX_FILE_BYTES = 120;
const UNUSABLE_FILE = /^(?:index|con|prn|aux|nul|(?:com|lpt)\d)$/;

const MARKS: Readonly<Record<string, string>> = {
  "-": "dash",
  _: "underscore",
  ".": "dot",
  ":": "colon",
  "?": "query",
  "#": "fragment",
  "+": "plus",
  "*": "star",
  $: "dollar",
  "@": "at",
  "[": "of",
  "<": "of",
  "«": "of",
};

export { compareText };

export function sortedBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return Array.from(items, (item) => ({ item, key: keyOf(item) }))
    .sort((first, second) => compareText(first.key, second.key))
    .map(({ item }) => item);
}

/** `a_b` gives `a underscore b`, which tells it from `a-b`. */
export function withMarksSpelled(text: string): string {
  return text.replace(/[^\w\s]|_/gu, (mark) => (Object.hasOwn(MARKS, mark) ? ` ${MARKS[mark]} ` : mark));
}

/** `kind` is added to a file's name that would be unusable without it: `index-view`. */
export function nameFrom(text: string, kind: string): Name {
  const file = kebabCase(text);
  return {
    pascal: pascalCase(text),
    camel: camelCase(text),
    file: UNUSABLE_FILE.test(file) ? `${file}-${kind}` : shortened(file),
  };
}

/** The results come in the order of the claims. */
export function settleNames<Owner>(claims: readonly Claim<Owner>[]): Settled<Owner>[] {
  const holders = new Map<string, Owner>();
  const settled = new Map<Claim<Owner>, Settled<Owner>>();
  const take = (claim: Claim<Owner>, name: Name): boolean => {
    const keys = [`name ${name.pascal}`, `name ${name.camel}`, `file ${name.file.toUpperCase().toLowerCase()}`];
    const held = keys.find((key) => holders.has(key));
    const result = settled.get(claim) ?? { owner: claim.owner, name };
    settled.set(claim, result);
    if (held !== undefined) {
      result.lostTo ??= holders.get(held)!;
      return false;
    }
    for (const key of keys) holders.set(key, claim.owner);
    result.name = name;
    return true;
  };

  const byRight = [...claims].sort((first, second) => first.rank - second.rank || compareText(first.key, second.key));
  const left = byRight
    .filter((claim) => !take(claim, claim.wanted))
    .filter((claim) => !claim.fallback || !take(claim, claim.fallback()));
  for (const claim of left) {
    let seed = claim.key;
    while (!take(claim, withDigest(claim.wanted, digest(seed)))) seed = digest(seed) + claim.key;
  }
  return claims.map((claim) => settled.get(claim)!);
}

export function withDigest({ pascal, camel, file }: Name, suffix: string): Name {
  return { pascal: `${pascal}_${suffix}`, camel: `${camel}_${suffix}`, file: `${file}-${suffix}` };
}

function shortened(file: string): string {
  if (Buffer.byteLength(file) <= MAX_FILE_BYTES) return file;
  let start = file.slice(0, MAX_FILE_BYTES - 7);
  while (Buffer.byteLength(start) > MAX_FILE_BYTES - 7) start = start.slice(0, -1);
  return `${start.replace(/-$/, "")}-${digest(file)}`;
}

function digest(text: string): string {
  return createHash("sha256").update(text, "utf16le").digest("hex").slice(0, 6);
}
