import { pointerOf } from "../json-pointer.js";
import { isContainer, shown } from "../raw.js";
import { JsonOffsets } from "./json-offsets.js";
import { type Limits, type Parsed, type SyntaxFault, tooDeep } from "./syntax.js";

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"?`;
const COMMENT = new RegExp(String.raw`${STRING}|//.*|/\*[^]*?(?:\*/|$)`, "g");
const TRAILING_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, "g");
const TOKEN = new RegExp(String.raw`${STRING}|[{}[\],:]|[^\s"{}[\],:]+`, "g");
const SCALAR = /^(?:"|true$|false$|null$|-?\d)/;

export function parseJson(text: string, limits: Limits): Parsed | SyntaxFault {
  const warnings: SyntaxFault[] = [];
  let json = text;
  let root: unknown;
  try {
    root = JSON.parse(json);
  } catch {
    json = blankOut(blankOut(text, COMMENT, "comments", warnings), TRAILING_COMMA, "trailing commas", warnings);
    try {
      root = JSON.parse(json);
    } catch (error) {
      return faultOf(json, (error as Error).message);
    }
  }
  const offsets = new JsonOffsets(json);
  const { keys, deepPath } = countKeys(root, limits.depth);
  if (deepPath) return tooDeep(limits, offsets.offsetOf(deepPath.slice(0, 8)));
  // JSON.parse drops a repeated key in silence. Counting first spares most files the search for one.
  if (countKeyEndings(json) > keys) {
    for (const { path, offset } of offsets.overriddenKeys()) {
      const message = `The key ${shown(path.at(-1))} is repeated below, so this value is ignored.`;
      warnings.push({ code: "repeated-key", message, offset, pointer: pointerOf(path) });
    }
  }
  return { root, size: text.length, warnings, offsets, isYaml: false };
}

/** Writes spaces over what `pattern` finds outside strings, so that offsets stay as they are. */
function blankOut(text: string, pattern: RegExp, what: string, warnings: SyntaxFault[]): string {
  const before = warnings.length;
  return text.replace(pattern, (match: string, offset: number) => {
    if (match.startsWith('"')) return match;
    if (warnings.length === before) {
      warnings.push({ code: "loose-json", message: `JSON has no ${what}; they are skipped.`, offset });
    }
    return " ".repeat(match.length);
  });
}

function faultOf(json: string, reason: string): SyntaxFault {
  const placed = /^(.*?)(?: in JSON)? at position (\d+)/.exec(reason);
  const offset = placed ? Number(placed[2]) : missingValueOffset(json);
  const isCutShort = offset >= json.trimEnd().length;
  const cause = isCutShort ? "it ends too early" : (placed?.[1] ?? "Expected a value");
  const message = `The file is not valid JSON: ${cause[0]!.toLowerCase()}${cause.slice(1)}.`;
  return { code: "syntax", message, offset: Math.min(offset, json.trimEnd().length) };
}

/** V8 gives no position when a value is missing or misspelt. */
function missingValueOffset(json: string): number {
  let previous = "";
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    const isPunctuation = "{}[],:".includes(token);
    if (!isPunctuation && !SCALAR.test(token)) return index;
    const wantsValue = previous === ":" || previous === "," || (previous === "[" && token !== "]");
    if (wantsValue && isPunctuation && token !== "{" && token !== "[") return index;
    previous = token;
  }
  return json.length;
}

function countKeys(root: unknown, depthLimit: number): { keys: number; deepPath: string[] | undefined } {
  let keys = 0;
  const visit = (value: unknown, depth: number): string[] | undefined => {
    if (!isContainer(value)) return undefined;
    if (depth > depthLimit) return [];
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const below = visit(value[index], depth + 1);
        if (below) return [String(index), ...below];
      }
      return undefined;
    }
    for (const key in value) {
      keys++;
      const below = visit(value[key], depth + 1);
      if (below) return [key, ...below];
    }
    return undefined;
  };
  const deepPath = visit(root, 1);
  return { keys, deepPath };
}

/** At least the number of keys in the text: the colons that follow an unescaped quote. */
function countKeyEndings(json: string): number {
  let count = 0;
  for (let colon = json.indexOf(":"); colon >= 0; colon = json.indexOf(":", colon + 1)) {
    let at = colon - 1;
    while (json.charCodeAt(at) <= 0x20) at--;
    if (json[at] === '"' && (json[at - 1] !== "\\" || json[at - 2] === "\\")) count++;
  }
  return count;
}
