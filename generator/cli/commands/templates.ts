import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ApiOptions } from "../../config/config.js";
import { displayPath } from "../../config/paths.js";
import { readTemplates } from "../../config/read-templates.js";
import { onlyApi } from "../../config/select-apis.js";
import { failure } from "../../diagnostics/diagnostic.js";
import type { TemplateFile } from "../../render/render.js";
import { builtInTemplates } from "../../render/template-catalog.js";
import { shellWord } from "../../report/shell-word.js";
import type { Flags } from "../flags.js";
import { configuredApis, describedApis, forEachApi, type Invocation } from "../invocation.js";
import type { ContextChoice } from "../templates/context.js";
import { builtInNamed, wrapperOf } from "../templates/lookup.js";
import { type ExitCode, print, printJson, table } from "../terminal.js";

const DEFAULT_FOLDER = "templates";

/** Several APIs need no choice while they share one folder. */
async function templateOptions(invocation: Invocation): Promise<ApiOptions> {
  const apis = await configuredApis(invocation);
  const isShared = new Set(apis.map(({ settings }) => settings.templates)).size === 1;
  return onlyApi(isShared ? apis.slice(0, 1) : apis).settings;
}

async function ownTemplates(invocation: Invocation): Promise<TemplateFile[] | undefined> {
  const { templates, extraFiles } = await templateOptions(invocation);
  return templates === undefined ? undefined : readTemplates(templates, { cwd: invocation.terminal.cwd, extraFiles });
}

export async function list(invocation: Invocation): Promise<ExitCode> {
  const own = (await ownTemplates(invocation)) ?? [];
  const builtIns = builtInTemplates();
  const rows = builtIns.map(({ name, context: sees, purpose, isHook }) => ({
    name,
    context: sees,
    purpose,
    isHook,
    override: own.find((file) => file.name === name)?.file ?? null,
  }));
  const { stdout } = invocation.terminal;
  if (invocation.flags.json) {
    printJson(stdout, rows);
    return 0;
  }
  const others = own.filter(({ name }) => !builtIns.some((builtIn) => builtIn.name === name));
  const cells = [
    ["TEMPLATE", "STATE", "SEES", "PURPOSE"],
    ...rows.map((row) => [
      row.name,
      row.override ? "overridden" : row.isHook ? "empty hook" : "built in",
      row.context,
      row.purpose,
    ]),
    ...others.map(({ name }) => [name, "your own"]),
  ];
  print(stdout, table(cells));
  return 0;
}

export async function eject(invocation: Invocation<Flags & { all?: true; wrap?: true }>): Promise<ExitCode> {
  const { operands, flags, terminal } = invocation;
  const chosen = flags.all ? builtInTemplates() : [...new Set(operands.map(builtInNamed))];
  if (chosen.length === 0) {
    const hint = "Name one, such as view-members, or add --all. `viewsmith templates list` shows them.";
    throw failure({ code: "usage", message: "No template is named.", hint });
  }
  const { templates } = await templateOptions(invocation);
  const folder = templates ?? join(terminal.cwd, DEFAULT_FOLDER);
  const shown = (name: string): string => displayPath(terminal.cwd, join(folder, name));
  const taken = chosen.filter(({ name }) => existsSync(join(folder, name)));
  if (taken.length > 0 && !flags.all) {
    throw failure({
      code: "template-exists",
      message: `${taken.map(({ name }) => shown(name)).join(", ")} would be overwritten.`,
      hint: "`viewsmith templates diff` compares yours with the built-in one.",
    });
  }
  for (const template of chosen) {
    const file = join(folder, template.name);
    if (!taken.includes(template)) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, flags.wrap && !template.isHook ? wrapperOf(template) : template.source, { flag: "wx" });
    }
    print(terminal.stdout, `${taken.includes(template) ? "Kept   " : "Created"} ${shown(template.name)}`);
  }
  if (templates === undefined || flags.templates !== undefined) {
    const how = `--templates ${shellWord(shown("."))}, or with templates: ${JSON.stringify(shown("."))}`;
    print(terminal.stdout, `Generate with ${how} in the configuration.`);
  }
  return 0;
}

export async function diff(invocation: Invocation): Promise<ExitCode> {
  const own = await ownTemplates(invocation);
  if (own === undefined) {
    const hint = "Add --templates, or set `templates` in viewsmith.config.ts.";
    throw failure({ code: "usage", message: "No templates folder is given.", hint });
  }
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const named = invocation.operands.map(builtInNamed);
  const reports = (named.length > 0 ? named : builtInTemplates()).flatMap(({ name, source }) => {
    const override = own.find((file) => file.name === name);
    if (override === undefined) return named.length > 0 ? [`${name} is not overridden.\n`] : [];
    const [theirs, yours] = [source, override.source].map((text) => text.replaceAll("\r\n", "\n")) as [string, string];
    if (theirs === yours) return [`${override.file} is the same as the built-in one, and can be deleted.\n`];
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return [createTwoFilesPatch(`built-in/${name}`, override.file, theirs, yours, undefined, undefined, options)];
  });
  print(invocation.terminal.stdout, reports.join("") || "No built-in template is overridden.");
  return 0;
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
