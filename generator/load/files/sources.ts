import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { didYouMean } from "../../diagnostics/closest.js";
import { failure, type ViewsmithError } from "../../diagnostics/diagnostic.js";
import { type Limits, tooLarge } from "../text/syntax.js";
import { parseFile } from "./parse-file.js";
import { fileBytes, reasonOf, streamBytes, urlBytes } from "./read-bytes.js";
import { type Address, parseSource, type Source } from "./source.js";

export interface SourceOptions {
  cwd: string;
  allowRemote?: boolean | undefined;
  allowOutside?: boolean | undefined;
  /** Told of each file before it is read, whether or not it is there. */
  onFile?: ((absolutePath: string) => void) | undefined;
  /** What the entry `-` reads; the process's standard input unless given. */
  stdin?: AsyncIterable<Uint8Array | string> | undefined;
}

export function isRemote(url: string): boolean {
  return /^https?:\/\//i.test(url);
}

/** The files of one description. Decides which of them may be read; every method throws a ViewsmithError. */
export class Sources {
  readonly all: Source[] = [];
  readonly #options: SourceOptions;
  readonly #limits: Limits;
  readonly #cwd: string;
  readonly #byPath = new Map<string, Source>();
  #entryFolder: string;
  #entryUrl = "";
  #size = 0;

  constructor(options: SourceOptions, limits: Limits) {
    this.#options = options;
    this.#limits = limits;
    this.#cwd = this.#entryFolder = realPath(resolve(options.cwd));
  }

  async entry(spec: string): Promise<Source> {
    let source: Source;
    if (spec === "-") {
      const address = { url: pathToFileURL(join(this.#cwd, "-")).href, file: "<stdin>", key: "" };
      source = await this.#read(address, (limit) => streamBytes(this.#options.stdin ?? process.stdin, limit));
    } else if (isRemote(spec)) {
      source = await this.#fetch(spec, "");
    } else {
      const path = resolve(this.#options.cwd, spec);
      this.#entryFolder = realPath(dirname(path));
      source = await this.named(path);
      this.#byPath.set(realPath(path), source);
    }
    this.#entryUrl = source.url;
    return source;
  }

  /** A file that the user named, which may be anywhere. */
  named(name: string): Promise<Source> {
    if (isRemote(name)) return this.#fetch(name, "");
    const given = resolve(this.#options.cwd, name);
    this.#options.onFile?.(given);
    return this.#readFile(join(realPath(dirname(given)), basename(given)), "", true);
  }

  /** A file that the description refers to. */
  async referenced(url: string): Promise<Source> {
    if (isRemote(url)) return this.#fetch(url, this.#remoteKey(url));
    const given = localPath(url);
    const path = realPath(given);
    if (!this.#options.allowOutside && !isWithin(this.#entryFolder, path) && !isWithin(this.#cwd, path)) {
      const how = path === given ? "is" : "is a symbolic link to a file";
      throw failure({
        code: "outside-reference",
        message: `${this.#nameOf(given)} ${how} outside both the description's folder and the working folder.`,
        hint: "If you trust the description, pass --allow-outside.",
      });
    }
    const known = this.#byPath.get(path);
    if (known) return known;
    this.#options.onFile?.(path);
    const key = relative(this.#entryFolder, path).split(sep).map(encodeURIComponent).join("/");
    const source = await this.#readFile(path, key, false);
    this.#byPath.set(path, source);
    return source;
  }

  #readFile(path: string, key: string, allowPipe: boolean): Promise<Source> {
    const address = { url: pathToFileURL(path).href, file: this.#nameOf(path), key };
    return this.#read(
      address,
      (limit) => fileBytes(path, limit, allowPipe),
      () => similarFile(path),
    );
  }

  async #fetch(url: string, key: string): Promise<Source> {
    if (!this.#options.allowRemote) {
      const hint = "If you trust it, pass --allow-remote. Or keep a copy beside the description.";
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

  async #read(
    address: Address,
    bytesOf: (limit: number) => Promise<Buffer | undefined>,
    hintOf?: () => string | undefined,
  ): Promise<Source> {
    const overLimit = (): ViewsmithError => failure({ ...tooLarge(this.#limits), file: address.file });
    const read = async (): Promise<Buffer> => {
      const bytes = await bytesOf(this.#limits.bytes - this.#size).catch((error: unknown) => {
        const message = `Cannot read ${address.file}: ${reasonOf(error)}.`;
        const hint = hintOf?.();
        throw failure({ code: "unreadable-file", message, ...(hint && { hint }) });
      });
      if (!bytes) throw overLimit();
      return bytes;
    };
    const source = await parseFile(read, (bytes) => parseSource(bytes, address, this.#limits));
    this.#size += source.size;
    if (this.#size > this.#limits.bytes) throw overLimit();
    this.all.push(source);
    return source;
  }

  #nameOf(path: string): string {
    return relative(this.#cwd, path).split(sep).join("/") || ".";
  }

  #remoteKey(url: string): string {
    const [entry, other] = [new URL(this.#entryUrl), new URL(url)];
    if (entry.origin !== other.origin) return url;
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
