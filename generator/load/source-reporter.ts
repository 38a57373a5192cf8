import type { Diagnostic, Finding, Reporter } from "../diagnostics/diagnostic.js";
import { Lines } from "../diagnostics/lines.js";
import type { Source } from "./files/source.js";
import { pointerOf } from "./json-pointer.js";
import { compareText, isContainer, own } from "./raw.js";

type Spot = Pick<Finding, "node" | "key">;

interface Place {
  source: Source;
  path: string[];
  isLeftOut: boolean;
}

/** A Reporter that traces each object back to the file it was parsed from, once diagnostics are asked for. */
export class SourceReporter implements Reporter {
  /** Searched for the parts of derived objects, which have no origin of their own. */
  derivedRoot: object = {};
  readonly #sources: readonly Source[];
  readonly #ignoredCodes: ReadonlySet<string>;
  readonly #origins = new Map<object, object>();
  readonly #spots = new Map<object, Spot>();
  readonly #keyOrigins = new Map<object, Map<string, Spot>>();
  readonly #repeats = new Map<object, object[]>();
  readonly #leftOut = new Map<object, boolean>();
  readonly #lines = new Map<Source, Lines>();
  readonly #located: Diagnostic[] = [];
  #waiting: { severity: Diagnostic["severity"]; finding: Finding }[] = [];
  #hasErrors = false;

  constructor(sources: readonly Source[], ignoredCodes: readonly string[] = []) {
    this.#sources = sources;
    this.#ignoredCodes = new Set(ignoredCodes);
  }

  warn(finding: Finding): void {
    if (this.#ignoredCodes.has(finding.code)) return;
    for (const node of [finding.node, ...(this.#repeats.get(finding.node) ?? [])]) {
      this.#waiting.push({ severity: "warning", finding: { ...finding, node } });
    }
  }

  error(finding: Finding): void {
    this.#hasErrors = true;
    this.#waiting.push({ severity: "error", finding });
  }

  /** Takes a diagnostic that already has its place. */
  add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === "warning" && this.#ignoredCodes.has(diagnostic.code)) return;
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
  deriveAt<T extends object>(made: T, origin: Spot): T {
    this.#spots.set(made, origin);
    return made;
  }

  /** Notes that one key of `made` was written somewhere else than the rest. */
  deriveKey(made: object, key: string, origin: Spot): void {
    this.#keyOrigins.set(made, (this.#keyOrigins.get(made) ?? new Map<string, Spot>()).set(key, origin));
  }

  /** Warnings within a part that is left out are dropped. The nearest such mark above a finding decides. */
  markLeftOut(node: unknown, isLeftOut: boolean): void {
    if (isContainer(node)) this.#leftOut.set(this.#trace({ node }).node, isLeftOut);
  }

  diagnostics(): Diagnostic[] {
    this.#locateWaiting();
    const placeOf = ({ file, line, column, pointer }: Diagnostic): string => `${file}:${line}:${column}:${pointer}`;
    const failed = new Set(this.#located.filter(({ severity }) => severity === "error").map(placeOf));
    const distinct = new Map<string, Diagnostic>();
    for (const diagnostic of this.#located) {
      const place = placeOf(diagnostic);
      if (diagnostic.severity === "warning" && diagnostic.line !== undefined && failed.has(place)) continue;
      distinct.set(`${place}:${diagnostic.severity}:${diagnostic.message}`, diagnostic);
    }
    return [...distinct.values()].sort(
      (a, b) =>
        compareText(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
  }

  #locateWaiting(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    const spots = waiting.map(({ finding }) => this.#trace(finding));
    const places = this.#find(spots.map(({ node }) => node));
    const strays = new Set(spots.map(({ node }) => node).filter((node) => !places.has(node)));
    const holders = this.#holdersOf(strays);
    for (const [node, place] of this.#find([...holders.values()].map((holder) => holder.node))) places.set(node, place);

    for (const [index, { severity, finding }] of waiting.entries()) {
      const { node, key } = holders.get(spots[index]!.node) ?? spots[index]!;
      const place = places.get(node);
      if (severity === "warning" && place?.isLeftOut) continue;
      const { code, message, hint } = finding;
      const path = place && (key !== undefined && own(node, key) !== undefined ? [...place.path, key] : place.path);
      this.#located.push({ severity, code, message, ...(hint && { hint }), ...(path && this.#at(place.source, path)) });
    }
  }

  #at(source: Source, path: string[]): Partial<Diagnostic> {
    const lines = this.#lines.get(source) ?? new Lines(source.text);
    this.#lines.set(source, lines);
    return { file: source.file, ...lines.positionOf(source.offsets().offsetOf(path)), pointer: pointerOf(path) };
  }

  #trace({ node, key }: Spot): Spot {
    const moved = this.#spots.get(node) ?? (key === undefined ? undefined : this.#keyOrigins.get(node)?.get(key));
    if (moved) return this.#trace(moved);
    const origin = this.#origins.get(node);
    return origin ? this.#trace({ node: origin, key }) : { node, key };
  }

  /** One walk of the files finds any number of nodes. */
  #find(nodes: readonly object[]): Map<object, Place> {
    const wanted = new Set(nodes);
    const places = new Map<object, Place>();
    const path: string[] = [];
    const visit = (value: unknown, source: Source, inherited: boolean): void => {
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

  #holdersOf(strays: ReadonlySet<object>): Map<object, Spot> {
    const holders = new Map<object, Spot>();
    const seen = new Set<object>();
    const visit = (value: unknown, holder: Spot): void => {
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
