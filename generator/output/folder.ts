import { type Dirent, lstatSync, readdirSync, statSync } from "node:fs";
import { sep } from "node:path";

export interface Found {
  /** As the disk spells it, relative to the folder. For `blocked`, the part of the path that is in the way. */
  path: string;
  /** `blocked`: something that is no real folder stands where the path needs one. */
  kind: "file" | "folder" | "link" | "other" | "blocked";
}

const fold = (name: string): string => name.normalize("NFC").toLowerCase();

/**
 * Looks up paths below a folder without following links, so what it finds is inside. It goes by listings: that is
 * one call for each folder, and gives the true spelling on disks that ignore letter case.
 */
export class Folder {
  readonly #root: string;
  readonly #listings = new Map<string, Map<string, Dirent>>();
  readonly #foldedNames = new Map<string, Map<string, string>>();

  constructor(root: string) {
    this.#root = root;
  }

  get isFile(): boolean {
    return statSync(this.#root, { throwIfNoEntry: false })?.isDirectory() === false;
  }

  absolute(path: string): string {
    return this.#root + sep + (sep === "/" ? path : path.replaceAll("/", sep));
  }

  find(path: string): Found | undefined {
    const parts = path.split("/");
    let prefix = "";
    for (const [index, part] of parts.entries()) {
      const entry = this.#entry(prefix, part);
      if (!entry) return undefined;
      if (index === parts.length - 1) return { path: prefix + entry.name, kind: kindOf(entry) };
      if (!entry.isDirectory()) return { path: prefix + entry.name, kind: "blocked" };
      prefix += `${entry.name}/`;
    }
    return undefined;
  }

  /** Everything but folders, at any depth. */
  contents(folder: string): string[] {
    return [...this.#list(`${folder}/`).values()].flatMap((entry) =>
      entry.isDirectory() ? this.contents(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
    );
  }

  /** The plain files of every folder that a look-up went through. */
  *filesSeen(): Iterable<string> {
    for (const [prefix, listing] of this.#listings) {
      for (const entry of listing.values()) if (entry.isFile()) yield prefix + entry.name;
    }
  }

  #entry(prefix: string, name: string): Dirent | undefined {
    const listing = this.#list(prefix);
    const exact = listing.get(name);
    if (exact) return exact;
    let names = this.#foldedNames.get(prefix);
    if (!names) this.#foldedNames.set(prefix, (names = new Map([...listing.keys()].map((key) => [fold(key), key]))));
    const similar = names.get(fold(name));
    const isSame = similar !== undefined && lstatSync(this.absolute(prefix + name), { throwIfNoEntry: false });
    return isSame ? listing.get(similar) : undefined;
  }

  #list(prefix: string): Map<string, Dirent> {
    let listing = this.#listings.get(prefix);
    if (!listing) {
      listing = new Map(entriesOf(this.absolute(prefix)).map((entry) => [entry.name, entry]));
      this.#listings.set(prefix, listing);
    }
    return listing;
  }
}

/** A folder that does not exist yet is empty. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw error;
  }
}

function kindOf(entry: Dirent): Found["kind"] {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "folder";
  return entry.isSymbolicLink() ? "link" : "other";
}
