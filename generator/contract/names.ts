/** What the names of paths, parameters and properties suggest. Each is a guess, which the server's answers then test. */

/** In lower case and singular, so that `line_items` and `lineItem` are the same. */
export function wordsOf(name: string | number): string[] {
  const words = String(name).match(/\p{Lu}+s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [];
  return words.map((word) => singular(word.toLowerCase()));
}

export const keyOf = (name: string | number): string => wordsOf(name).join("");

/** Not always English, but the same for both forms of a noun. */
function singular(word: string): string {
  if (word === "people" || word === "children") return word === "people" ? "person" : "child";
  return word
    .replace(/(?<=..)(?:ies|ie|y)$/, "y")
    .replace(/(?<=..)(?:ves|fe?|ve)$/, "f")
    .replace(/(?<=..)[es]+$/, "");
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(" ").map(keyOf));

const IDENTIFIERS = setOf("id uuid guid uid ulid pk key slug code ref reference sku handle number no token isbn");
const LABELS = setOf("name username title email login label");
const WRAPPERS = setOf(
  "data result item payload value record resource entity object content body response attributes fields document",
);
const VERSIONS = setOf("version revision rev etag lockVersion rowVersion resourceVersion");
const SERVER_SET = setOf("created updated modified owner author creator password secret token");

export const isIdentifier = (name: string | number): boolean => IDENTIFIERS.has(wordsOf(name).at(-1) ?? "");
export const isUnique = (name: string | number): boolean =>
  isIdentifier(name) || LABELS.has(wordsOf(name).at(-1) ?? "");
export const isWrapper = (name: string | number): boolean => WRAPPERS.has(keyOf(name));
export const isVersion = (name: string | number): boolean => VERSIONS.has(keyOf(name));

/** Descriptions often leave such properties without `readOnly` or `writeOnly`, and servers are right not to echo them. */
export function isServersOwn(name: string | number): boolean {
  return keyOf(name) === "id" || wordsOf(name).some((word) => SERVER_SET.has(word));
}

/** What `boardId` names. Empty for a bare `id`. */
export function stemOf(name: string | number): string {
  return (isIdentifier(name) ? wordsOf(name).slice(0, -1) : wordsOf(name)).join("");
}

/** What the last fixed segment of a path names. */
export function nounOf(shape: string): string {
  return keyOf(shape.split("/").findLast((segment) => segment !== "" && !segment.includes("{}")) ?? "");
}
