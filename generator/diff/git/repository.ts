import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { failure } from "../../diagnostics/diagnostic.js";

export interface GitResult {
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

/**
 * Git sets these for a hook. With GIT_DIR, it takes whatever folder it runs in for the top of the work tree, and it
 * would read a submodule's commits from the wrong repository.
 */
const LOCATING = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX"];
/** These would leave a pointer in place of a file, or change what a path means. */
const MISLEADING = /^GIT_(?:LFS_SKIP_SMUDGE|\w+_PATHSPECS)$/;

/** A git repository with a work tree. Nothing here changes either, nor the index. */
export class Repository {
  /** The real path of the work tree. */
  readonly root: string;
  readonly #env: NodeJS.ProcessEnv;
  /** Where git runs. */
  readonly #cwd: string;

  private constructor(root: string, env: NodeJS.ProcessEnv, cwd: string = root) {
    this.root = root;
    this.#cwd = cwd;
    this.#env = env;
  }

  /** The one whose work tree has this folder. */
  static around(folder: string): Repository {
    const { GIT_DIR, GIT_WORK_TREE } = process.env;
    const plain = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !LOCATING.includes(name) && !MISLEADING.test(name)),
    );
    const envs = [plain];
    // Only the two together name a work tree that has no .git in it.
    if (GIT_DIR && GIT_WORK_TREE)
      envs.push({ ...plain, GIT_DIR: resolve(GIT_DIR), GIT_WORK_TREE: resolve(GIT_WORK_TREE) });
    let reason = "";
    for (const env of envs) {
      const { status, stdout, stderr } = new Repository(folder, env).run(["rev-parse", "--show-toplevel"]);
      if (status === 0) return new Repository(realpathSync.native(stdout.toString().replace(/\r?\n$/, "")), env);
      reason = stderr;
    }
    const hint = "Run it in a clone, or name two files: viewsmith diff OLD NEW";
    throw failure({ code: "no-git", message: `--against needs a git repository. Git says: ${reason}`, hint });
  }

  /** Git keeps a submodule's objects under its name after it is moved or removed. `modules` is the id of a .gitmodules. */
  formerSubmodule(folder: string, modules: string | undefined): Repository | undefined {
    const listed = modules && this.ask("config", "-z", "--blob", modules, "--get-regexp", String.raw`\.path$`);
    const paths = [...(listed ?? "").matchAll(/submodule\.([^\n]+)\.path\n([^\0]+)\0/g)];
    const name = paths.find(([, , path]) => resolve(this.root, path!) === folder)?.[1];
    const kept = name && this.ask("rev-parse", "--git-path", `modules/${name}`);
    if (!kept) return undefined;
    // Git needs a work tree that exists.
    const env = { ...this.#env, GIT_DIR: resolve(this.#cwd, kept), GIT_WORK_TREE: this.#cwd };
    return new Repository(folder, env, this.#cwd);
  }

  run(args: readonly string[], input?: Uint8Array | string): GitResult {
    const options = { cwd: this.#cwd, env: this.#env, maxBuffer: Infinity, input };
    const { error, status, stdout, stderr } = spawnSync("git", args, options);
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") {
      const hint = "Install it, or name two files: viewsmith diff OLD NEW";
      throw failure({ code: "no-git", message: "--against needs git, which was not found.", hint });
    }
    return { status, stdout, stderr: stderr?.toString().trim() ?? error?.message ?? "" };
  }

  /** The output of a command that must not fail. */
  read(args: readonly string[], input?: string): Buffer {
    const { status, stdout, stderr } = this.run(args, input);
    if (status === 0) return stdout;
    throw failure({ code: "git-failed", message: `\`git ${args[0]}\` failed. It says: ${stderr}` });
  }

  /** The one line that a command prints, or undefined if it fails. */
  ask(...args: string[]): string | undefined {
    const { status, stdout } = this.run(args);
    return status === 0 ? stdout.toString().trim() : undefined;
  }
}
