/** The file system as it was at a commit: what git has, laid over what git ignores. */
import { existsSync, readFileSync, readlinkSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isWithin } from "../../config/paths.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { shellWord } from "../../report/shell-word.js";
import { findCommit } from "./find-commit.js";
import { Repository } from "./repository.js";

/** A line of `git ls-tree`, and the repository that has its object. */
interface TreeEntry {
  mode: string;
  id: string;
  repository: Repository;
}

const [FOLDER, LINK, SUBMODULE] = ["040000", "120000", "160000"];
const MAX_LINKS = 40;
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n/;

/** `unversioned` is what git cannot have had, such as an installed package. It is read as it is now. */
export type FileState = "committed" | "unversioned" | "missing";

export interface GoneFile {
  path: string;
  /** The file that git takes it to have become. */
  movedTo: string | undefined;
}

/** Every path is absolute. */
export class Revision {
  readonly #repository: Repository;
  readonly #commit: string;
  readonly #listings = new Map<string, Map<string, TreeEntry>>();
  readonly #realPaths = new Map<string, string>();

  constructor(name: string, cwd: string) {
    this.#repository = Repository.around(cwd);
    this.#commit = findCommit(name, this.#repository);
  }

  /** A link that the commit has leads where it led then. Any other, such as a workspace's, leads where it does now. */
  realPath(path: string, links: number = 0): string {
    const known = this.#realPaths.get(path);
    if (known !== undefined || dirname(path) === path) return known ?? path;
    if (links > MAX_LINKS)
      throw failure({ code: "unreadable-file", message: `The symbolic links at ${path} form a loop.` });
    const placed = join(this.realPath(dirname(path), links), basename(path));
    const target = this.#linkAt(placed);
    const real = target === undefined ? placed : this.realPath(resolve(dirname(placed), target), links + 1);
    this.#realPaths.set(path, real);
    return real;
  }

  stateOf(given: string): FileState {
    const path = this.realPath(given);
    if (this.#entryAt(path)) return "committed";
    const repository = this.#repositoryAround(path);
    if (!repository || isInOtherClone(repository, path)) return "unversioned";
    // With --no-index, a path within a submodule that the commit lacks is no error.
    const inside = gitPath(repository, path);
    const isIgnored = repository.run(["check-ignore", "--quiet", "--no-index", "--", `./${inside}`]).status === 0;
    const isTracked = (): boolean => repository.read(["ls-files", "--", `:(literal)${inside}`]).length > 0;
    return isIgnored && !isTracked() ? "unversioned" : "missing";
  }

  read(given: string): Uint8Array {
    const path = this.realPath(given);
    const entry = this.#entryAt(path);
    if (!entry && this.stateOf(path) === "unversioned") return readFileSync(path);
    if (!entry || entry.mode === FOLDER || entry.mode === SUBMODULE)
      throw Object.assign(new Error("The revision has no such file"), { code: entry ? "EISDIR" : "ENOENT" });

    const { repository, id } = entry;
    const inside = gitPath(repository, path);
    const bytes = repository.read(["cat-file", "--filters", `--path=${inside}`, id]);
    if (!isPointer(bytes)) return bytes;
    // The filter is not set up in this clone, or no longer applies to this file.
    const { status, stdout, stderr } = repository.run(["lfs", "smudge", "--", inside], bytes);
    if (status === 0 && !isPointer(stdout)) return stdout;
    throw new Error(`it is in Git LFS, which did not give it (${stderr || "run `git lfs fetch --all`"})`);
  }

  /** The commit's files that are gone from the work tree, with those of its submodules. */
  goneFiles(): GoneFile[] {
    return this.#goneFrom(this.#repository, this.#commit);
  }

  #goneFrom(repository: Repository, commit: string): GoneFile[] {
    const args = ["diff-index", "-z", "--raw", "--find-renames", "--ignore-submodules=untracked", commit, "--"];
    const listed = repository.read(args).toString();
    const lines = listed.matchAll(/:(\d+) \d+ \w+ \w+ (?:R\d+\0([^\0]+)\0([^\0]+)|(\w)\0([^\0]+))\0/g);
    return [...lines].flatMap(([, mode, from, to, status, name]) => {
      const [path, movedTo] = [join(repository.root, from ?? name!), to && join(repository.root, to)];
      if (mode !== SUBMODULE) return movedTo || status === "D" ? [{ path, movedTo }] : [];
      const { id } = this.#entryAt(path)!;
      if (status === "M") return this.#goneFrom(this.#submodule(path, id, repository), id);
      return this.#filesIn(path).flatMap((file) => {
        const moved = movedTo && join(movedTo, relative(path, file));
        return existsSync(file) ? [] : [{ path: file, movedTo: moved && existsSync(moved) ? moved : undefined }];
      });
    });
  }

  #filesIn(folder: string): string[] {
    return [...this.#listing(folder)].flatMap(([name, { mode }]) =>
      mode === FOLDER || mode === SUBMODULE ? this.#filesIn(join(folder, name)) : [join(folder, name)],
    );
  }

  #linkAt(path: string): string | undefined {
    const entry = this.#entryAt(path);
    if (entry)
      return entry.mode === LINK ? entry.repository.read(["cat-file", "blob", entry.id]).toString() : undefined;
    try {
      return readlinkSync(path);
    } catch {
      // It is no link, or it is not there. Reading it reports any other fault.
      return undefined;
    }
  }

  /** The folder of `path` must be a real path. */
  #entryAt(path: string): TreeEntry | undefined {
    const repository = this.#repository;
    if (path === repository.root) return { mode: FOLDER, id: this.#commit, repository };
    return isWithin(repository.root, path) ? this.#listing(dirname(path)).get(basename(path)) : undefined;
  }

  #listing(folder: string): ReadonlyMap<string, TreeEntry> {
    let entries = this.#listings.get(folder);
    if (entries) return entries;
    entries = new Map();
    const entry = this.#entryAt(folder);
    if (entry?.mode === FOLDER || entry?.mode === SUBMODULE) {
      const repository =
        entry.mode === SUBMODULE ? this.#submodule(folder, entry.id, entry.repository) : entry.repository;
      const lines = repository.read(["ls-tree", "-z", entry.id]).toString();
      for (const [, mode, id, name] of lines.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g))
        entries.set(name!, { mode: mode!, id: id!, repository });
    }
    this.#listings.set(folder, entries);
    return entries;
  }

  #submodule(folder: string, commit: string, parent: Repository): Repository {
    const name = gitPath(this.#repository, folder);
    const repository = existsSync(join(folder, ".git"))
      ? Repository.around(folder)
      : parent.formerSubmodule(folder, this.#entryAt(join(parent.root, ".gitmodules"))?.id);
    if (repository?.ask("cat-file", "-t", commit)) return repository;
    const isKept = parent
      .ask("ls-files", "--stage", "--", `:(literal)${gitPath(parent, folder)}`)
      ?.startsWith(SUBMODULE);
    throw failure({
      code: "unknown-revision",
      message: `The submodule ${name} was at the commit ${commit}, which this clone does not have.`,
      hint: isKept
        ? `Run: git submodule update --init --recursive && git -C ${shellWord(name)} fetch origin ${commit}`
        : "It has been moved or removed. Clone it, and name both versions: viewsmith diff OLD NEW",
    });
  }

  /** The innermost one that the commit knows of. */
  #repositoryAround(path: string): Repository | undefined {
    for (let folder = dirname(path); isWithin(this.#repository.root, folder); folder = dirname(folder)) {
      const [entry] = this.#listing(folder).values();
      if (entry || folder === this.#repository.root) return entry?.repository ?? this.#repository;
    }
    return undefined;
  }
}

function gitPath({ root }: Repository, path: string): string {
  return relative(root, path).split(sep).join("/");
}

/** A clone that lies in the work tree and is no submodule has a history of its own. */
function isInOtherClone(repository: Repository, path: string): boolean {
  let outermost: string | undefined;
  for (let folder = dirname(path); folder !== repository.root; folder = dirname(folder))
    if (existsSync(join(folder, ".git"))) outermost = folder;
  return outermost !== undefined && !repository.ask("ls-files", "--", `:(literal)${gitPath(repository, outermost)}`);
}

function isPointer(bytes: Buffer): boolean {
  return LFS_POINTER.test(bytes.toString("latin1", 0, 64));
}
