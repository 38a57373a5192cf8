/**
 * A module imports exactly the names that its text uses. What is printed is up to the templates, so that is decided from
 * what they gave, and not from what the emitters asked for.
 */
import { CANDIDATES, importsOf, type ModuleCode } from "../emit/modules/module.js";

const NAME_PART = /[\p{ID_Continue}$]/u;
const COMMENT_LINE = /^\s*\*(?:\s|$)/;
/** What is no code within a line, unless it is a template literal, which may hold some. One that has not ended is the last. */
const NOT_CODE = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`(?:[^`\\]|\\.)*`?|\/\*.*?(?:\*\/|$)|\/\/.*/g;

/** `offset` is where a name starts within the line. */
function isCode(line: string, offset: number): boolean {
  if (COMMENT_LINE.test(line)) return false;
  NOT_CODE.lastIndex = 0;
  for (let match; (match = NOT_CODE.exec(line)) && match.index < offset;) {
    if (NOT_CODE.lastIndex > offset) return match[0].startsWith("`");
  }
  return true;
}

/** Whether `name` stands in the code as a name at least `times` times: not in a comment, a string or a property. A namespace's ends in a dot. */
function occurs(text: string, name: string, times: number): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const [before, end] = [text[at - 1] ?? " ", at + name.length];
    if (NAME_PART.test(before) || (before === "." && text[at - 2] !== ".")) continue;
    if (!name.endsWith(".") && NAME_PART.test(text[end] ?? " ")) continue;
    const start = text.lastIndexOf("\n", at) + 1;
    const head = text.slice(start, at);
    const isKey = (text[end] === ":" || text.startsWith("?:", end)) && /(?:^|[{;,])\s*$/.test(head);
    if (!isKey && isCode(text.slice(start, end), head.length) && --times === 0) return true;
  }
  return false;
}

/**
 * Runs `render` again if the first text has an import that it does not use, or lacks one that is on offer. An imported
 * name stands once in its import.
 */
export function withUsedImports(context: object, hasOwnTemplates: boolean, render: () => string): string {
  const text = render();
  if (!(CANDIDATES in context)) return text;
  const module = context as ModuleCode;
  const { namespace, named, offered } = module[CANDIDATES];
  const used = named.map(({ names, from }) => ({ names: names.filter((one) => occurs(text, one.localName, 2)), from }));
  const added = hasOwnTemplates ? offered.filter(({ localName }) => occurs(text, localName, 1)) : [];
  const usesNamespace = occurs(text, `${namespace.name}.`, 1);
  const isExact =
    added.length === 0 &&
    used.every(({ names }, index) => names.length === named[index]!.names.length) &&
    usesNamespace === (module.imports[0]?.clause.toString().startsWith("*") ?? false);
  if (isExact) return text;

  const first = module.imports;
  used[0]!.names.push(...added);
  module.imports = importsOf(usesNamespace ? namespace : undefined, used);
  const second = render();
  module.imports = first;
  return second;
}
