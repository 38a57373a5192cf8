/** The built-in templates with the user's laid over them, checked and ready to run. */
import Handlebars from "handlebars";
import { type Diagnostic, failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import type { ApiContext } from "./context/contexts.js";
import { checkedHelpers, PARTIAL_HINT, type TemplateHelper } from "./checked-helpers.js";
import { HANDLEBARS_HELPERS, TemplateRewriter } from "./rewrite-template.js";
import { builtInTemplates } from "./template-catalog.js";
import { type Position, suggestion, type TemplateFile, templateFault } from "./template-faults.js";
import { BUILT_IN_HELPERS, type ImportStyle } from "./template-helpers.js";

export interface TemplateSetOptions {
  api: ApiContext;
  style: ImportStyle;
  files: readonly TemplateFile[];
  helpers: Readonly<Record<string, TemplateHelper>>;
  /** The names of the files that the configuration uses. */
  inUse: readonly string[];
  /** Templates that the configuration holds itself. They are run by their name, and cannot be included. */
  inline: readonly TemplateFile[];
}

/** Runs a template, which is named as its file is. */
export type RunTemplate = (name: string, context: object) => string;

export interface TemplateSet {
  /** Runs a built-in template, or its override. */
  run: RunTemplate;
  /** Runs a template that the configuration names. */
  runOwn: RunTemplate;
  /** Whether a template, or one that it may include, has a word in its source. */
  mentions(name: string, word: string): boolean;
}

interface Parsed {
  template: TemplateFile;
  program: hbs.AST.Program | undefined;
  rewriter: TemplateRewriter;
}

const BUILT_IN = "built-in/";

/** What `{{> name}}` calls it: `partials/header.hbs` is `header`. */
const partialName = (name: string): string => name.replace(/^(built-in\/)?partials\//, "$1").replace(/\.hbs$/, "");

/** Throws with every mistake that can be seen without running the templates. */
export function loadTemplates(options: TemplateSetOptions): TemplateSet {
  const { api, style, files, helpers, inline } = options;
  checkHelperNames(helpers);
  const faults: Diagnostic[] = [];
  const parsed = new Map<string, Parsed>();
  for (const { name, source } of builtInTemplates()) {
    const builtIn = parse({ name: BUILT_IN + name, file: `viewsmith/templates/${name}`, source }, [], faults);
    parsed.set(name, builtIn).set(BUILT_IN + name, builtIn);
  }
  const own = files.map((file) => parse({ ...file, source: withLastLineEnded(file) }, Object.keys(helpers), faults));
  const byPartialName = new Map([...parsed].map(([name, each]) => [partialName(name), each]));
  const later = builtInTemplates().flatMap(({ name, isLater }) => (isLater ? [name] : []));
  for (const each of own) {
    const { name } = each.template;
    const rival = byPartialName.get(partialName(name))?.template.name;
    if (!parsed.has(name) && rival !== undefined && !later.some((one) => BUILT_IN + one === rival)) continue;
    if (name.startsWith(BUILT_IN)) continue;
    parsed.set(name, each);
    byPartialName.set(partialName(name), each);
  }
  const ownInline = inline.map((template) => parse(template, Object.keys(helpers), faults));
  for (const each of ownInline) parsed.set(each.template.name, each);
  faults.push(...missingPartials([...own, ...ownInline], byPartialName));
  if (faults.length === 0) faults.push(...unusedFiles(own, parsed, byPartialName, options));
  if (faults.length > 0) throw new ViewsmithError(faults);

  const handlebars = Handlebars.create();
  const templates = new Map(Array.from(parsed.values(), ({ template }) => [template.name, template]));
  const each = handlebars.helpers["each"]!;
  handlebars.registerHelper(
    checkedHelpers({ style, own: helpers, templates, partials: new Set(byPartialName.keys()), each }),
  );
  const knownHelpers = Object.fromEntries(Object.keys(handlebars.helpers).map((name) => [name, true]));
  const compile = ({ program }: Parsed): Handlebars.TemplateDelegate =>
    handlebars.compile(program, { noEscape: true, knownHelpers, knownHelpersOnly: true });
  const compiled = new Map(Array.from(new Set(parsed.values()), (one) => [one, compile(one)]));
  for (const [name, one] of byPartialName) handlebars.registerPartial(name, compiled.get(one)!);

  const runOwn: RunTemplate = (name, context) => {
    const one = parsed.get(name)!;
    try {
      return compiled.get(one)!(context, { data: { api } });
    } catch (error) {
      if (error instanceof ViewsmithError || own.length + inline.length === 0) throw error;
      throw new ViewsmithError([faultOfRun(error as Error, one, own, byPartialName)]);
    }
  };
  // A file that the user has a use for is no override of a template that came later.
  const included = own.flatMap(({ rewriter }) => rewriter.includes.map(({ name }) => name));
  const isDisplaced = (name: string): boolean =>
    later.includes(name) && (options.inUse.includes(name) || included.includes(partialName(name)));
  return {
    run: (name, context) => runOwn(isDisplaced(name) ? BUILT_IN + name : name, context),
    runOwn,
    mentions(name, word) {
      const used = [parsed.get(name)!, ...reachable([parsed.get(name)!], byPartialName)];
      const candidates = used.some(({ rewriter }) => rewriter.includesDynamically) ? [...used, ...own] : used;
      return candidates.some(({ template }) => template.source.includes(word));
    },
  };
}

function checkHelperNames(helpers: TemplateSetOptions["helpers"]): void {
  for (const name of Object.keys(helpers)) {
    const isTaken =
      (Object.hasOwn(BUILT_IN_HELPERS, name) && !BUILT_IN_HELPERS[name]!.isLater) ||
      HANDLEBARS_HELPERS.includes(name) ||
      /[hH]elperMissing$/.test(name);
    if (!isTaken && /^[A-Za-z][\w-]*$/.test(name)) continue;
    throw failure({
      code: "invalid-helper",
      message: isTaken
        ? `The helper ${name} is built in, and cannot be replaced`
        : `A helper cannot be called ${JSON.stringify(name)}`,
      hint: "Give yours another name, of letters, digits, hyphens and underscores.",
    });
  }
}

/** The built-in templates include one another on lines of their own, so an override must end its last line. */
function withLastLineEnded({ name, source }: TemplateFile): string {
  const isOverride = builtInTemplates().some((builtIn) => builtIn.name === name);
  return isOverride && /[^\n]$/.test(source) ? `${source}\n` : source;
}

function parse(given: TemplateFile, ownHelpers: readonly string[], faults: Diagnostic[]): Parsed {
  // A checkout's line endings must not reach the output.
  const template = { ...given, source: given.source.replace(/^\ufeff/, "").replaceAll("\r\n", "\n") };
  const rewriter = new TemplateRewriter(template, ownHelpers);
  let program: hbs.AST.Program | undefined;
  try {
    program = Handlebars.parseWithoutProcessing(template.source, { srcName: template.name });
  } catch (error) {
    faults.push(syntaxFault(template, error as Error));
  }
  rewriter.rewrite(program);
  faults.push(...rewriter.faults);
  return { template, program, rewriter };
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

function missingPartials(own: readonly Parsed[], partials: ReadonlyMap<string, Parsed>): Diagnostic[] {
  const known = new Set([...partials.keys(), ...own.flatMap(({ rewriter }) => rewriter.inlinePartials)]);
  return own.flatMap(({ template, rewriter }) =>
    rewriter.includes
      .filter(({ name, optional }) => !optional && !known.has(name))
      .map(({ name, at }) => {
        const hint = known.has(partialName(name))
          ? `Did you mean ${partialName(name)}?`
          : suggestion(name, known, PARTIAL_HINT);
        return templateFault(template, at, `There is no partial called ${name}`, hint);
      }),
  );
}

/** All that `start` includes, directly or not. */
function reachable(start: readonly Parsed[], partials: ReadonlyMap<string, Parsed>): Set<Parsed> {
  const included = ({ rewriter }: Parsed): Parsed[] =>
    rewriter.includes.flatMap(({ name }) => partials.get(name) ?? []);
  const found = new Set(start.flatMap(included));
  for (const each of found) for (const next of included(each)) found.add(next);
  return found;
}

/** A file that nothing uses is most often a misspelt override. */
function unusedFiles(
  own: readonly Parsed[],
  parsed: ReadonlyMap<string, Parsed>,
  partials: ReadonlyMap<string, Parsed>,
  { inUse, inline }: TemplateSetOptions,
): Diagnostic[] {
  const builtInNames = builtInTemplates().map(({ name }) => name);
  const rootNames = [
    ...builtInNames.filter((name) => !name.startsWith("partials/")),
    ...inUse,
    ...inline.map(({ name }) => name),
  ];
  const roots = rootNames.flatMap((name) => parsed.get(name) ?? []);
  const used = new Set([...roots, ...reachable(roots, partials)]);
  const isDynamic = [...used].some(({ rewriter }) => rewriter.includesDynamically);
  return own
    .filter(
      (each) =>
        !used.has(each) &&
        !(
          isDynamic &&
          partials.get(partialName(each.template.name)) === each &&
          each.template.name.startsWith("partials/")
        ),
    )
    .map(({ template }) => {
      const { name } = template;
      if (builtInNames.includes(name)) {
        const hint = `Include it with {{> ${partialName(name)}}} in your override of the template around it.`;
        return templateFault(template, undefined, "This override is never used, as no template includes it", hint);
      }
      const misplaced = builtInNames.find((builtIn) => partialName(builtIn) === name.replace(/^.*\/|\.\w+$/g, ""));
      const otherwise =
        "`viewsmith templates list` shows the names. Another file must be included, or be named in `extraFiles`.";
      const hint = misplaced ? `Did you mean ${misplaced}?` : suggestion(name, builtInNames, otherwise);
      return {
        ...templateFault(template, undefined, "This template overrides nothing, and nothing uses it", hint),
        code: "unused-template",
      };
    });
}

function faultOfRun(
  error: Error,
  running: Parsed,
  own: readonly Parsed[],
  partials: ReadonlyMap<string, Parsed>,
): Diagnostic {
  const looping = error.name === "RangeError" ? own.find((each) => reachable([each], partials).has(each)) : undefined;
  if (!looping) return templateFault(running.template, undefined, `The template failed: ${error.message}`);
  const name = partialName(looping.template.name);
  const at = looping.rewriter.includes.find((include) => include.name === name)?.at;
  const hint = partials.has(BUILT_IN + name) ? `To wrap the built-in one, write {{> ${BUILT_IN}${name}}}.` : undefined;
  return templateFault(looping.template, at, "The template includes itself without end", hint);
}
