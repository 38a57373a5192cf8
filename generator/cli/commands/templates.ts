import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { displayPath, isInstalled } from "../../config/paths.js";
import { readTemplates } from "../../config/read-templates.js";
import { onlyApi } from "../../config/select-apis.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { withLf } from "../../output/changes.js";
import { writeWhole } from "../../output/disk.js";
import type { TemplateFile } from "../../render/render.js";
import { builtInTemplates } from "../../render/template-catalog.js";
import { shellWord } from "../../report/shell-word.js";
import type { Flags } from "../flags.js";
import { configuredApis, describedApis, forEachApi, type Invocation } from "../invocation.js";
import type { ContextChoice } from "../templates/context.js";
import { readOriginal, recordOriginal } from "../templates/ejected.js";
import { type Inherited, inheritedTemplates, templateNamed, wrappersAmong } from "../templates/lookup.js";
import { type ExitCode, print, printJson, table } from "../terminal.js";

const DEFAULT_FOLDER = "templates";

interface Templates {
  /** The project's folder, if it has one. */
  folder: string | undefined;
  home: string;
  /** Of all layers, the lowest first. */
  files: TemplateFile[];
  own: TemplateFile[];
  inherited: Inherited[];
}

/** Several APIs need no choice while they share their folders. */
async function templatesOf(invocation: Invocation, { mayBeMissing = false } = {}): Promise<Templates> {
  const apis = await configuredApis(invocation);
  const stacks = apis.map(({ settings }) =>
    [...(settings.presets ?? []), settings].map((each) => each.templates).join(),
  );
  const { settings } = onlyApi(new Set(stacks).size === 1 ? apis.slice(0, 1) : apis);
  const { templates } = settings;
  const isMissing = mayBeMissing && templates !== undefined && !existsSync(templates);
  const files = readTemplates({ ...settings, ...(isMissing && { templates: undefined }) }, invocation.terminal.cwd);
  return {
    folder: templates,
    home: settings.home ?? invocation.terminal.cwd,
    files,
    own: files.filter(({ preset }) => preset === undefined),
    inherited: inheritedTemplates(files),
  };
}

export async function list(invocation: Invocation): Promise<ExitCode> {
  const { files, inherited } = await templatesOf(invocation);
  const layersOf = (name: string): TemplateFile[] => files.filter((file) => file.name === name);
  const builtIns = builtInTemplates();
  const { stdout } = invocation.terminal;
  if (invocation.flags.json) {
    const rows = builtIns.map(({ name, context: sees, purpose, isHook }) => {
      const presets = layersOf(name).flatMap(({ preset }) => preset ?? []);
      return { name, context: sees, purpose, isHook, override: layersOf(name).at(-1)?.file ?? null, presets };
    });
    printJson(stdout, rows);
    return 0;
  }
  const stateOf = (name: string, own: string): string =>
    layersOf(name)
      .map(({ preset }) => preset ?? own)
      .join(", ");
  const others = new Set(files.map(({ name }) => name).filter((name) => !builtIns.some((each) => each.name === name)));
  const cells = [
    ["TEMPLATE", "STATE", "SEES", "PURPOSE"],
    ...builtIns.map(({ name, isHook, context: sees, purpose }) => [
      name,
      stateOf(name, "overridden") || (isHook ? "empty hook" : "built in"),
      sees,
      purpose,
    ]),
    ...Array.from(others, (name) => [
      name,
      stateOf(name, inherited.some((each) => each.name === name) ? "overridden" : "your own"),
    ]),
  ];
  print(stdout, table(cells));
  return 0;
}

export async function eject(invocation: Invocation<Flags & { all?: true; wrap?: true }>): Promise<ExitCode> {
  const { operands, flags, terminal } = invocation;
  const { folder: configured, home, inherited } = await templatesOf(invocation, { mayBeMissing: true });
  const chosen = flags.all
    ? inherited.filter(({ name }) => builtInTemplates().some((builtIn) => builtIn.name === name))
    : [...new Set(operands.map((name) => templateNamed(name, inherited)))];
  if (chosen.length === 0) {
    const hint = "Name one, such as view-members, or add --all. `viewsmith templates list` shows them.";
    throw failure({ code: "usage", message: "No template is named.", hint });
  }
  const folder = configured ?? join(home, DEFAULT_FOLDER);
  const shown = (name: string): string => displayPath(terminal.cwd, join(folder, name));
  if (isInstalled(folder)) {
    throw failure({
      code: "usage",
      message: `The templates folder ${shown(".")} is in an installed package, which the next install replaces.`,
      hint: "Name the package in `extends`, as a preset, and set `templates` to a folder of your own.",
    });
  }
  const taken = chosen.filter(({ name }) => existsSync(join(folder, name)));
  if (taken.length > 0 && !flags.all) {
    throw failure({
      code: "template-exists",
      message: `${taken.map(({ name }) => shown(name)).join(", ")} would be overwritten.`,
      hint: "`viewsmith templates diff` compares yours with the one that it overrides.",
    });
  }
  for (const template of chosen) {
    const { name, source, isHook, preset } = template;
    // A hook is for adding to, so what a preset puts there is included and not copied.
    const isWrapper = isHook ? preset !== undefined : flags.wrap || template.isWrapper;
    if (!taken.includes(template)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), isWrapper ? "{{> super}}\n" : source, { flag: "wx" });
      if (!isWrapper && !isHook) recordOriginal(folder, name, source);
    }
    const note = isWrapper && !flags.wrap ? `, which includes the one of ${preset}` : "";
    print(terminal.stdout, taken.includes(template) ? `Kept    ${shown(name)}` : `Created ${shown(name)}${note}`);
  }
  if (configured === undefined || flags.templates !== undefined) {
    const how = `--templates ${shellWord(shown("."))}, or with templates: ${JSON.stringify(displayPath(home, folder))}`;
    print(terminal.stdout, `Generate with ${how} in the configuration.`);
  }
  return 0;
}

interface Override {
  template: Inherited;
  /** Undefined where the operands name a template that is not overridden. */
  override: TemplateFile | undefined;
  /** Whether the override includes the template, and so follows it by itself. */
  follows: boolean;
}

interface Overrides {
  folder: string;
  overrides: Override[];
  /** A line for each ejected copy whose template has since been renamed or removed. */
  orphans: string[];
}

/** Those that the operands name, or else all. */
async function overridesOf(invocation: Invocation): Promise<Overrides> {
  const { folder, files, own, inherited } = await templatesOf(invocation);
  if (folder === undefined) {
    const hint = "Add --templates, or set `templates` in viewsmith.config.ts.";
    throw failure({ code: "usage", message: "No templates folder is given.", hint });
  }
  const named = invocation.operands.map((name) => templateNamed(name, inherited));
  const wrappers = wrappersAmong(files);
  const overrides = (named.length > 0 ? named : inherited)
    .map((template) => {
      const override = own.find(({ name }) => name === template.name);
      return { template, override, follows: override !== undefined && wrappers.includes(override) };
    })
    .filter(({ override }) => override !== undefined || named.length > 0);
  const orphans = (named.length > 0 ? [] : own)
    .filter(({ name }) => !inherited.some((each) => each.name === name) && readOriginal(folder, name) !== undefined)
    .map(({ file, name }) => {
      const how = `Move your changes to its successor, or delete .ejected/${name}.orig to make the copy your own.`;
      return `${file} was ejected from a template that no longer exists. ${how}`;
    });
  return { folder, overrides, orphans };
}

export async function diff(invocation: Invocation): Promise<ExitCode> {
  const { compareOverride } = await import("../templates/compare.js");
  const { folder, overrides, orphans } = await overridesOf(invocation);
  const reports = overrides.map(({ template, override, follows }) => {
    if (!override) return `${template.name} is not overridden.\n`;
    if (follows) return `${override.file} includes the original, and so follows it.\n`;
    return compareOverride(override, template, readOriginal(folder, template.name));
  });
  print(invocation.terminal.stdout, reports.join("") + orphans.join("\n") || "No template is overridden.");
  return 0;
}

/** A copy that cannot be merged stays as it is. With `--done`, the user has merged it by hand. */
export async function update(invocation: Invocation<Flags & { done?: true }>): Promise<ExitCode> {
  const { withTheirChanges } = await import("../templates/compare.js");
  const { operands, flags, terminal } = invocation;
  if (flags.done && operands.length === 0) throw failure({ code: "usage", message: "--done needs a template's name." });
  const { folder, overrides, orphans } = await overridesOf(invocation);
  const lines = [...orphans];
  let code: ExitCode = orphans.length > 0 ? 1 : 0;
  for (const { template, override, follows } of overrides) {
    const { name } = template;
    const [original, theirs] = [readOriginal(folder, name), withLf(template.source)];
    if (!override || follows || (!flags.done && (original === undefined || original === theirs))) continue;
    if (!flags.done) {
      const merged = template.isWrapper ? undefined : withTheirChanges(withLf(override.source), original!, theirs);
      if (merged === undefined) {
        const how = `Follow \`viewsmith templates diff ${name}\` by hand, then run: viewsmith templates update ${name} --done`;
        const why = template.isWrapper ? "its original is now a wrapper" : "both sides have changed the same lines";
        lines.push(`Kept    ${override.file}: ${why}. ${how}`);
        code = 1;
        continue;
      }
      writeWhole(join(folder, name), override.source.includes("\r\n") ? merged.replaceAll("\n", "\r\n") : merged);
    }
    recordOriginal(folder, name, theirs);
    lines.push(`Updated ${override.file}`);
  }
  print(terminal.stdout, lines.join("\n") || "No ejected template is out of date.");
  return code;
}

export async function context(invocation: Invocation<Flags & ContextChoice>): Promise<ExitCode> {
  const { contextOf } = await import("../templates/context.js");
  const apis = [onlyApi(await describedApis(invocation))];
  const [result] = await forEachApi(apis, invocation, async (settings, observer) => ({
    seen: await contextOf(invocation.flags, settings, observer),
  }));
  printJson(invocation.terminal.stdout, result?.seen);
  return 0;
}
