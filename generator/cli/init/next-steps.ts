import { findUpwards, listsPackage, type PackageJson } from "../../config/project.js";
import { shellWord } from "../../report/shell-word.js";

export interface Project {
  cwd: string;
  /** Undefined where `init` has written it. */
  manifest: PackageJson | undefined;
  /** Whether Node can run what `tsc` emits, and we know where: the tsconfig.json is ours, and imports have endings. */
  runsCompiled: boolean;
  /** Relative to `cwd`, as is `builtEntry`. */
  entry: string;
  builtEntry: string;
  /** Where viewsmith is installed from. */
  source: string;
}

export function startCommand({ runsCompiled, entry, builtEntry }: Project): string {
  return runsCompiled ? `tsc && node ${builtEntry}` : `tsx ${entry}`;
}

/** The types are those of the oldest Node that viewsmith supports. */
export function toolsFor({ runsCompiled }: Project): Record<string, string> {
  return { "@types/node": "^20", ...(!runsCompiled && { tsx: "^4" }), typescript: "^5" };
}

function isInstalled(cwd: string, name: string): boolean {
  return findUpwards(cwd, `node_modules/${name}/package.json`) !== undefined;
}

function installer(cwd: string): { add: string; install: string } {
  if (findUpwards(cwd, "pnpm-lock.yaml")) return { add: "pnpm add", install: "pnpm install" };
  if (findUpwards(cwd, "yarn.lock")) return { add: "yarn add", install: "yarn install" };
  return { add: "npm install", install: "npm install" };
}

function installSteps(project: Project): string[] {
  const { cwd, manifest, source } = project;
  const { add, install } = installer(cwd);
  if (manifest === undefined) return [install];
  const tools = Object.entries(toolsFor(project));
  const missing = tools
    .filter(([name]) => !listsPackage(manifest, name))
    .map(([name, range]) => `${name}@${range.slice(1)}`);
  const steps = [
    ...(listsPackage(manifest, "viewsmith") ? [] : [`${add} ${shellWord(source)}`]),
    ...(missing.length === 0 ? [] : [`${add} -D ${missing.join(" ")}`]),
  ];
  const isComplete = ["viewsmith", ...tools.map(([name]) => name)].every((name) => isInstalled(cwd, name));
  return steps.length > 0 || isComplete ? steps : [install];
}

/** The commands from here to a running server. An existing package.json is changed only by the user's own hand. */
export function runSteps(project: Project, isGenerated: boolean): string[] {
  const command = startCommand(project);
  const script = project.manifest === undefined ? command : project.manifest.scripts?.["start"];
  return [
    ...installSteps(project),
    ...(isGenerated ? [] : ["npx viewsmith generate"]),
    ...(script === undefined ? [`npm pkg set scripts.start="${command}"`] : []),
    script === undefined || script === command ? "npm start" : `npx ${command}`,
  ];
}
