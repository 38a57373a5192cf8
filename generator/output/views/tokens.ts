export interface Token {
  text: string;
  position: number;
  /** How many brackets enclose it. A bracket does not enclose itself. */
  depth: number;
  startsLine: boolean;
}

const TOKEN =
  /(\s*(?:(?:\/\/.*|\/\*[^]*?\*\/)\s*)*)([\w$\u0080-\uffff]+|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\.\.\.|=>|[^]|$)/y;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(`|\$\{)/y;
const REGEX_REST = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/\w*/y;
const BEFORE_REGEX = /^(?:[(,=:[&|?;{]|=>|return|typeof|case)$/;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/**
 * The tokens that at most two brackets enclose, which is as deep as a method's parameters. Gives nothing where
 * brackets or quotes do not pair up, or where only a parser can tell a regular expression from a division.
 */
export function outerTokens(source: string): Token[] | undefined {
  const tokens: Token[] = [];
  const open: string[] = [];
  let previous = ";";
  for (let at = 0; ;) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(source)!;
    const gap = match[1]!;
    let text = match[2]!;
    if (text === "") return open.length === 0 ? tokens : undefined;
    const position = at + gap.length;
    at = TOKEN.lastIndex;
    let depth = open.length;

    if (text === "`" || (text === "}" && open.at(-1) === "`")) {
      if (text === "}") open.pop();
      TEMPLATE_TEXT.lastIndex = at;
      const end = TEMPLATE_TEXT.exec(source)?.[1];
      if (end === undefined) return undefined;
      at = TEMPLATE_TEXT.lastIndex;
      if (end === "${") open.push("`");
      text = "`";
    } else if (text === "(" || text === "[" || text === "{") {
      open.push(CLOSERS[text]!);
    } else if (text === ")" || text === "]" || text === "}") {
      if (open.pop() !== text) return undefined;
      depth--;
    } else if (text === "/") {
      REGEX_REST.lastIndex = at;
      const couldBeRegex = REGEX_REST.test(source);
      if (source[at] === "*") return undefined;
      if (couldBeRegex && BEFORE_REGEX.test(previous)) at = REGEX_REST.lastIndex;
      else if (couldBeRegex && /[(){}[\]"'`]/.test(source.slice(at, REGEX_REST.lastIndex))) return undefined;
    } else if (text === '"' || text === "'") {
      return undefined;
    }
    previous = text;
    if (depth <= 2) tokens.push({ text, position, depth, startsLine: gap.includes("\n") });
  }
}
