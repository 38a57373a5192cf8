import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { didYouMean } from "../../diagnostics/closest.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { percentDecoded } from "../json-pointer.js";
import { type Limits, tooLarge } from "../text/syntax.js";
import { jsonTextOf } from "../transform.js";
import { fileBytes, reasonOf, streamBytes, urlBytes } from "./read-bytes.js";
import { type Address, parseSource, type SourceFile } from "./source-file.js";

export interface SourceOptions {
  cwd: string;
  allowRemote?: boolean | undefined;
  allowOutside?: boolean | undefined;
  /** One more folder that references may lead into. */
  workspace?: string | undefined;
  /** Told of each file before it is read, whether or not it is there. */
  onFile?: ((absolutePath: string) => void) | undefined;
  /** Absolute paths to read in place of URLs. A URL that ends in a slash stands for all below it. */
  localCopies?: Readonly<Record<string, string>> | undefined;
  /** Stands in for the entry file's content. */
  document?: object | undefined;
  /** Reads every local file in place of the file system, which is then not consulted about symbolic links either. */
  readFile?: ((absolutePath: string) => Promise<Uint8Array>) | undefined;
  /** Resolves the symbolic links among the files that `readFile` reads. */
  realPath?: ((absolutePath: string) => string) | undefined;
  /** What the entry `-` reads; the process's standard input unless given. */
  stdin?: AsyncIterable<Uint8Array | string> | undefined;
}

export function isRemote(url: string): boolean {
  return /^https?:\/\//i.test(url);
}

/** The files of one description. Decides which of them may be read; every method throws a ViewsmithError. */
export class Sources {
  /** Those that are part of the description, in the order in which they were needed. */
  readonly all: SourceFile[] = [];
  readonly #options: SourceOptions;
  readonly #limits: Limits;
  readonly #cwd: string;
  readonly #byPath = new Map<string, Promise<SourceFile>>();
  #entryFolder: string;
  #entryUrl = "";
  #size = 0;

  constructor(options: SourceOptions, limits: Limits) {
    this.#options = options;
    this.#limits = limits;
    this.#cwd = this.#entryFolder = this.#realPath(resolve(options.cwd));
  }

  async entry(spec: string): Promise<SourceFile> {
    const { document, stdin, cwd } = this.#options;
    let reading: Promise<SourceFile>;
    if (document !== undefined || spec === "-") {
      const address = {
        url: pathToFileURL(join(this.#cwd, "-")).href,
        file: document ? "<document>" : "<stdin>",
        key: "",
      };
      const text = document && jsonTextOf(document, "The description");
      reading = this.#read(address, (limit) => streamBytes(text ? [text] : (stdin ?? process.stdin), limit));
    } else if (isRemote(spec)) {
      reading = this.#fetch(spec, "");
    } else {
      const path = resolve(cwd, spec);
      this.#entryFolder = this.#realPath(dirname(path));
      reading = this.#named(path);
      this.#byPath.set(this.#realPath(path), reading);
    }
    const source = await reading;
    this.#entryUrl = source.url;
    this.all.push(source);
    return source;
  }

  async overlay(name: string): Promise<SourceFile> {
    const source = await (isRemote(name) ? this.#fetch(name, "") : this.#named(resolve(this.#options.cwd, name)));
    this.all.push(source);
    return source;
  }

  /** A file that the description refers to. The caller adds it to `all` if it is needed. */
  async referenced(url: string): Promise<SourceFile> {
    if (isRemote(url) || this.#copyOf(url)) return this.#fetch(url, this.#remoteKey(url));
    const given = localPath(url);
    const path = this.#realPath(given);
    const { allowOutside, workspace } = this.#options;
    const allowed = [this.#entryFolder, this.#cwd, ...(workspace === undefined ? [] : [this.#realPath(workspace)])];
    if (!allowOutside && !allowed.some((folder) => isWithin(folder, path))) {
      const how = path === given ? "is" : "is a symbolic link to a file";
      throw failure({
        code: "outside-reference",
        message: `${this.#nameOf(given)} ${how} outside both the description's folder and the ${workspace === undefined || workspace === this.#options.cwd ? "working folder" : "workspace"}.`,
        hint: "If you trust the description, pass --allow-outside.",
      });
    }
    if (!this.#byPath.has(path)) {
      this.#options.onFile?.(path);
      const key = relative(this.#entryFolder, path).split(sep).map(encodeURIComponent).join("/");
      this.#byPath.set(path, this.#readFile(path, { key }, false));
    }
    return this.#byPath.get(path)!;
  }

  /** A file that the user named, which may be anywhere. */
  #named(path: string): Promise<SourceFile> {
    this.#options.onFile?.(path);
    return this.#readFile(join(this.#realPath(dirname(path)), basename(path)), { key: "" }, true);
  }

  #readFile(path: string, known: { key: string; url?: string }, allowPipe: boolean): Promise<SourceFile> {
    const { readFile } = this.#options;
    const address = { url: pathToFileURL(path).href, file: this.#nameOf(path), ...known };
    if (readFile) return this.#read(address, async (limit) => streamBytes([await readFile(path)], limit));
    return this.#read(
      address,
      (limit) => fileBytes(path, limit, allowPipe),
      () => similarFile(path),
    );
  }

  async #fetch(url: string, key: string): Promise<SourceFile> {
    const copy = this.#copyOf(url);
    if (copy !== undefined) {
      this.#options.onFile?.(copy);
      return this.#readFile(copy, { key, url }, false);
    }
    if (!this.#options.allowRemote) {
      const hint = "If you trust it, pass --allow-remote. Or name a copy in the configuration's localCopies.";
      throw failure({ code: "remote-reference", message: `${url} is a URL, and URLs are not fetched.`, hint });
    }
    const address = { url, file: url, key };
    return this.#read(address, async (limit) => {
      const { bytes, finalUrl } = await urlBytes(url, limit);
      // RFC 3986 §5.1.3: after a redirect, the last URL is the base.
      address.url = finalUrl;
      return bytes;
    });
  }

  /** The longest match counts. The rest of a URL is the description's text, and must not lead out of the folder. */
  #copyOf(url: string): string | undefined {
    const copies = Object.entries(this.#options.localCopies ?? {}).toSorted(([a], [b]) => b.length - a.length);
    const wanted = URL.canParse(url) ? new URL(url).href : url;
    for (const [written, path] of copies) {
      const start = new URL(written).href;
      if (start === wanted) return path;
      if (!start.endsWith("/") || !wanted.startsWith(start)) continue;
      const file = join(path, percentDecoded(wanted.slice(start.length).replace(/\?.*/s, "")));
      if (isWithin(this.#realPath(path), this.#realPath(file))) return file;
      const message = `The copy of ${url} would be outside ${this.#nameOf(path)}.`;
      throw failure({ code: "outside-reference", message });
    }
    return undefined;
  }

  async #read(
    address: Address,
    bytesOf: (limit: number) => Promise<Buffer | undefined>,
    hintOf?: () => string | undefined,
  ): Promise<SourceFile> {
    const bytes = await bytesOf(this.#limits.bytes - this.#size).catch((error: unknown) => {
      const hint = hintOf?.();
      throw failure({
        code: "unreadable-file",
        message: `Cannot read ${address.file}: ${reasonOf(error)}.`,
        ...(hint && { hint }),
      });
    });
    const source = bytes && (await parseSource(bytes, address, this.#limits));
    this.#size += source?.size ?? 0;
    if (!source || this.#size > this.#limits.bytes) throw failure({ ...tooLarge(this.#limits), file: address.file });
    return source;
  }

  #realPath(path: string): string {
    return this.#options.readFile ? (this.#options.realPath?.(path) ?? path) : realPath(path);
  }

  #nameOf(path: string): string {
    return relative(this.#cwd, path).split(sep).join("/") || ".";
  }

  #remoteKey(url: string): string {
    const [entry, other] = [new URL(this.#entryUrl), new URL(url)];
    if (!isRemote(url) || entry.origin !== other.origin) return url;
    return (posix.relative(posix.dirname(entry.pathname), other.pathname) || ".") + other.search;
  }
}

function localPath(url: string): string {
  try {
    // On Windows a host would name a network share.
    if (new URL(url).host === "") return fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, "%25"));
  } catch {
    // Reported below, like any other URI that names no file.
  }
  const message = `${url} is neither a file, nor an http(s) URL, nor the $id of a schema.`;
  throw failure({ code: "dangling-reference", message });
}

/** With symbolic links resolved, as far as the path exists. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function similarFile(path: string): string | undefined {
  try {
    const names = readdirSync(dirname(path));
    return names.includes(basename(path)) ? undefined : didYouMean(basename(path), names);
  } catch {
    return undefined;
  }
}
