import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findConfig } from "../../config/load-config.js";
import { displayPath, importPath, isWithin, STDIN } from "../../config/paths.js";
import { findUpwards, runtimeOf } from "../../config/project.js";
import { onlyApi } from "../../config/select-apis.js";
import { checkFolders, manifestAt, type OutputSettings } from "../../config/settings.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/printable.js";
import { applyPlan } from "../../output/apply.js";
import type { Plan } from "../../output/plan.js";
import { planApi } from "../../pipeline.js";
import { generateResult } from "../../results.js";
import { firstRequest } from "../first-request.js";
import { entryPoint, TRIAL_VARIABLE } from "../init/entry-point.js";
import { chooseEntryPoint, chooseOut, chooseViews, findDescription } from "../init/layout.js";
import { type Project, runSteps } from "../init/next-steps.js";
import { ownSource } from "../init/own-source.js";
import { configFile, GIT_IGNORE, missingIgnores, packageJson, tsconfigJson } from "../init/project-files.js";
import { STARTER_DESCRIPTION, STARTER_REQUEST, STARTER_SPEC, starterView } from "../init/starter-api.js";
import { configuredApis, forEachApi, type Invocation, showWarnings } from "../invocation.js";
import { generateSummary } from "../summary.js";
import { type ExitCode, print } from "../terminal.js";

const LOCAL_URL = "http://127.0.0.1:3000";

interface InitSettings extends OutputSettings {
  views: string;
}

/** Writes only files that do not exist, and keeps the lines that tell of it. */
class Scaffold {
  readonly lines: string[] = [];
  readonly #cwd: string;

  constructor(cwd: string) {
    this.#cwd = cwd;
  }

  add(file: string, content: string): void {
    const exists = existsSync(file);
    if (!exists) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content, { flag: "wx" });
    }
    this.lines.push(`${exists ? "Kept   " : "Created"} ${printable(displayPath(this.#cwd, file))}`);
  }
}

async function settle(invocation: Invocation, config: string | undefined): Promise<[InitSettings, isStarter: boolean]> {
  const { cwd } = invocation.terminal;
  // A new project within another does not take over that one's configuration.
  const flags = { ...invocation.flags, ...(config === undefined && { config: false as const }) };
  const given = onlyApi(await configuredApis({ ...invocation, flags })).settings;
  if (config !== undefined) {
    const configured = onlyApi(await configuredApis({ ...invocation, spec: undefined, flags: {} })).settings;
    if (
      (["spec", "out", "views"] as const).some((key) => configured[key] === undefined || configured[key] !== given[key])
    ) {
      throw failure({
        code: "usage",
        message: `${displayPath(cwd, config)} exists, and init does not change it.`,
        hint: "Set `spec`, `out` and `views` there, then run init without arguments.",
      });
    }
  }
  if (given.spec === STDIN) throw failure({ code: "usage", message: "init needs a description in a file." });
  const spec = given.spec ?? findDescription(cwd);
  const settings = {
    ...given,
    spec: spec ?? join(cwd, STARTER_SPEC),
    out: given.out ?? chooseOut(cwd),
    views: given.views ?? chooseViews(cwd),
    // A configuration that is kept decides for itself.
    ...(config === undefined && {
      undeclared: given.undeclared ?? "drop",
      dates: given.dates ?? "date",
      nulls: given.nulls ?? "omit",
      legacyExports: false,
    }),
    cwd,
  };
  checkFolders(settings);
  return [settings, spec === undefined];
}

function onlyCreates({ changes, views }: Plan): boolean {
  return changes.every(({ kind }) => kind === "missing") && views.every(({ before }) => before === undefined);
}

export async function init(invocation: Invocation): Promise<ExitCode> {
  const { cwd, stdout } = invocation.terminal;
  const at = (name: string): string => join(cwd, name);
  const config = findConfig(undefined, { cwd });
  const [settings, isStarter] = await settle(invocation, config);
  const { out, views, importEnding = ".js" } = settings;
  const manifest = existsSync(at("package.json")) ? manifestAt(at("package.json"), cwd) : undefined;
  const runtime = settings.runtime ?? runtimeOf(manifest);
  const entry = chooseEntryPoint(cwd);
  const scaffold = new Scaffold(cwd);

  if (isStarter) {
    scaffold.add(settings.spec, STARTER_DESCRIPTION);
    const { file, content } = starterView(settings.groupBy ?? "path", importPath(views, out), importEnding);
    scaffold.add(join(views, file), content);
  }
  const planned = (
    await forEachApi([{ name: undefined, settings: { ...settings, runtime } }], invocation, planApi)
  )[0]!;

  const isInSrc = [out, views].every((folder) => isWithin(at("src"), folder));
  const include = isInSrc ? ["src"] : ["src", displayPath(cwd, out), displayPath(cwd, views)];
  const tsconfig = tsconfigJson(isInSrc ? "src" : ".", include, importEnding);
  const isOurTsconfig = !existsSync(at("tsconfig.json")) || readFileSync(at("tsconfig.json"), "utf8") === tsconfig;
  const project: Project = {
    cwd,
    manifest,
    runsCompiled: isOurTsconfig && importEnding !== "",
    entry: displayPath(cwd, entry),
    builtEntry: `dist/${displayPath(isInSrc ? at("src") : cwd, entry).replace(/\.ts$/, ".js")}`,
    source: ownSource(cwd),
  };
  const moduleIn = (folder: string): string => `${importPath(dirname(entry), join(folder, "index"))}${importEnding}`;
  const schemes = planned.description.securitySchemes;
  const { cwd: _cwd, ...options } = settings;
  scaffold.add(at("package.json"), packageJson(project));
  scaffold.add(at("tsconfig.json"), tsconfig);
  scaffold.add(config ?? at("viewsmith.config.ts"), config === undefined ? configFile(options, cwd) : "");
  scaffold.add(entry, entryPoint({ runtime, api: moduleIn(out), views: moduleIn(views), schemes }));
  if (findUpwards(cwd, ".gitignore") === undefined) scaffold.add(at(".gitignore"), GIT_IGNORE);
  const ignored = [out, ...(settings.client === undefined ? [] : [settings.client])].map((folder) =>
    displayPath(cwd, folder),
  );
  const toIgnore = missingIgnores(at(".prettierignore"), ignored);
  const hasIgnores = existsSync(at(".prettierignore"));
  if (toIgnore.length > 0 && !hasIgnores) scaffold.add(at(".prettierignore"), `${toIgnore.join("\n")}\n`);
  const isGenerated = planned.plans.every(onlyCreates);
  if (isGenerated) for (const plan of planned.plans) await applyPlan(plan);

  const { api } = planned.contexts;
  const request = isStarter ? `curl ${LOCAL_URL}${STARTER_REQUEST}` : firstRequest(api, LOCAL_URL + api.basePath);
  const steps = runSteps(project, isGenerated);
  const advice = [
    `Write your handlers in ${displayPath(cwd, views)}; a new one answers 501 until you do.`,
    ...(Object.keys(schemes).length > 0
      ? [
          `Secured operations admit only the credential in the environment variable ${TRIAL_VARIABLE}, until you check your own in ${project.entry}.`,
        ]
      : []),
    ...(hasIgnores ? toIgnore : []).map(
      (line) => `So that Prettier leaves generated code alone, add this line to .prettierignore: ${line}`,
    ),
    "The server listens on port 3000, or on the one in the environment variable PORT.",
    `After each change to ${displayPath(cwd, settings.spec)}, run: npx viewsmith generate`,
  ];
  await showWarnings(planned.warnings, invocation);
  const sections = [
    scaffold.lines,
    isGenerated ? [generateSummary(planned, generateResult(planned))] : [],
    ["Next:", ...steps.map((step) => `  ${step}`)],
    request === undefined ? [] : ["Then, in another terminal:", `  ${request}`],
    advice.map(printable),
  ];
  print(
    stdout,
    sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
  );
  return 0;
}
