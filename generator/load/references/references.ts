import type { Finding } from "../../diagnostics/diagnostic.js";
import { isContainer, isObject } from "../raw.js";
import type { SourceReporter } from "../source-reporter.js";
import type { ObjectKind } from "../structure/shape.js";
import type { Unresolved } from "./resolver.js";
import type { Scopes, Target } from "./scopes.js";

/** One reference: a `$ref`, a `$dynamicRef`, or a value in a discriminator. */
export interface Link {
  node: object;
  key: string;
  /** What the target is read as; undefined for a whole list or map. */
  kind: ObjectKind | undefined;
  outcome: Target | Unresolved;
}

/** Where every reference of the description leads. Whether a broken one is an error depends on its being used. */
export class References {
  readonly scopes: Scopes;
  /** Schemas of other files that nothing refers to, but that may extend a parent with a discriminator. */
  readonly possibleChildren: Target[] = [];
  /** Every object that `follow` has passed. */
  readonly followed = new Set<unknown>();
  hasDynamic = false;
  readonly #reporter: SourceReporter;
  readonly #dangling = new Set<unknown>();
  readonly #links = new Map<object, Link[]>();

  constructor(scopes: Scopes, reporter: SourceReporter) {
    this.scopes = scopes;
    this.#reporter = reporter;
  }

  add(link: Link): void {
    const links = this.#links.get(link.node);
    if (links) links.push(link);
    else this.#links.set(link.node, [link]);
    if (!("code" in link.outcome)) return;
    this.report(link, "warning");
    const isNeeded = link.key.startsWith("$") && link.kind !== "example" && link.kind !== "link";
    if (isNeeded && ["dangling-reference", "unreadable-file"].includes(link.outcome.code))
      this.#dangling.add(link.node);
  }

  linksOf(node: object): readonly Link[] {
    return this.#links.get(node) ?? [];
  }

  linkAt(node: object, key: string): Link | undefined {
    return this.#links.get(node)?.find((link) => link.key === key);
  }

  targetAt(node: object, key: string): Target | undefined {
    const outcome = this.linkAt(node, key)?.outcome;
    return outcome && "value" in outcome ? outcome : undefined;
  }

  /** Reports a broken reference. */
  report({ node, key, outcome }: Link, severity: "error" | "warning"): void {
    if (!("code" in outcome)) return;
    if (outcome.file !== undefined) this.#reporter.add({ severity, ...outcome });
    else this.#emit({ cause: outcome.message, ...outcome, node, key }, severity);
  }

  /**
   * What `value` refers to in the end, or `value` itself if it is no reference; undefined if the way is broken.
   * Keys beside a `$ref` override those of its target.
   */
  follow(value: unknown, severity: "error" | "warning" = "error"): unknown {
    return this.#refOf(value) ? this.#followLinks(value, severity) : value;
  }

  #followLinks(value: unknown, severity: "error" | "warning"): unknown {
    const passed = new Set<Link>();
    let end = value;
    for (let link = this.#refOf(end); link; link = this.#refOf(end)) {
      if (passed.has(link)) {
        const message = "This reference leads back to itself.";
        this.#emit({ code: "reference-loop", message, node: link.node, key: "$ref" }, severity);
        return undefined;
      }
      if ("code" in link.outcome) {
        this.report(link, severity);
        return undefined;
      }
      passed.add(link);
      end = link.outcome.value;
      this.followed.add(end);
    }
    return [...passed].reduceRight((target, { node }) => this.#withSiblings(target, node), end);
  }

  /** Like `follow`, for a part that is not in use: it reports nothing, a broken reference stays as it is, and a loop is undefined. */
  peek(value: unknown): unknown {
    const passed = new Set<unknown>();
    let end = value;
    while (isContainer(end) && !passed.has(end)) {
      passed.add(end);
      end = this.targetAt(end, "$ref")?.value ?? end;
    }
    return isContainer(end) && this.targetAt(end, "$ref") ? undefined : end;
  }

  /** Whether `node` refers to something that is not there. A file that is refused or malformed is another matter. */
  isDangling(node: unknown): boolean {
    return this.#dangling.has(node);
  }

  /** Whether reading `value` would need such a reference. */
  reachesDangling(value: unknown): boolean {
    const nodes = new Set(this.#dangling.size > 0 ? [value] : []);
    for (const node of nodes) {
      if (this.isDangling(node)) return true;
      if (!isContainer(node)) continue;
      for (const { outcome } of this.linksOf(node)) if ("value" in outcome) nodes.add(outcome.value);
      for (const member of Object.values(node)) if (isContainer(member)) nodes.add(member);
    }
    return false;
  }

  /** Like `follow`, for a value whose place matters. */
  followTarget(start: Target): Target {
    const passed = new Set<unknown>();
    let target = start;
    while (isContainer(target.value) && !passed.has(target.value)) {
      passed.add(target.value);
      target = this.targetAt(target.value, "$ref") ?? target;
    }
    return target;
  }

  #refOf(value: unknown): Link | undefined {
    return isObject(value) && value["$ref"] !== undefined ? this.linkAt(value, "$ref") : undefined;
  }

  #withSiblings(target: unknown, node: object): unknown {
    if (!isObject(target) || Object.keys(node).length === 1) return target;
    const { $ref: _, ...siblings } = node as Record<string, unknown>;
    const merged = this.#reporter.derive({ ...target, ...siblings }, target);
    for (const key in siblings) this.#reporter.deriveKey(merged, key, { node, key });
    return merged;
  }

  #emit(finding: Finding, severity: "error" | "warning"): void {
    if (severity === "error") this.#reporter.error(finding);
    else this.#reporter.warn(finding);
  }
}
