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
import { type Inherited, inheritedTemplates, templateNamed } from "../templates/lookup.js";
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
  const { files } = await templatesOf(invocation);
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
    ...Array.from(others, (name) => [name, stateOf(name, "your own")]),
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
    if (!taken.includes(template)) {
      // A hook is for adding to, so what a preset puts there is included and not copied.
      const isWrapper = isHook ? preset !== undefined : flags.wrap;
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), isWrapper ? "{{> super}}\n" : source, { flag: "wx" });
      if (!isWrapper && !isHook) recordOriginal(folder, name, source);
    }
    print(terminal.stdout, `${taken.includes(template) ? "Kept   " : "Created"} ${shown(name)}`);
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
  folder: string;
}

/** Those that the operands name, or else all. */
async function overridesOf(invocation: Invocation): Promise<Override[]> {
  const { folder, own, inherited } = await templatesOf(invocation);
  if (folder === undefined) {
    const hint = "Add --templates, or set `templates` in viewsmith.config.ts.";
    throw failure({ code: "usage", message: "No templates folder is given.", hint });
  }
  const named = invocation.operands.map((name) => templateNamed(name, inherited));
  return (named.length > 0 ? named : inherited)
    .map((template) => ({ template, override: own.find(({ name }) => name === template.name), folder }))
    .filter(({ override }) => override !== undefined || named.length > 0);
}

export async function diff(invocation: Invocation): Promise<ExitCode> {
  const { compareOverride } = await import("../templates/compare.js");
  const reports = (await overridesOf(invocation)).map(({ template, override, folder }) =>
    override
      ? compareOverride(override, template, readOriginal(folder, template.name))
      : `${template.name} is not overridden.\n`,
  );
  print(invocation.terminal.stdout, reports.join("") || "No template is overridden.");
  return 0;
}

/** A copy that cannot be merged stays as it is. With `--done`, the user has merged it by hand. */
export async function update(invocation: Invocation<Flags & { done?: true }>): Promise<ExitCode> {
  const { withTheirChanges } = await import("../templates/compare.js");
  const { operands, flags, terminal } = invocation;
  if (flags.done && operands.length === 0) throw failure({ code: "usage", message: "--done needs a template's name." });
  const lines: string[] = [];
  let code: ExitCode = 0;
  for (const { template, override, folder } of await overridesOf(invocation)) {
    const { name } = template;
    const [original, theirs] = [readOriginal(folder, name), withLf(template.source)];
    if (!override || (!flags.done && (original === undefined || original === theirs))) continue;
    if (!flags.done) {
      const merged = withTheirChanges(withLf(override.source), original!, theirs);
      if (merged === undefined) {
        const how = `Follow \`viewsmith templates diff ${name}\` by hand, then run: viewsmith templates update ${name} --done`;
        lines.push(`Kept    ${override.file}: both sides have changed the same lines. ${how}`);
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
