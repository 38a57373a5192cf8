import type { Diagnostic, Finding, Reporter } from "../diagnostics/diagnostic.js";
import { Lines } from "../diagnostics/lines.js";
import { mergeEchoes } from "../diagnostics/echoes.js";
import type { SourceFile } from "./files/source-file.js";
import { pointerOf } from "./json-pointer.js";
import { spellingOf } from "./text/spellings.js";
import { isContainer, own } from "./raw.js";

type Origin = Pick<Finding, "node" | "key">;

interface NodeLocation {
  source: SourceFile;
  path: string[];
  isLeftOut: boolean;
}

/** A Reporter that traces each object back to the file it was parsed from, once diagnostics are asked for. */
export class SourceReporter implements Reporter {
  /** The finished description. An object in it that has no origin of its own is reported at its nearest holder that has one. */
  derivedRoot: object = {};
  readonly #sources: readonly SourceFile[];
  readonly #ignoredCodes: ReadonlySet<string>;
  /** From `derive`, `deriveAt`, `deriveKey` and `repeat`, in that order. */
  readonly #origins = new Map<object, object>();
  readonly #spots = new Map<object, Origin>();
  readonly #keyOrigins = new Map<object, Map<string, Origin>>();
  readonly #repeats = new Map<object, object[]>();
  readonly #leftOut = new Map<object, boolean>();
  readonly #lines = new Map<SourceFile, Lines>();
  readonly #located: (Diagnostic & Pick<Finding, "cause">)[] = [];
  #waiting: { severity: Diagnostic["severity"]; finding: Finding }[] = [];
  readonly #ignored: Finding[] = [];
  #hasErrors = false;

  constructor(sources: readonly SourceFile[], ignoredCodes: readonly string[] = []) {
    this.#sources = sources;
    this.#ignoredCodes = new Set(ignoredCodes);
  }

  warn(finding: Finding): void {
    for (const node of [finding.node, ...(this.#repeats.get(finding.node) ?? [])]) {
      if (this.ignores(finding.code)) this.#ignored.push({ ...finding, node });
      else this.#waiting.push({ severity: "warning", finding: { ...finding, node } });
    }
  }

  ignores(code: string): boolean {
    return this.#ignoredCodes.has(code);
  }

  /** The pointer of everything that has been found so far, ignored warnings included. */
  pointers(): string[] {
    this.#locateWaiting();
    const places = [...this.#located, ...this.#ignored.map(this.locator(this.#ignored))];
    return places.flatMap((place) => [place, ...(place.related ?? [])]).flatMap(({ pointer }) => pointer ?? []);
  }

  error(finding: Finding): void {
    this.#hasErrors = true;
    this.#waiting.push({ severity: "error", finding });
  }

  /** Takes a diagnostic that already has its place. */
  add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === "warning" && this.ignores(diagnostic.code)) return;
    this.#hasErrors ||= diagnostic.severity === "error";
    this.#located.push(diagnostic);
  }

  hasErrors(): boolean {
    return this.#hasErrors;
  }

  /** Notes that findings about `made` belong where `origin` is. */
  derive<T extends object>(made: T, origin: object): T {
    this.#origins.set(made, origin);
    return made;
  }

  /** Notes that `made` also stands for `origin`, so that a warning about it is given there too. */
  repeat<T extends object>(made: T, origin: object): T {
    if (!this.#repeats.get(made)?.push(origin)) this.#repeats.set(made, [origin]);
    return made;
  }

  /** As `derive`, where the origin is a value that is no object. */
  deriveAt<T extends object>(made: T, origin: Origin): T {
    this.#spots.set(made, origin);
    return made;
  }

  /** Notes that one key of `made` was written somewhere else than the rest. */
  deriveKey(made: object, key: string, origin: Origin): void {
    this.#keyOrigins.set(made, (this.#keyOrigins.get(made) ?? new Map<string, Origin>()).set(key, origin));
  }

  /** What `made` was derived from, without going further back. */
  originOf(made: object): object | undefined {
    return this.#origins.get(made);
  }

  originOfKey(made: object, key: string): Origin | undefined {
    return this.#keyOrigins.get(made)?.get(key);
  }

  /** For each object, the keys that have a warning with one of these codes and no place yet, and that code. */
  warnedKeys(codes: readonly string[]): Map<object, Map<string, string>> {
    const warned = new Map<object, Map<string, string>>();
    for (const { code, node, key } of [...this.#waiting.map(({ finding }) => finding), ...this.#ignored]) {
      if (key !== undefined && codes.includes(code)) warned.set(node, (warned.get(node) ?? new Map()).set(key, code));
    }
    return warned;
  }

  /** How the scalar at `holder[key]` was written, also where `holder` is a copy. */
  spellingAt(holder: object, key: string): string {
    const origin = this.#trace({ node: holder, key });
    return spellingOf(own(holder, key), origin.node, origin.key ?? key);
  }

  /** Warnings within a part that is left out are dropped. The nearest such mark above a finding decides. */
  markLeftOut(node: unknown, isLeftOut: boolean): void {
    if (isContainer(node)) this.#leftOut.set(this.#trace({ node }).node, isLeftOut);
  }

  diagnostics(): Diagnostic[] {
    this.#locateWaiting();
    return mergeEchoes(this.#located);
  }

  #locateWaiting(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    const locate = this.locator(
      waiting.flatMap(({ finding }) => (finding.related ? [finding, finding.related] : finding)),
    );
    for (const { severity, finding } of waiting) {
      const { isLeftOut, ...place } = locate(finding);
      if (severity === "warning" && isLeftOut) continue;
      const { code, message, hint, cause, related } = finding;
      const { file, line, column, pointer } = related ? locate(related) : ({} as Partial<Diagnostic>);
      const other = { message: related?.message ?? "The other one is here.", file, line, column, pointer };
      this.#located.push({
        severity,
        code,
        message,
        ...(hint && { hint }),
        ...place,
        ...(cause !== undefined && { cause }),
        ...(file !== undefined && { related: [other] }),
      });
    }
  }

  /** Searches the files once for all of `spots`. */
  locator(spots: readonly Origin[]): (spot: Origin) => Partial<Diagnostic> & { isLeftOut?: boolean } {
    const nodes = spots.map((spot) => this.#trace(spot).node);
    const places = this.#find(nodes);
    const holders = this.#holdersOf(new Set(nodes.filter((node) => !places.has(node))));
    for (const [node, place] of this.#find([...holders.values()].map((holder) => holder.node))) places.set(node, place);
    return (spot) => {
      const traced = this.#trace(spot);
      const { node, key } = holders.get(traced.node) ?? traced;
      const place = places.get(node);
      if (!place) return {};
      const path = key !== undefined && own(node, key) !== undefined ? [...place.path, key] : place.path;
      return { ...this.#at(place.source, path), isLeftOut: place.isLeftOut };
    };
  }

  #at(source: SourceFile, path: string[]): Partial<Diagnostic> {
    const lines = this.#lines.get(source) ?? new Lines(source.text);
    this.#lines.set(source, lines);
    return { file: source.file, ...lines.positionOf(source.offsets.offsetOf(path)), pointer: pointerOf(path) };
  }

  #trace({ node, key }: Origin): Origin {
    const moved = this.#spots.get(node) ?? (key === undefined ? undefined : this.#keyOrigins.get(node)?.get(key));
    if (moved) return this.#trace(moved);
    const origin = this.#origins.get(node);
    return origin ? this.#trace({ node: origin, key }) : { node, key };
  }

  /** One walk of the files finds any number of nodes. */
  #find(nodes: readonly object[]): Map<object, NodeLocation> {
    const wanted = new Set(nodes);
    const places = new Map<object, NodeLocation>();
    const path: string[] = [];
    const visit = (value: unknown, source: SourceFile, inherited: boolean): void => {
      if (!isContainer(value)) return;
      const isLeftOut = this.#leftOut.get(value) ?? inherited;
      if (wanted.has(value)) {
        if (places.get(value)?.isLeftOut !== false) places.set(value, { source, path: [...path], isLeftOut });
        // Through an alias, a node may also stand in a part that is kept.
        if (!isLeftOut) wanted.delete(value);
      }
      for (const key in value) {
        if (wanted.size === 0) return;
        if (typeof value[key] !== "object") continue;
        path.push(key);
        visit(value[key], source, isLeftOut);
        path.pop();
      }
    };
    for (const source of this.#sources) visit(source.root, source, false);
    return places;
  }

  #holdersOf(strays: ReadonlySet<object>): Map<object, Origin> {
    const holders = new Map<object, Origin>();
    const seen = new Set<object>();
    const visit = (value: unknown, holder: Origin): void => {
      if (!isContainer(value) || seen.has(value)) return;
      seen.add(value);
      if (strays.has(value)) holders.set(value, this.#trace(holder));
      for (const [key, member] of value instanceof Map ? value : Object.entries(value)) {
        visit(member, this.#origins.has(value) ? { node: value, key } : holder);
      }
    };
    if (strays.size > 0) visit(this.derivedRoot, { node: this.derivedRoot });
    return holders;
  }
}
