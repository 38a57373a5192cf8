import { closest, didYouMean } from "../../diagnostics/closest.js";
import { type Diagnostic, failure, type Finding, ViewsmithError } from "../../diagnostics/diagnostic.js";
import { Gatherer } from "../files/gather.js";
import type { SourceFile } from "../files/source-file.js";
import { isRemote, type Sources } from "../files/sources.js";
import { pathOf, percentDecoded, pointerOf } from "../json-pointer.js";
import { compareText, isContainer, isObject, own, shown } from "../raw.js";
import { IDENTIFYING_KEYWORD, resolveUri, type Scope, Scopes, type Target } from "./scopes.js";

/** Why a reference leads nowhere. Has a `file` of its own if the fault is inside the file referred to. */
export type Unresolved = Omit<Diagnostic, "severity" | "related"> & Pick<Finding, "cause">;

/** The file that has to be read before a reference can be resolved. */
export interface MissingFile {
  url: string;
}

export type Resolution = Target | Unresolved | MissingFile;

/** How many references one pointer may pass through, so that a loop of them ends. */
const MAX_DETOURS = 32;

export function childOf({ value, source, path }: Target, key: string): Target {
  return { value: own(value, key), source, path: [...path, key] };
}

/** Resolves references against the files read so far, and reads those that it is told are needed. */
export class Resolver {
  readonly scopes = new Scopes();
  readonly #sources: Sources;
  readonly #gatherer: Gatherer;
  readonly #unreadable = new Map<string, Unresolved>();
  readonly #resolved = new Map<Scope, Map<string, Resolution>>();

  constructor(sources: Sources) {
    this.#sources = sources;
    this.#gatherer = new Gatherer((url) => sources.referenced(url));
  }

  /** Reads the local files among `urls`, or else the rest: a local file may hold the `$id` that a URL names. */
  async read(urls: readonly string[]): Promise<void> {
    const local = urls.filter((url) => url.startsWith("file:"));
    const wanted = [...new Set(local.length > 0 ? local : urls)].sort(compareText);
    await this.#gatherer.gather(wanted);
    for (const url of wanted) {
      try {
        const source = await this.#gatherer.file(url);
        if (!source) throw failure({ code: "unreadable-file", message: `Cannot read ${url}: it is no usable URL.` });
        if (!this.scopes.hasFile(source)) {
          this.#sources.all.push(source);
          this.scopes.addFile(source, source.root, IDENTIFYING_KEYWORD.test(source.text));
        }
        this.scopes.addAddress(url, source);
      } catch (error) {
        if (!(error instanceof ViewsmithError) || error.diagnostics[0]!.code === "too-large") throw error;
        const { severity: _, ...unresolved } = error.diagnostics[0]!;
        // One flag allows every such file.
        const isRefused = unresolved.code === "outside-reference" || unresolved.code === "remote-reference";
        this.#unreadable.set(url, isRefused ? { ...unresolved, cause: unresolved.code } : unresolved);
      }
    }
  }

  /** `node` is the object of `source` that holds the reference. */
  resolve(reference: string, node: object, source: SourceFile, detours: number = 0): Resolution {
    const scope = this.scopes.ofNode(node) ?? this.scopes.ofFile(source);
    const known = this.#resolved.get(scope) ?? new Map<string, Resolution>();
    this.#resolved.set(scope, known);
    const resolution = known.get(reference) ?? this.#resolveIn(scope, reference, detours);
    if (!("url" in resolution) && (detours === 0 || "value" in resolution)) known.set(reference, resolution);
    return resolution;
  }

  #resolveIn(scope: Scope, reference: string, detours: number): Resolution {
    const hash = reference.indexOf("#");
    const [address, fragment] = hash < 0 ? [reference, ""] : [reference.slice(0, hash), reference.slice(hash + 1)];
    if (address !== "") {
      const resource = this.#resourceAt(address, scope);
      return "top" in resource ? this.#within(resource, fragment, reference, detours) : resource;
    }
    const anchored = scope.anchors.get(fragment);
    if (anchored) return anchored;
    const resolution = this.#within(scope.resource ?? scope, fragment, reference, detours);
    if (!("code" in resolution)) return resolution;
    // Authors who give a component an $id still write "#/components/..." in it, and mean the file.
    const file = this.scopes.ofFile(scope.top.source);
    const inFile = file === (scope.resource ?? scope) ? resolution : this.#within(file, fragment, reference, detours);
    return "code" in inFile && !fragment.startsWith("/components/") ? resolution : inFile;
  }

  #resourceAt(address: string, scope: Scope): Scope | Unresolved | MissingFile {
    const { source } = scope.top;
    const proper = resolveUri(address, scope.base);
    const named = proper === undefined ? undefined : this.scopes.named(proper, source);
    if (isRemote(source.url) && proper?.startsWith("file:") && named?.top.source !== source) {
      return { code: "outside-reference", message: `A file from a URL cannot refer to the local file ${proper}.` };
    }
    if (named) return named;
    // Files whose $id or $self says where they are published still lie side by side on disk.
    const beside = resolveUri(address, source.url);
    const urls = [beside, proper].filter((url) => url !== undefined);
    for (const url of urls) {
      const found = this.scopes.named(url, source);
      if (found) return found;
      if (!this.#unreadable.has(url)) return { url };
    }
    const reasons = urls.map((url) => this.#unreadable.get(url)!);
    const reason = reasons.find(({ file }) => file !== undefined) ?? reasons.at(-1);
    if (!reason) return { code: "dangling-reference", message: `${shown(address)} is not a valid URI reference.` };
    const hint = reason.hint ?? this.#componentHint(address, source);
    return { ...reason, ...(hint && { hint }) };
  }

  #within(resource: Scope, fragment: string, reference: string, detours: number): Resolution {
    const decoded = percentDecoded(fragment);
    if (decoded !== "" && !decoded.startsWith("/")) {
      const anchored = resource.anchors.get(decoded);
      if (anchored) return anchored;
      const hint = decoded.includes("/") ? `Did you mean #/${decoded}?` : didYouMean(decoded, resource.anchors.keys());
      return dangling(reference, `there is no anchor called ${shown(decoded)}`, hint);
    }
    const resolution = this.#descend(resource.top, pathOf(decoded), reference, detours);
    if (!("code" in resolution) || decoded === fragment) return resolution;
    const literal = this.#descend(resource.top, pathOf(fragment), reference, detours);
    return "code" in literal ? resolution : literal;
  }

  #descend(start: Target, path: readonly string[], reference: string, detours: number): Resolution {
    let target = start;
    for (const [index, key] of path.entries()) {
      const { value, source } = target;
      if (own(value, key) !== undefined) {
        target = childOf(target, key);
        continue;
      }
      // A pointer may pass through a reference, as when `components` is kept in a file of its own.
      if (isObject(value) && typeof value["$ref"] === "string" && detours < MAX_DETOURS) {
        const next = this.resolve(value["$ref"], value, source, detours + 1);
        return "value" in next ? this.#descend(next, path.slice(index), reference, detours + 1) : next;
      }
      const place = `${start.source.key && source.file}#${pointerOf(target.path)}`;
      const keys = isContainer(value) ? Object.keys(value) : [];
      const hint = didYouMean(key, keys) ?? this.#componentHint(path.at(-1)!, source);
      return dangling(reference, `${place === "#" ? "the file" : place} has no ${shown(key)}`, hint);
    }
    return target.value === undefined ? dangling(reference, `${target.source.file} is empty`) : target;
  }

  #componentHint(name: string, source: SourceFile): string | undefined {
    const root = this.scopes.ofFile(source).top.value;
    for (const path of [["components", "schemas"], ["definitions"]]) {
      const schemas = path.reduce(own, root);
      if (!isObject(schemas)) continue;
      const guess = Object.hasOwn(schemas, name) ? name : closest(name, Object.keys(schemas));
      if (guess !== undefined) return `Did you mean #${pointerOf([...path, guess])}?`;
    }
    return undefined;
  }
}

function dangling(reference: string, reason: string, hint?: string): Unresolved {
  const message = `The reference ${shown(reference)} leads nowhere: ${reason}.`;
  return { code: "dangling-reference", message, cause: reason, ...(hint && { hint }) };
}
