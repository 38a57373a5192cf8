/** The column past which generated lists and unions are broken over lines. */
export const LINE_WIDTH = 120;

/** TypeScript source. It is a type of its own so that a description's text cannot become code by accident. */
export class Code {
  readonly #text: string;

  private constructor(text: string) {
    this.#text = text;
  }

  /** Only for text that the generator itself wrote or escaped. */
  static trusted(text: string): Code {
    return new Code(text);
  }

  get length(): number {
    return this.#text.length;
  }

  get isMultiline(): boolean {
    return this.#text.includes("\n");
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }
}

export const EMPTY: Code = Code.trusted("");

/** Joins our own words with finished code: code`return ${name};`. */
export function code(words: TemplateStringsArray, ...parts: readonly Code[]): Code {
  let text = words[0]!;
  for (let index = 0; index < parts.length; index++) text += parts[index]!.toString() + words[index + 1]!;
  return Code.trusted(text);
}

export function join(
  parts: readonly Code[],
  separator: " " | ", " | "; " | ",\n  " | " &\n  " | " | " | " & " | " || " | " && " | "\n" | "\n\n",
): Code {
  return Code.trusted(joined(parts, separator));
}

/** `Array.prototype.join` is several times slower on objects than on strings. */
function joined(parts: readonly Code[], separator: string): string {
  return parts.map((part) => part.toString()).join(separator);
}

export function indent(inner: Code): Code {
  return Code.trusted(`  ${inner.toString().replace(/\n(?!\n)/g, "\n  ")}`);
}

/** Statements or members between braces, one below the other. */
export function block(lines: readonly Code[]): Code {
  return lines.length === 0 ? code`{}` : code`{\n${indent(join(lines, "\n"))}\n}`;
}

/** Comma-separated items: on one line where that takes at most `room` columns, else one to a line. */
export function list(brackets: "[]" | "{}" | "()", items: readonly Code[], room: number = LINE_WIDTH - 30): Code {
  if (items.length === 0) return Code.trusted(brackets);
  const open = brackets[0];
  const close = brackets[1];
  const width = items.reduce((sum, item) => sum + item.length + 2, 2);
  if (width <= room && !items.some((item) => item.isMultiline)) {
    const space = open === "{" ? " " : "";
    return Code.trusted(`${open}${space}${joined(items, ", ")}${space}${close}`);
  }
  return Code.trusted(`${open}\n${indent(Code.trusted(joined(items, ",\n")))},\n${close}`);
}
