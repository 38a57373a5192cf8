/** Turns any text into a valid name. The result depends on that text alone, on every machine and in every locale. */

const list = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

const KEYWORDS = list(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield
  any bigint boolean never number object string symbol unknown
`);

/** What generated code refers to or declares in a namespace, and what CommonJS output declares beside it. */
const GLOBALS = list(`
  Array AsyncIterable BigInt Blob Boolean Date Exclude Extract File Filled Function Infinity Iterable JSON Map Math NaN
  NonNullable Number Object Omit Partial Pick Promise ReadableStream Readonly ReadonlyArray ReadonlyMap ReadonlySet
  Record Reflect RegExp Required Response Set String Symbol Uint8Array
  globalThis structuredClone exports module require
`);

/** Blocks that gained letters lately, and all beyond them: compilers and Node versions disagree on what they hold. */
const UNSETTLED =
  /[\u0870-\u08ff\u0c5c\u0c5d\u0cdc\u0cdd\u1c80-\u1c8f\ua720-\ua7ff\u{10000}-\u{10ffff}]|\u0cf3|\u0ece|[\u1ab0-\u1aff]/gu;
const NOT_A_LETTER = /[^\p{L}\p{Mn}\p{Mc}\p{Nd}]|\P{ID_Continue}|\p{Default_Ignorable_Code_Point}/gu;
const LATIN_ACCENTS = /(?<=[A-Za-z])\p{M}+/gu;
/** Between `order` and `Id`, and between `HTTP` and `Error`, but not within `URLs`. */
const CASE_BOUNDARY = /(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/u;
const ASCII_WORDS = /[A-Z]+s(?![a-z])\d*|[A-Z]+(?![a-z])(?:\d[a-z\d]*)?|[A-Z]?[a-z\d]+/g;
const NOT_ASCII = /[^ -~]/;

function wordsOf(text: string): string[] {
  if (!NOT_ASCII.test(text)) return text.match(ASCII_WORDS) ?? spelledOut(text);
  const plain = text.replace(UNSETTLED, " ").normalize("NFKD").replace(LATIN_ACCENTS, "").normalize("NFC");
  const words = plain.replace(NOT_A_LETTER, " ").split(" ").filter(Boolean);
  return words.length > 0 ? words.flatMap((word) => word.split(CASE_BOUNDARY)) : spelledOut(text);
}

/** Text without a letter or digit is named by its code points: `*` is `u2a`. */
function spelledOut(text: string): string[] {
  return text === "" ? ["unnamed"] : Array.from(text, (character) => `u${character.codePointAt(0)!.toString(16)}`);
}

/** Abbreviations keep their capitals, but `ORDER_STATUS` is two ordinary words. */
function casedWords(text: string): string[] {
  const words = wordsOf(text);
  return words.length > 1 && text === text.toUpperCase() ? words.map((word) => word.toLowerCase()) : words;
}

const capitalized = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

function identifier(text: string): string {
  // A change of case can leave the settled letters.
  const settled = NOT_ASCII.test(text) ? text.replace(UNSETTLED, "_").normalize("NFC") : text;
  return /^\p{ID_Start}/u.test(settled) ? settled : `_${settled}`;
}

/** `new-order` gives `NewOrder`, and `2fa` gives `_2fa`. It may be a global's name: see `isReserved`. */
export function pascalCase(text: string): string {
  return identifier(casedWords(text).map(capitalized).join(""));
}

/** `repos/get-content` gives `reposGetContent`. It may be a keyword, as a property or method can: see `isReserved`. */
export function camelCase(text: string): string {
  const [first, ...rest] = casedWords(text);
  return identifier(first!.toLowerCase() + rest.map(capitalized).join(""));
}

/** `NewOrder` gives `new-order`: letters, digits and hyphens only. */
export function kebabCase(text: string): string {
  return wordsOf(text).join("-").toLowerCase().normalize("NFC");
}

/** Whether a generated module must not declare this name: a keyword, or a global that generated code uses. */
export function isReserved(name: string): boolean {
  return KEYWORDS.has(name) || GLOBALS.has(name);
}
