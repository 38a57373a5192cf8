/** The built-in templates with the user's laid over them, checked and ready to run. */
import Handlebars from "handlebars";
import { type Diagnostic, failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import { faultsOfTemplates, hiddenHooks } from "./check-templates.js";
import { checkedHelpers, type TemplateHelper } from "./checked-helpers.js";
import type { ApiContext } from "./context/contexts.js";
import { HANDLEBARS_HELPERS } from "./rewrite-template.js";
import { builtInTemplates } from "./template-catalog.js";
import { type TemplateFile, templateFault } from "./template-faults.js";
import { BUILT_IN_HELPERS, type ImportStyle } from "./template-helpers.js";
import { BUILT_IN, type Layers, layTemplates, parse, type Parsed, partialName, reachable } from "./template-layers.js";

export interface TemplateSetOptions {
  api: ApiContext;
  style: ImportStyle;
  /** The lowest layer first. */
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
  /** Whether the user has a template in place of a built-in one. */
  overrides(name: string): boolean;
  warnings: Diagnostic[];
}

/** Throws with every mistake that can be seen without running the templates. */
export function loadTemplates({ api, style, files, helpers, inUse, inline }: TemplateSetOptions): TemplateSet {
  checkHelperNames(helpers);
  const layers = layTemplates(files, Object.keys(helpers));
  const { own, byName, partials } = layers;
  for (const template of inline) byName.set(template.name, parse(template, template.name, Object.keys(helpers)));
  const configured = [...inUse, ...inline.map(({ name }) => name)].flatMap((name) => byName.get(name) ?? []);
  const faults = faultsOfTemplates(layers, configured);
  if (faults.length > 0) throw new ViewsmithError(faults);

  const all = [...new Set([...byName.values(), ...partials.values()])].filter(({ program }) => program);
  const handlebars = Handlebars.create();
  const templates = new Map(all.map(({ key, template }) => [key, template]));
  const each = handlebars.helpers["each"]!;
  handlebars.registerHelper(
    checkedHelpers({ style, own: helpers, templates, partials: new Set(partials.keys()), each }),
  );
  const knownHelpers = Object.fromEntries(Object.keys(handlebars.helpers).map((name) => [name, true]));
  const compile = ({ program }: Parsed): Handlebars.TemplateDelegate =>
    handlebars.compile(program, { noEscape: true, knownHelpers, knownHelpersOnly: true });
  const compiled = new Map(all.map((one) => [one, compile(one)]));
  for (const [name, one] of partials) if (one.program) handlebars.registerPartial(name, compiled.get(one)!);

  const runOwn: RunTemplate = (name, context) => {
    const one = byName.get(name)!;
    try {
      return compiled.get(one)!(context, { data: { api } });
    } catch (error) {
      if (error instanceof ViewsmithError || own.length + inline.length === 0) throw error;
      throw new ViewsmithError([faultOfRun(error as Error, one, layers)]);
    }
  };
  // A file that the user has a use for is no override of a template that came later.
  const later = builtInTemplates().flatMap(({ name, isLater }) => (isLater ? [name] : []));
  const included = own.flatMap(({ rewriter }) => rewriter.includes.map(({ name }) => name));
  const isDisplaced = (name: string): boolean =>
    later.includes(name) && (inUse.includes(name) || included.includes(partialName(name)));
  return {
    run: (name, context) => runOwn(isDisplaced(name) ? BUILT_IN + name : name, context),
    runOwn,
    overrides: (name) => own.includes(byName.get(name)!) && !isDisplaced(name),
    warnings: hiddenHooks(layers),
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

function faultOfRun(error: Error, running: Parsed, { own, partials }: Layers): Diagnostic {
  const looping = error.name === "RangeError" ? own.find((each) => reachable([each], partials).has(each)) : undefined;
  if (!looping) return templateFault(running.template, undefined, `The template failed: ${error.message}`);
  const name = partialName(looping.template.name);
  const at = looping.rewriter.includes.find((include) => include.name === name)?.at;
  const builtIn = partials.has(BUILT_IN + name) ? `, or {{> ${BUILT_IN}${name}}} for the built-in one` : "";
  const hint = looping.below && `To wrap the one in the layer below, write {{> super}}${builtIn}.`;
  return templateFault(looping.template, at, "The template includes itself without end", hint);
}
