/** Decides which template each name stands for, where the built-in ones, presets and the project lie over each other. */
import Handlebars from "handlebars";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { TemplateRewriter } from "./rewrite-template.js";
import { builtInTemplates } from "./template-catalog.js";
import { type Position, type TemplateFile, templateFault } from "./template-faults.js";

export interface Parsed {
  template: TemplateFile;
  /** Tells it from the templates of its name in other layers. */
  key: string;
  program: hbs.AST.Program | undefined;
  rewriter: TemplateRewriter;
  /** Those that its own text shows. */
  faults: Diagnostic[];
  /** The template of its name in the nearest layer below. */
  below: Parsed | undefined;
}

export interface Layers {
  /** The templates that are not built in, the lowest layer first. */
  own: Parsed[];
  /** The topmost of each file name, and each built-in one as `built-in/NAME`. */
  byName: Map<string, Parsed>;
  /** By the name that `{{> name}}` has once it is rewritten. */
  partials: Map<string, Parsed>;
}

export const BUILT_IN = "built-in/";
export const SUPER = "super";

/** What `{{> name}}` calls it: `partials/header.hbs` is `header`. */
export const partialName = (name: string): string =>
  name.replace(/^(built-in\/)?partials\//, "$1").replace(/\.hbs$/, "");

/** `files` come with the lowest layer first. */
export function layTemplates(files: readonly TemplateFile[], helpers: readonly string[]): Layers {
  const byName = new Map<string, Parsed>();
  for (const { name, source } of builtInTemplates()) {
    const builtIn = parse({ name: BUILT_IN + name, file: `viewsmith/templates/${name}`, source }, BUILT_IN + name, []);
    byName.set(name, builtIn).set(BUILT_IN + name, builtIn);
  }
  const partials = new Map([...byName].map(([name, each]) => [partialName(name), each]));
  const later = builtInTemplates().flatMap(({ name, isLater }) => (isLater ? [BUILT_IN + name] : []));
  // A user's partial of that name is older than the layers, and keeps its meaning.
  const isSuperTaken = files.some(({ name }) => partialName(name) === SUPER);
  const own = files.map((file, index) => {
    const { name } = file;
    const below = byName.get(name);
    const template = { ...file, source: withLastLineEnded(file) };
    const each = parse(template, `${index}/${name}`, helpers, isSuperTaken ? undefined : below);
    const namesake = partials.get(partialName(name))?.template.name;
    const isMisplaced = !below && namesake !== undefined && !later.includes(namesake);
    if (isMisplaced || name.startsWith(BUILT_IN)) return each;
    if (below) partials.set(hiddenName(below), below);
    byName.set(name, each);
    partials.set(partialName(name), each);
    return each;
  });
  return { own, byName, partials };
}

/** What `{{> super}}` is rewritten to. No file can have such a name. */
const hiddenName = ({ key }: Parsed): string => `/${key}`;

export const isHiddenName = (name: string): boolean => name.startsWith("/");

export const includesBelow = ({ rewriter, below }: Parsed): boolean =>
  below !== undefined && rewriter.includes.some(({ name }) => name === hiddenName(below));

/** All that `start` includes, directly or not. */
export function reachable(start: readonly Parsed[], partials: Layers["partials"]): Set<Parsed> {
  const included = ({ rewriter }: Parsed): Parsed[] =>
    rewriter.includes.flatMap(({ name }) => partials.get(name) ?? []);
  const found = new Set(start.flatMap(included));
  for (const each of found) for (const next of included(each)) found.add(next);
  return found;
}

/** The built-in templates include one another on lines of their own, so an override must end its last line. */
function withLastLineEnded({ name, source }: TemplateFile): string {
  const isOverride = builtInTemplates().some((builtIn) => builtIn.name === name);
  return isOverride && /[^\n]$/.test(source) ? `${source}\n` : source;
}

export function parse(given: TemplateFile, key: string, helpers: readonly string[], below?: Parsed): Parsed {
  // A checkout's line endings must not reach the output.
  const template = { ...given, source: given.source.replace(/^\ufeff/, "").replaceAll("\r\n", "\n") };
  const rewriter = new TemplateRewriter(template, helpers, (name) =>
    name === SUPER && below ? hiddenName(below) : name,
  );
  const faults: Diagnostic[] = [];
  let program: hbs.AST.Program | undefined;
  try {
    program = Handlebars.parseWithoutProcessing(template.source, { srcName: key });
  } catch (error) {
    faults.push(syntaxFault(template, error as Error));
  }
  rewriter.rewrite(program);
  return { template, key, program, rewriter, faults: [...faults, ...rewriter.faults], below };
}

function syntaxFault(template: TemplateFile, error: Error & { lineNumber?: number; column?: number }): Diagnostic {
  const lines = error.message.split("\n");
  const lastLine = template.source.trimEnd().split("\n").length;
  const line = error.lineNumber ?? Number(/on line (\d+)/.exec(lines[0]!)?.[1] ?? 1);
  const at: Position = { line: Math.min(line, lastLine), column: error.column };
  const mismatch = /^(.*) doesn't match (.*) - \d+:\d+$/.exec(lines[0]!);
  const [cause, hint] = mismatch
    ? [`{{#${mismatch[1]}}} is closed by {{/${mismatch[2]}}}`]
    : error.message.endsWith("got 'EOF'")
      ? ["it ends inside a block or a tag", "Close each {{#name}} with {{/name}}, and each {{ with }}."]
      : [
          lines.length > 3 ? lines.at(-1) : lines[0],
          "Write \\{{ for two braces in the output, and put a space between }} and a brace after it.",
        ];
  return templateFault(template, at, `The template cannot be parsed: ${cause}`, hint);
}
