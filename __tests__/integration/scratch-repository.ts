import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Scratch } from "../generator/output/scratch.js";

export const ROOT = join(__dirname, "../..");
export const CLI = join(ROOT, "dist/cli/main.js");

export interface Outcome {
  status: number | null;
  /** Both streams. */
  output: string;
}

/** A git repository that depends on this checkout's build, and on none of the machine's git or CI settings. */
export class ScratchRepository extends Scratch {
  constructor(files: Record<string, string> = {}) {
    super({ ".gitignore": "node_modules/\ndist/\n", ...files });
    mkdirSync(this.at("node_modules/.bin"), { recursive: true });
    symlinkSync(ROOT, this.at("node_modules/viewsmith"));
    symlinkSync(join(ROOT, "node_modules/@types"), this.at("node_modules/@types"));
    symlinkSync(join(ROOT, "node_modules/typescript"), this.at("node_modules/typescript"));
    this.git("init", "--initial-branch=main");
  }

  run(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Outcome {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: this.root,
      encoding: "utf8",
      maxBuffer: 2 ** 26,
      env: { PATH: process.env["PATH"], HOME: this.root, GIT_CONFIG_NOSYSTEM: "1", ...env },
    });
    return { status, output: stdout + stderr };
  }

  viewsmith(args: string, env?: NodeJS.ProcessEnv): Outcome {
    return this.run(process.execPath, [CLI, ...args.split(" ")], env);
  }

  tsc(...args: string[]): Outcome {
    return this.run(process.execPath, ["node_modules/typescript/bin/tsc", ...args]);
  }

  git(...args: string[]): string {
    return succeed(this.run("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args]));
  }

  commit(): void {
    this.git("add", "--all");
    this.git("commit", "--quiet", "--message", "Change");
  }

  /** What differs from the last commit, such as `M openapi.yaml`. */
  changes(): string[] {
    const lines = this.git("status", "--porcelain", "--untracked-files=all").split("\n");
    return lines.filter(Boolean).map((line) => line.trim());
  }
}

export function succeed({ status, output }: Outcome): string {
  if (status !== 0) throw new Error(`Exit ${status}:\n${output}`);
  return output;
}
