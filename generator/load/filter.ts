import { didYouMean } from "../diagnostics/closest.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { itemsOf, own, shown, textOf } from "./raw.js";

/** Which operations to keep. One must pass every list that is given. */
export interface Filter {
  tags?: readonly string[] | undefined;
  /** Each also matches the paths below it. `*` stands for any text within a segment, and `**` for any segments. */
  paths?: readonly string[] | undefined;
  excludeTags?: readonly string[] | undefined;
  excludePaths?: readonly string[] | undefined;
}

/** Applies a filter, and remembers the parts of the description that it has left out. */
export class Selection {
  readonly isActive: boolean;
  readonly leftOut = new Set<unknown>();
  readonly #filter: { [Key in keyof Filter]-?: readonly string[] & {} };
  readonly #parents = new Map<string | undefined, string | undefined>();
  readonly #paths: string[] = [];
  readonly #tags = new Set<string>();
  #keptAny = false;

  /** `declaredTags` is the description's list of tags, in which OpenAPI 3.2 lets one be the parent of others. */
  constructor({ tags = [], paths = [], excludeTags = [], excludePaths = [] }: Filter, declaredTags: unknown) {
    this.#filter = { tags, paths, excludeTags, excludePaths };
    this.isActive = Object.values(this.#filter).some((list) => list.length > 0);
    for (const tag of itemsOf(declaredTags)) this.#parents.set(textOf(own(tag, "name")), textOf(own(tag, "parent")));
  }

  keepsPath(path: string, node: unknown): boolean {
    this.#paths.push(path);
    const { paths, excludePaths } = this.#filter;
    return this.#decide(
      passes(paths, excludePaths, (pattern) => matchesPath(pattern, path)),
      node,
    );
  }

  /** A webhook has no path, so it is not among any that are asked for. */
  keepsWebhook(node: unknown): boolean {
    return this.#decide(this.#filter.paths.length === 0, node);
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
    const { tags, paths, excludeTags, excludePaths } = this.#filter;
    const among = paths.length + excludePaths.length > 0 ? " of the chosen paths" : "";
    const unmatched = (severity: Diagnostic["severity"], message: string, hint?: string): Diagnostic => ({
      severity,
      code: "unmatched-filter",
      message,
      ...(hint && { hint }),
    });
    const found = [
      ...[...paths, ...excludePaths]
        .filter((pattern) => !this.#paths.some((path) => matchesPath(pattern, path)))
        .map((pattern) =>
          unmatched(
            paths.includes(pattern) ? "error" : "warning",
            `No path matches the filter ${shown(pattern)}.`,
            didYouMean(pattern, this.#paths),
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

function passes(
  included: readonly string[],
  excluded: readonly string[],
  matches: (entry: string) => boolean,
): boolean {
  return (included.length === 0 || included.some(matches)) && !excluded.some(matches);
}

function matchesPath(pattern: string, path: string): boolean {
  const expression = pattern
    .replace(/(\/\*\*|\/)$/, "")
    .replace(/^\/?(?=.)/, "/")
    .replace(/\/\*\*(?=\/)|\*\*|[*.+?^${}()|[\]\\]/g, (part) => WILDCARDS[part] ?? `\\${part}`);
  return new RegExp(`^${expression}(?:[/?#]|$)`).test(path.startsWith("/") ? path : `/${path}`);
}

const WILDCARDS: Readonly<Record<string, string>> = { "/**": "(?:/.*)?", "**": ".*", "*": "[^/]*" };
