/** The only ways in which a description's text reaches code. */
import { Code, code, EMPTY, LINE_WIDTH, list } from "./code.js";

const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
/** Line separators, and the characters that make source read differently from how it runs (CVE-2021-42574). */
const INVISIBLE = /[\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;
const quote = (text: string): string =>
  NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(text).replace(INVISIBLE, unicodeEscape);

/** An expression for a JSON value or a bigint. Code inside it stays code; undefined properties are left out. */
export function literal(value: unknown): Code {
  return literalWithin(value, undefined);
}

/** A literal whose lists and objects stay on one line up to `room` columns. */
export function literalWithin(value: unknown, room: number | undefined): Code {
  if (typeof value === "string") return Code.trusted(quote(value));
  if (typeof value === "bigint") return Code.trusted(`${value}n`);
  if (value instanceof Code) return value;
  const inner = (item: unknown): Code => literalWithin(item, room && Math.max(room - 2, 40));
  if (Array.isArray(value)) return list("[]", value.map(inner), room);
  if (typeof value === "object" && value !== null) {
    const members: Code[] = [];
    for (const key of Object.keys(value)) {
      const item = (value as Record<string, unknown>)[key];
      if (item !== undefined) members.push(code`${valueKey(key)}: ${inner(item)}`);
    }
    return list("{}", members, room);
  }
  if (typeof value === "function" || typeof value === "symbol") throw new TypeError(`A ${typeof value} has no literal`);
  return Code.trusted(String(value));
}

/** JSON text, on one line unless `indent` gives a number of spaces. */
export function json(value: unknown, indent: number): Code {
  return Code.trusted(JSON.stringify(value, undefined, indent).replace(INVISIBLE, unicodeEscape));
}

/** A property's name in a type. */
export function typeKey(name: string): Code {
  return Code.trusted(PLAIN_NAME.test(name) ? name : quote(name));
}

/** A property's name in an object literal, where a plain `__proto__` would set the prototype. */
export function valueKey(name: string): Code {
  return name === "__proto__" ? code`["__proto__"]` : typeKey(name);
}

/** `object.name`, or `object["name"]` where the name needs it. */
export function member(object: Code, name: string): Code {
  return Code.trusted(PLAIN_NAME.test(name) ? `${object}.${name}` : `${object}[${quote(name)}]`);
}

/** A name that has already been made valid. */
export function name(text: string): Code {
  if (!PLAIN_NAME.test(text) && !IDENTIFIER.test(text)) throw new TypeError(`${quote(text)} is not an identifier`);
  return Code.trusted(text);
}

/** Printable ASCII without `*` and `@`, so that nothing in it needs an escape. */
const PLAIN_LINE = /^[ -)+-?A-~]+$/;

/** A JSDoc comment of the given paragraphs; nothing if all of them are empty. */
export function comment(paragraphs: readonly (string | undefined)[], deprecated: boolean = false): Code {
  if (!deprecated && !paragraphs.some(Boolean)) return EMPTY;
  let text = "";
  for (const paragraph of paragraphs) {
    const trimmed = paragraph?.trim();
    if (trimmed) text = text === "" ? trimmed : `${text}\n\n${trimmed}`;
  }
  if (!deprecated && text.length <= COMMENT_WIDTH && PLAIN_LINE.test(text)) return Code.trusted(`/** ${text} */`);
  const lines =
    text === ""
      ? []
      : text
          .split(/\r\n|[\n\r\u2028\u2029]/)
          .flatMap(wrapper())
          .map(commentLine);
  if (deprecated) lines.push("@deprecated");
  if (lines.length === 0) return EMPTY;
  if (lines.length === 1) return Code.trusted(`/** ${lines[0]} */`);
  return Code.trusted(`/**\n${lines.map((line) => (line === "" ? " *" : ` * ${line}`)).join("\n")}\n */`);
}

/** Leaves room for the marks of a comment, four levels deep. */
const COMMENT_WIDTH = LINE_WIDTH - 16;

/** Breaks the long lines of one Markdown text between words. Code and tables stay as they are. */
function wrapper(): (line: string) => string[] {
  let isFenced = false;
  return (line) => {
    if (/^\s*(?:```|~~~)/.test(line)) isFenced = !isFenced;
    if (line.length <= COMMENT_WIDTH || isFenced || /^(?: {4}|\t)(?!\s*[-*+] )|^\s*[|#]/.test(line)) return [line];
    const [start = ""] = /^ *(?:[-*+] +|\d+\. +|> *)?/.exec(line)!;
    const hanging = start.includes(">") ? start : " ".repeat(start.length);
    const [first, ...words] = line.slice(start.length).trim().split(/ +/);
    const lines = [start + first];
    for (const word of words) {
      // At the start of a line, these would begin a list, a quote or a heading.
      const mustStay = /^(?:[-*+>]|#+|\d+[.)])$/.test(word);
      if (mustStay || lines.at(-1)!.length + word.length < COMMENT_WIDTH) lines[lines.length - 1] += ` ${word}`;
      else lines.push(hanging + word);
    }
    return lines;
  };
}

/** An `@` that starts a word is escaped, as compilers obey tags such as `@internal` and `@jsxImportSource`. */
function commentLine(line: string): string {
  if (line === "" || PLAIN_LINE.test(line)) return line.trimEnd();
  return line
    .trimEnd()
    .replaceAll("*/", "*\\/")
    .replace(/(?<=^|[\s*/])@(?=\w)/g, "\\@")
    .replace(INVISIBLE, unicodeEscape)
    .replace(/[^\t\x20-\u{10ffff}]|\p{Surrogate}/gu, unicodeEscape);
}
