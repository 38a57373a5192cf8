/** Reads files as git has them in a revision. The work tree and the index are not touched. */
import { execFile } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isWithin } from "../config/paths.js";
import { failure, type ViewsmithError } from "../diagnostics/diagnostic.js";

interface Outcome {
  isDone: boolean;
  stdout: Buffer;
  stderr: string;
}

export interface Revision {
  /** Rejects with the code ENOENT for a file that the revision does not have. */
  readFile(absolutePath: string): Promise<Uint8Array>;
  /** Its files that are gone from the work tree, each with the file that git takes it to have become. */
  goneFiles(): Promise<{ path: string; isNow(absolutePath: string): boolean; isMoved: boolean }[]>;
}

function git(cwd: string, args: readonly string[], input: string = ""): Promise<Outcome> {
  return new Promise((done, reject) => {
    const child = execFile("git", args, { cwd, encoding: "buffer", maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (error?.code !== "ENOENT") return done({ isDone: !error, stdout, stderr: stderr.toString().trim() });
      const hint = "Install it, or name two files: viewsmith diff OLD NEW";
      reject(failure({ code: "no-git", message: "--against needs git, which was not found.", hint }));
    });
    // A command that reads nothing may end before it is written to.
    child.stdin!.on("error", () => {}).end(input);
  });
}

const textOf = ({ stdout }: Outcome): string => stdout.toString().trim();

/** `name` is anything that git takes for a commit. `main...` is the commit where HEAD left main. */
export async function openRevision(name: string, cwd: string): Promise<Revision> {
  const top = await git(cwd, ["rev-parse", "--show-toplevel"]);
  if (!top.isDone) {
    const hint = "Run it in a clone, or name two files: viewsmith diff OLD NEW";
    throw failure({ code: "no-git", message: `--against needs a git repository. Git says: ${top.stderr}`, hint });
  }
  const root = realpathSync(textOf(top));
  const commit = await commitOf(name, root);

  return {
    async goneFiles() {
      const args = ["diff-index", "-z", "--name-status", "--find-renames", "--diff-filter=DR", commit, "--"];
      const listed = (await git(root, args)).stdout.toString().matchAll(/D\0([^\0]+)\0|R\d+\0([^\0]+)\0([^\0]+)\0/g);
      return Array.from(listed, ([, deleted, from, to]) => ({
        path: resolve(cwd, relative(realpathSync(cwd), join(root, deleted ?? from!))),
        isNow: (path) => to !== undefined && join(root, to) === withRealFolder(path, cwd),
        isMoved: to !== undefined,
      }));
    },
    async readFile(given) {
      const path = withRealFolder(given, cwd);
      // What git cannot have had, such as an installed package, is the same for both versions.
      if (!isWithin(root, path)) return readFile(path);
      const inside = relative(root, path).split(sep).join("/");
      if (inside.includes("\n")) throw new Error("its name has a line break");
      const { stdout, stderr, isDone } = await git(
        root,
        ["cat-file", "--batch", "--follow-symlinks"],
        `${commit}:${inside}\n`,
      );
      if (!isDone) throw new Error(`git says: ${stderr}`);
      const start = stdout.indexOf("\n") + 1;
      const [, type] = /^[\da-f]+ (blob|tree) \d+\n$/.exec(stdout.toString("utf8", 0, start)) ?? [];
      if (type === "blob") return stdout.subarray(start, -1);
      if (type === undefined && (await git(root, ["check-ignore", "-q", "--", inside])).isDone) return readFile(path);
      const inSubmodule = type === undefined ? await fromSubmodule(root, commit, inside) : undefined;
      if (inSubmodule) return inSubmodule;
      throw Object.assign(new Error(`${name} has no such file`), { code: type ? "EISDIR" : "ENOENT" });
    },
  };
}

/** The working folder may be reached through a symbolic link, while git names the real one. */
function withRealFolder(path: string, cwd: string): string {
  if (isWithin(cwd, path)) return join(realpathSync(cwd), relative(cwd, path));
  return existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : path;
}

async function fromSubmodule(root: string, commit: string, inside: string): Promise<Uint8Array | undefined> {
  for (let folder = dirname(inside); folder !== "."; folder = dirname(folder)) {
    if (!existsSync(join(root, folder, ".git"))) continue;
    const pinned = await git(root, ["rev-parse", "--verify", "--quiet", `${commit}:${folder}`]);
    if (pinned.isDone) return (await openRevision(textOf(pinned), join(root, folder))).readFile(join(root, inside));
  }
  return undefined;
}

async function commitOf(name: string, root: string): Promise<string> {
  const start = name.replace(/\.\.\.$/, "");
  const found = await git(root, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${start}^{commit}`]);
  const base = found.isDone && start !== name ? await git(root, ["merge-base", textOf(found), "HEAD"]) : found;
  if (base.isDone) return textOf(base);
  throw await unknownRevision(name, start, root);
}

async function unknownRevision(name: string, start: string, root: string): Promise<ViewsmithError> {
  const isShallow = textOf(await git(root, ["rev-parse", "--is-shallow-repository"])) === "true";
  const [remote = "origin", ...others] = textOf(await git(root, ["remote"]))
    .split("\n")
    .filter(Boolean);
  const plain = /^\w[\w./-]*/.exec(start)?.[0];
  const owner = [remote, ...others].find((one) => plain?.startsWith(`${one}/`));
  const branch = owner ? plain!.slice(owner.length + 1) : plain;

  const isRemote = async (): Promise<boolean> =>
    (await git(root, ["rev-parse", "--verify", "--quiet", `refs/remotes/${remote}/${plain}`])).isDone;
  const isBranch = branch !== undefined && !/^(HEAD|[\da-f]{7,})$/.test(branch);
  const fetch = ["git fetch", ...(isShallow ? ["--unshallow"] : []), "--tags", owner ?? remote];
  // A clone for CI often has one branch, and fetches no other unless it is named.
  fetch.push(
    `'+refs/heads/${owner && isBranch ? branch : "*"}:refs/remotes/${owner ?? remote}/${owner && isBranch ? branch : "*"}'`,
  );
  const hint =
    !owner && isBranch && (await isRemote())
      ? `Did you mean --against ${remote}/${name}?`
      : `If the name is right, run: ${fetch.join(" ")}${isShallow ? "\nIn GitHub Actions, give actions/checkout `fetch-depth: 0`." : ""}`;
  const message = `Git has no revision ${JSON.stringify(name)}${isShallow ? " in this shallow clone" : ""}.`;
  return failure({ code: isShallow ? "shallow-clone" : "unknown-revision", message, hint });
}
