import { type Diagnostic, ViewsmithError } from "../../diagnostics/diagnostic.js";
import { Lines } from "../../diagnostics/lines.js";
import { decode } from "../text/decode.js";
import { parseJson } from "../text/parse-json.js";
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
export interface SourceFile extends Address, Omit<Parsed, "warnings"> {
  text: string;
  warnings: Diagnostic[];
}

/** Reads JSON or YAML, whatever the file's ending. */
export async function parseSource(bytes: Buffer, address: Address, limits: Limits): Promise<SourceFile> {
  const text = decode(bytes, address.file);
  let lines: Lines | undefined;
  const diagnosticOf = ({ offset, hint, ...fault }: SyntaxFault, severity: Diagnostic["severity"]): Diagnostic => {
    lines ??= new Lines(text);
    return { severity, ...fault, ...(hint && { hint }), file: address.file, ...lines.positionOf(offset) };
  };
  const parsed = await parseText(text, address.file, limits);
  if ("code" in parsed) throw new ViewsmithError([diagnosticOf(parsed, "error")]);
  return { ...address, ...parsed, text, warnings: parsed.warnings.map((fault) => diagnosticOf(fault, "warning")) };
}

async function parseText(text: string, file: string, limits: Limits): Promise<Parsed | SyntaxFault> {
  const asYaml = async (): Promise<Parsed | SyntaxFault> =>
    (await import("../text/parse-yaml.js")).parseYaml(text, limits);
  if (!/^\s*(?:[{[]|\/[/*])/.test(text)) return asYaml();
  const json = parseJson(text, limits);
  if (!("code" in json) || json.code !== "syntax") return json;
  // YAML's flow style also starts with a brace, but YAML would make something of most broken JSON too.
  const isMeantAsJson = /^\s*(?:\{\s*"|\/)/.test(text) && !/\.ya?ml$/i.test(file);
  return isMeantAsJson ? json : asYaml();
}
