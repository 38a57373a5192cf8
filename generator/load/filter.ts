import { didYouMean } from "../diagnostics/closest.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { itemsOf, own, shown, textOf } from "./raw.js";

/** Which operations to keep. One must pass every list that is given, where `paths` and `exactPaths` count as one. */
export interface Filter {
  tags?: readonly string[] | undefined;
  /** Each also matches the paths below it. `*` stands for any text within a segment, and `**` for any segments. */
  paths?: readonly string[] | undefined;
  /** Like `paths`, without the paths below them. */
  exactPaths?: readonly string[] | undefined;
  excludeTags?: readonly string[] | undefined;
  excludePaths?: readonly string[] | undefined;
}

interface PathPattern {
  text: string;
  expression: RegExp;
}

/** Applies a filter, and remembers the parts of the description that it has left out. */
export class Selection {
  readonly isActive: boolean;
  readonly leftOut = new Set<unknown>();
  readonly #filter: { [Key in keyof Filter]-?: readonly string[] & {} };
  readonly #chosenPaths: readonly PathPattern[];
  readonly #excludedPaths: readonly PathPattern[];
  readonly #parents = new Map<string | undefined, string | undefined>();
  readonly #paths: string[] = [];
  readonly #tags = new Set<string>();
  #keptAny = false;

  /** `declaredTags` is the description's list of tags, in which OpenAPI 3.2 lets one be the parent of others. */
  constructor(
    { tags = [], paths = [], exactPaths = [], excludeTags = [], excludePaths = [] }: Filter,
    declaredTags: unknown,
  ) {
    this.#filter = { tags, paths, exactPaths, excludeTags, excludePaths };
    this.#chosenPaths = [...paths.map(withPathsBelow), ...exactPaths.map(exactly)];
    this.#excludedPaths = excludePaths.map(withPathsBelow);
    this.isActive = Object.values(this.#filter).some((list) => list.length > 0);
    for (const tag of itemsOf(declaredTags)) this.#parents.set(textOf(own(tag, "name")), textOf(own(tag, "parent")));
  }

  keepsPath(key: string, node: unknown): boolean {
    const path = key.startsWith("/") ? key : `/${key}`;
    this.#paths.push(path);
    return this.#decide(
      passes(this.#chosenPaths, this.#excludedPaths, ({ expression }) => expression.test(path)),
      node,
    );
  }

  /** A webhook has no path, so it is not among any that are asked for. */
  keepsWebhook(node: unknown): boolean {
    return this.#decide(this.#chosenPaths.length === 0, node);
  }

  keepsTags(direct: readonly string[], node: unknown): boolean {
    const tags = new Set(direct);
    for (const tag of tags) {
      this.#tags.add(tag);
      tags.add(this.#parents.get(tag) ?? tag);
    }
    const isKept = passes(this.#filter.tags, this.#filter.excludeTags, (tag) => tags.has(tag));
    this.#keptAny ||= isKept;
    return this.#decide(isKept, node);
  }

  leaveOut(node: unknown): void {
    if (this.isActive) this.leftOut.add(node);
  }

  /** A name that matches nothing is most likely misspelt. */
  diagnostics(): Diagnostic[] {
    const { tags, excludeTags } = this.#filter;
    const patterns = [...this.#chosenPaths, ...this.#excludedPaths];
    const among = patterns.length > 0 ? " of the chosen paths" : "";
    const unmatched = (severity: Diagnostic["severity"], message: string, hint?: string): Diagnostic => ({
      severity,
      code: "unmatched-filter",
      message,
      ...(hint && { hint }),
    });
    const found = [
      ...patterns
        .filter(({ expression }) => !this.#paths.some((path) => expression.test(path)))
        .map((pattern) =>
          unmatched(
            this.#chosenPaths.includes(pattern) ? "error" : "warning",
            `No path matches the filter ${shown(pattern.text)}.`,
            didYouMean(pattern.text, this.#paths),
          ),
        ),
      ...[...tags, ...(among ? [] : excludeTags)]
        .filter((tag) => !this.#tags.has(tag))
        .map((tag) =>
          unmatched(
            tags.includes(tag) ? "error" : "warning",
            `No operation${among} has the tag ${shown(tag)}.`,
            didYouMean(tag, this.#tags),
          ),
        ),
    ];
    const isUnexplained = this.isActive && !this.#keptAny && !found.some(({ severity }) => severity === "error");
    return isUnexplained ? [...found, unmatched("error", "The filters leave no operation.")] : found;
  }

  #decide(isKept: boolean, node: unknown): boolean {
    if (!isKept) this.leftOut.add(node);
    return isKept;
  }
}

function passes<T>(included: readonly T[], excluded: readonly T[], matches: (entry: T) => boolean): boolean {
  return (included.length === 0 || included.some(matches)) && !excluded.some(matches);
}

function withPathsBelow(text: string): PathPattern {
  return { text, expression: new RegExp(`^${expressionOf(text.replace(/(\/\*\*|\/)$/, ""))}(?:[/?#]|$)`) };
}

function exactly(text: string): PathPattern {
  return { text, expression: new RegExp(`^${expressionOf(text)}(?:[?#]|$)`) };
}

function expressionOf(pattern: string): string {
  return pattern
    .replace(/^(?=[^/])/, "/")
    .replace(/\/\*\*(?=\/)|\*\*|[*.+?^${}()|[\]\\]/g, (part) => WILDCARDS[part] ?? `\\${part}`);
}

const WILDCARDS: Readonly<Record<string, string>> = { "/**": "(?:/.*)?", "**": ".*", "*": "[^/]*" };
