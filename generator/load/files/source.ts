import { type Diagnostic, ViewsmithError } from "../../diagnostics/diagnostic.js";
import { Lines } from "../../diagnostics/lines.js";
import { decode } from "../text/decode.js";
import { parseJson } from "../text/parse-json.js";
import { parseYaml } from "../text/parse-yaml.js";
import type { Limits, Parsed, SyntaxFault } from "../text/syntax.js";

export interface Address {
  /** The base for the file's relative references. */
  url: string;
  /** For messages: relative to the working folder, or a URL. */
  file: string;
  /** The same wherever the description is kept: empty for the entry, else relative to the entry. */
  key: string;
}

/** One parsed file. */
export interface Source extends Address, Omit<Parsed, "warnings"> {
  text: string;
  warnings: Diagnostic[];
}

/** Reads JSON or YAML, whatever the file's ending. */
export function parseSource(bytes: Buffer, address: Address, limits: Limits): Source {
  const text = decode(bytes, address.file);
  let lines: Lines | undefined;
  const diagnosticOf = ({ offset, hint, ...fault }: SyntaxFault, severity: Diagnostic["severity"]): Diagnostic => {
    lines ??= new Lines(text);
    return { severity, ...fault, ...(hint && { hint }), file: address.file, ...lines.positionOf(offset) };
  };
  const parsed = parseText(text, address.file, limits);
  if ("code" in parsed) throw new ViewsmithError([diagnosticOf(parsed, "error")]);
  return { ...address, ...parsed, text, warnings: parsed.warnings.map((fault) => diagnosticOf(fault, "warning")) };
}

function parseText(text: string, file: string, limits: Limits): Parsed | SyntaxFault {
  if (!/^\s*(?:[{[]|\/[/*])/.test(text)) return parseYaml(text, limits);
  const json = parseJson(text, limits);
  if (!("code" in json) || json.code !== "syntax") return json;
  // YAML's flow style also starts with a brace, but YAML would make something of most broken JSON too.
  const isMeantAsJson = /^\s*(?:\{\s*"|\/)/.test(text) && !/\.ya?ml$/i.test(file);
  return isMeantAsJson ? json : parseYaml(text, limits);
}
