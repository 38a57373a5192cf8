/**
 * Outlines an ordinary view without a parser, as ts-morph takes half a second to load and most runs change no view.
 * It gives up on anything unusual, and what it finds lacking is confirmed by the parser before a file is changed.
 */
import { type Declaration, emptyOutline, type Member, type Outline } from "./outline.js";
import { outerTokens, type Token } from "./tokens.js";

const NAME = /^[A-Za-z_$\u0080-\uffff]/;
const QUOTED = /^["'][^\\]*$/;
const MODIFIER = /^(?:public|protected|private|override|async|readonly|static|abstract|declare|accessor)$/;
const ENDS_MEMBER = /^[\w$"'`)\]]/;

export function skim(source: string): Outline | undefined {
  const tokens = outerTokens(source);
  if (!tokens) return undefined;
  const outline = emptyOutline();
  const word = (index: number): string => tokens[index]?.text ?? "";
  /** The position of the last top-level bracket, if it is the brace of a value. */
  let object: number | undefined;
  for (const [index, { text, depth, position }] of tokens.entries()) {
    const [previous, next] = [word(index - 1), word(index + 1)];
    if (previous === ".") continue;
    if (text === "class" && next !== ":") {
      if (depth > 0 || !readClass(tokens, index, outline)) return undefined;
    } else if (depth === 0) {
      if (text === "import" && next !== "(" && next !== "." && !readImport(tokens, index, outline)) return undefined;
      if (text === "export" && (next === "{" || next === "*")) return undefined;
      if (text === "default" && NAME.test(next) && !/^(?:class|abstract)$/.test(next)) return undefined;
      object = text === "{" && (previous === "=" || previous === "default") ? position : undefined;
    } else if (depth === 1 && object !== undefined && (previous === "{" || previous === ",")) {
      if (text === "...") outline.hasSpread = true;
      if (next !== ":" || !/^["']/.test(text)) continue;
      if (!QUOTED.test(text)) return undefined;
      if (text[1] === "/") outline.pathKeys.push({ path: text.slice(1, -1), position, object });
    }
  }
  return outline;
}

function readImport(tokens: readonly Token[], start: number, outline: Outline): boolean {
  let end = start + 1;
  while (end < tokens.length && !/^["';=]/.test(tokens[end]!.text)) end++;
  const quoted = tokens[end]?.text ?? "";
  if (!QUOTED.test(quoted)) return false;
  if (end === start + 1) return true;
  if (tokens[end - 1]!.text !== "from") return false;

  const specifier = quoted.slice(1, -1);
  let words: Token[] = [];
  for (let index = start + 1; index < end; index++) {
    const token = tokens[index]!;
    if (index < end - 1 && !/^[{},]$/.test(token.text)) {
      words.push(token);
      continue;
    }
    if (words[0]?.text === "type") words.shift();
    const [first, as, alias] = words;
    if (first && words.length !== 1 && (words.length !== 3 || as!.text !== "as")) return false;
    const name = first?.depth === 0 && first.text !== "*" ? "default" : first?.text;
    if (name !== undefined) outline.imports.set((alias ?? first!).text, { specifier, name });
    words = [];
  }
  return true;
}

/** Reads `[export [default]] [abstract] class Name [extends Parent] [implements ...] {`. */
function readClass(tokens: readonly Token[], start: number, outline: Outline): boolean {
  const word = (index: number): string => tokens[index]?.text ?? "";
  const name = word(start + 1);
  const hasParent = word(start + 2) === "extends";
  const parent = word(start + 3);
  let open = start + (hasParent ? 4 : 2);
  if (word(open) === "implements") while (NAME.test(word(open)) || word(open) === ",") open++;
  if (!NAME.test(name) || name === "extends" || word(open) !== "{" || (hasParent && !NAME.test(parent))) return false;

  let before = start - 1;
  const isConcrete = word(before) !== "abstract";
  if (!isConcrete) before--;
  if (word(before) === "default") outline.exports.set("default", { name });
  else if (word(before) === "export") outline.exports.set(name, { name });
  else if (!/^[;}]?$/.test(word(before)) && !(tokens[before + 1]!.startsLine && ENDS_MEMBER.test(word(before)))) {
    return false;
  }
  const position = tokens[start + 1]!.position;
  const declaration: Declaration = { name, position, isConcrete, parents: hasParent ? [parent] : [], members: [] };
  for (let index = open + 1; tokens[index]!.depth > 0; index++) {
    const member = tokens[index]!.depth === 1 ? memberAt(tokens, index) : undefined;
    if (member) declaration.members.push(member);
  }
  outline.declarations.push(declaration);
  return true;
}

function memberAt(tokens: readonly Token[], index: number): Member | undefined {
  const word = (at: number): string => tokens[at]?.text ?? "";
  const { text: name, position } = tokens[index]!;
  if (!NAME.test(name) || name === "constructor" || !/^[(=]$/.test(word(index + 1))) return undefined;
  let first = index;
  while (MODIFIER.test(word(first - 1))) first--;
  const previous = word(first - 1);
  if (!/^[{};]$/.test(previous) && !(tokens[first]!.startsLine && ENDS_MEMBER.test(previous))) return undefined;
  const modifiers = tokens.slice(first, index).map(({ text }) => text);
  if (modifiers.some((modifier) => /^(?:static|abstract|declare)$/.test(modifier))) return undefined;

  const member: Member = { name, position, isOverride: modifiers.includes("override") };
  let at = index + 1;
  while (word(at) === "=" || word(at) === "async") at++;
  if (word(at) !== "(") return member;
  at += word(at + 1) === "{" ? 3 : 2;
  if (word(at) === ":" && NAME.test(word(at + 1)) && /^[,)]$/.test(word(at + 2))) member.requestType = word(at + 1);
  return member;
}
