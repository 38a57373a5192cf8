import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { until } from "../../runtime/hosts/handlers.js";
import { toolCommand, TOOLS } from "../tools/tools.js";

export const ROOT = join(__dirname, "../../..");

export interface Started {
  readonly port: number;
  readonly child: ChildProcess;
  /** All that it has printed. */
  output(): string;
  stop(): Promise<void>;
}

/** Keeps the tools from asking their makers for updates or sending them reports. */
const OFFLINE = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" };

/** A user's project in a scratch folder, which depends on the built runtime and on some of the tools. */
export class Project {
  readonly folder: string = mkdtempSync(join(tmpdir(), "viewsmith-host-"));
  readonly #started: Started[] = [];

  constructor(type: "module" | "commonjs", tools: readonly string[] = []) {
    this.write("package.json", JSON.stringify({ type, dependencies: { "@viewsmith/runtime": "*" } }));
    this.link("@viewsmith/runtime", join(ROOT, "runtime"));
    this.link("@types/node", join(ROOT, "node_modules/@types/node"));
    for (const name of tools) this.link(name, join(TOOLS, "node_modules", name));
  }

  link(name: string, target: string): void {
    mkdirSync(dirname(join(this.folder, "node_modules", name)), { recursive: true });
    symlinkSync(target, join(this.folder, "node_modules", name));
  }

  write(path: string, text: string): void {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), text);
  }

  /** Gives what the command printed, or throws with it. */
  run(command: string, ...args: string[]): string {
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd: this.folder,
      encoding: "utf8",
      timeout: 200_000,
    });
    if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error ?? ""}\n${stdout}${stderr}`);
    return stdout + stderr;
  }

  generate(...flags: string[]): void {
    this.run(
      process.execPath,
      join(ROOT, "dist/cli/main.js"),
      "generate",
      "openapi.yaml",
      "--out",
      "src/api",
      ...flags,
    );
  }

  compile(options: object): void {
    const compilerOptions = { target: "es2022", strict: true, skipLibCheck: true, types: ["node"], ...options };
    this.write(
      "tsconfig.json",
      JSON.stringify({ compilerOptions: { rootDir: "src", outDir: "dist", ...compilerOptions } }),
    );
    this.run(toolCommand("tsc"), "-p", ".");
  }

  /** Starts a server that prints its port as JSON. */
  async start(command: string, ...args: string[]): Promise<Started> {
    const env = { ...process.env, ...OFFLINE, DENO_DIR: join(this.folder, ".deno") };
    const child = spawn(command, args, { cwd: this.folder, env });
    const exited = once(child, "close");
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
    const stop = async (): Promise<void> => void (child.kill("SIGKILL"), await exited);
    const port = (): number => Number(/"port":(\d+)/.exec(output)?.[1]);
    const started = {
      get port() {
        return port();
      },
      child,
      output: () => output,
      stop,
    };
    this.#started.push(started);
    await until(() => port() || child.exitCode !== null);
    if (!port()) throw new Error(`${command} ${args.join(" ")} did not start:\n${output}`);
    return started;
  }

  async remove(): Promise<void> {
    await Promise.all(this.#started.map(({ stop }) => stop()));
    rmSync(this.folder, { recursive: true });
  }
}

/** The app in contract/, generated with `.ts` endings, and compiled into dist/ against the hosts' own types. */
export function contractProject(): Project {
  const hosts = ["express", "express4", "@types/express", "fastify", "hono", "@hono/node-server"];
  const project = new Project("module", hosts);
  cpSync(join(__dirname, "contract"), project.folder, { recursive: true });
  project.generate("--import-ending", "ts", "--description");
  project.compile({ module: "nodenext", rewriteRelativeImportExtensions: true, erasableSyntaxOnly: true });
  return project;
}
