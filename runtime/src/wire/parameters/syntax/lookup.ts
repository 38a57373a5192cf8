import { trimBlanks, unescapeForm, unescapePercents, utf8OrLatin1 } from "./escapes.js";

/** Splits at the first equals sign. Without one, the value is empty. */
export function splitPair(pair: string): [name: string, value: string] {
  const equals = pair.indexOf("=");
  return equals < 0 ? [pair, ""] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

/** Every value of one query name, decoded. One whose percent-encoding is broken is given as it was sent. */
export function queryValues(queryText: string, name: string): string[] {
  return queryText
    .split("&")
    .map(splitPair)
    .filter(([sentName]) => unescapeForm(sentName) === name)
    .map(([, value]) => unescapeForm(value) ?? value);
}

/** The cookies of a Cookie header, without the quotes that RFC 6265 §4.1.1 allows around a value. */
export function cookiePairs(cookieHeader: string | undefined): [name: string, value: string][] {
  return (cookieHeader ?? "")
    .split(";")
    .filter((pair) => pair.includes("="))
    .map((pair) => splitPair(utf8OrLatin1(pair)))
    .map(([name, value]) => [trimBlanks(name), trimBlanks(value).replace(/^"(.*)"$/, "$1")]);
}

/** The first cookie of that name, which is the one set for the longest path. Decoded where it can be. */
export function cookieValue(cookieHeader: string | undefined, name: string): string | undefined {
  const value = cookiePairs(cookieHeader).find(([sentName]) => sentName === name)?.[1];
  return value && (unescapePercents(value) ?? value);
}
