/** A folder in which the command line runs in this process. */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "../../../generator/cli/run.js";
import type { Terminal } from "../../../generator/cli/terminal.js";

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

export interface Running {
  /** What it has printed so far, on both streams. */
  output(): string;
  stop(): Promise<Outcome>;
}

const folders: string[] = [];
const stoppers: (() => Promise<unknown>)[] = [];

afterEach(async () => {
  await Promise.all(stoppers.splice(0).map((stop) => stop()));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 30_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still false: ${String(condition)}`);
    await sleep(10);
  }
}

/** A description with one GET for each path, whose operationId is `get` and the path's letters. */
export function describing(...paths: string[]): { openapi: string; info: object; paths: Record<string, object> } {
  const item = (path: string): object => ({
    get: {
      operationId: `get_${path.replace(/\W/g, "")}`,
      tags: [path.split("/")[1]],
      responses: { 204: { description: "Done" } },
    },
  });
  return {
    openapi: "3.1.0",
    info: { title: "Shop", version: "1" },
    paths: Object.fromEntries(paths.map((path) => [path, item(path)])),
  };
}

export const NOTES: string = readFileSync(join(__dirname, "../../../samples/notes/openapi.yaml"), "utf8");

export class Project {
  readonly folder: string = realpathSync(mkdtempSync(join(tmpdir(), "cli-test-")));
  /** Where commands run. */
  cwd: string = this.folder;
  env: Terminal["env"] = {};
  isTTY = false;

  constructor(files: Record<string, string | object> = {}) {
    folders.push(this.folder);
    this.write(files);
  }

  at(name: string): string {
    return join(this.folder, name);
  }

  write(files: Record<string, string | object>): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.at(name)), { recursive: true });
      writeFileSync(this.at(name), typeof content === "string" ? content : JSON.stringify(content, undefined, 2));
    }
  }

  has(name: string): boolean {
    return existsSync(this.at(name));
  }

  read(name: string): string {
    return readFileSync(this.at(name), "utf8");
  }

  /** Every file and its content. */
  files(): Record<string, string> {
    const entries = readdirSync(this.folder, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const names = entries.map((entry) => relative(this.folder, join(entry.parentPath, entry.name)));
    return Object.fromEntries(names.map((name) => [name, this.read(name)]));
  }

  /** A line is split at spaces. */
  run(line: string | readonly string[]): Promise<Outcome> {
    return this.#launch(line, new AbortController().signal).finished;
  }

  start(line: string): Running {
    const controller = new AbortController();
    const { printed, finished } = this.#launch(line, controller.signal);
    const stop = (): Promise<Outcome> => (controller.abort(), finished);
    stoppers.push(stop);
    return { output: () => printed.stdout + printed.stderr, stop };
  }

  #launch(
    line: string | readonly string[],
    signal: AbortSignal,
  ): { printed: Omit<Outcome, "code">; finished: Promise<Outcome> } {
    const printed = { stdout: "", stderr: "" };
    const terminal: Terminal = {
      cwd: this.cwd,
      env: this.env,
      stdout: { write: (text) => (printed.stdout += text), isTTY: this.isTTY },
      stderr: { write: (text) => (printed.stderr += text), isTTY: this.isTTY },
      stopSignal: () => signal,
    };
    return {
      printed,
      finished: run((typeof line === "string" ? line.split(" ") : line).filter(Boolean), terminal).then((code) => ({
        code,
        ...printed,
      })),
    };
  }
}
