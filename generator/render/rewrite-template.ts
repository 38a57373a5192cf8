/**
 * Checks a parsed template, and rewrites it so that no mistake can pass as an empty string. Handlebars' own strict mode
 * does not look at a helper's arguments, so `{{literal pth}}` would pass. Here each lookup becomes a call of `$field`,
 * and each output a call of `$print`.
 */
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { suggestion, type TemplateFile, templateFault } from "./template-faults.js";
import { BUILT_IN_HELPERS, type BuiltInHelper } from "./template-helpers.js";

type Node = hbs.AST.Node;
type Path = hbs.AST.PathExpression;
type Call = Pick<hbs.AST.SubExpression, "params" | "loc"> & { path: Node; hash: hbs.AST.Hash | undefined };
type Include = Omit<Call, "path"> & { name: Node; program?: hbs.AST.Program };

export const BLOCK_HELPERS: readonly string[] = ["if", "unless", "each", "with"];
export const HANDLEBARS_HELPERS: readonly string[] = [...BLOCK_HELPERS, "lookup", "log"];
const DATA_NAMES = ["api", "root", "index", "key", "first", "last", "partial-block"];

const isPath = (node: Node): node is Path => node.type === "PathExpression";
const isContent = (node: Node | undefined): node is hbs.AST.ContentStatement => node?.type === "ContentStatement";
const originalOf = (node: Node): string => String((node as Path).original);

export class TemplateRewriter {
  readonly faults: Diagnostic[] = [];
  /** The partials that it includes by name; `optional` ones have content to fall back on. */
  readonly includes: { name: string; at: hbs.AST.Position; optional: boolean }[] = [];
  readonly inlinePartials: string[] = [];
  /** Whether it works out a partial's name as it runs. */
  includesDynamically = false;

  readonly #template: TemplateFile;
  readonly #lines: string[];
  readonly #helpers: ReadonlySet<string>;
  readonly #ownHelpers: readonly string[];
  readonly #blockParameters: string[] = [];
  readonly #renamePartial: (name: string) => string;

  constructor(template: TemplateFile, ownHelpers: readonly string[], renamePartial: (name: string) => string) {
    this.#renamePartial = renamePartial;
    this.#template = template;
    this.#ownHelpers = ownHelpers;
    this.#lines = template.source.split("\n");
    this.#helpers = new Set([...HANDLEBARS_HELPERS, ...Object.keys(BUILT_IN_HELPERS), ...ownHelpers]);
  }

  rewrite(program: hbs.AST.Program | undefined): void {
    if (!program) return;
    const outer = this.#blockParameters.length;
    this.#blockParameters.push(...(program.blockParams ?? []));
    program.body.forEach((statement, index) => {
      const { type } = statement;
      if (type === "MustacheStatement") this.#output(statement as hbs.AST.MustacheStatement, program.body, index);
      else if (type === "BlockStatement") this.#block(statement as hbs.AST.BlockStatement);
      else if (type.startsWith("Partial")) this.#include(statement as Node & Include);
      else if (type.startsWith("Decorator")) this.#decorator(statement as hbs.AST.DecoratorBlock);
    });
    this.#blockParameters.length = outer;
  }

  /** Code of several lines is indented like the line that it starts on, and empty code takes its own line with it. */
  #output(node: hbs.AST.MustacheStatement, siblings: readonly Node[], index: number): void {
    const { start, end } = node.loc;
    const line = this.#lines[start.line - 1]!;
    const indent = /^[ \t]*/.exec(line)![0];
    const [before, after] = [siblings[index - 1], siblings[index + 1]];
    const isAlone =
      start.column === indent.length &&
      !node.strip.open &&
      !node.strip.close &&
      end.column === this.#lines[end.line - 1]!.length;
    const ownsLine = isAlone && isContent(after) && after.value.startsWith("\n");
    if (ownsLine) {
      if (isContent(before)) before.value = before.value.replace(/[ \t]*$/, "");
      after.value = after.value.slice(1);
    }
    const isCall = this.#isCall(node);
    const value = isCall ? this.#call({ ...node, type: "SubExpression" }, false) : this.#value(asPath(node.path));
    const words = [indent, ownsLine ? "line" : "", isCall ? "" : originalOf(node.path)];
    Object.assign(node, internal("$print", [value, ...words.map((word) => text(word, node))], node), {
      type: node.type,
    });
  }

  #block(node: hbs.AST.BlockStatement): void {
    if (this.#isCall(node)) this.#call(node, true);
    else Object.assign(node, internal("$section", [this.#value(asPath(node.path))], node), { type: node.type });
    this.rewrite(node.program);
    this.rewrite(node.inverse);
  }

  #include(node: Node & Include): void {
    if (node.name.type === "SubExpression") {
      this.includesDynamically = true;
      if (!node.program) node.name = internal("$partial", [this.#value(node.name)], node);
      else node.name = this.#value(node.name);
    } else if (originalOf(node.name) !== "@partial-block") {
      const written = originalOf(node.name);
      const name = this.inlinePartials.includes(written) ? written : this.#renamePartial(written);
      this.includes.push({ name, at: node.name.loc.start, optional: Boolean(node.program) });
      if (name !== written) node.name = pathNode(name, node.name);
    }
    if (node.params.length > 1) this.#fault(node, "A partial takes one argument at most");
    this.#arguments(node);
    this.rewrite(node.program);
  }

  #decorator(node: hbs.AST.DecoratorBlock): void {
    const [name] = node.params;
    if (originalOf(node.path) === "inline" && name) this.inlinePartials.push(originalOf(name));
    else this.#fault(node, 'The only decorator is {{#*inline "name"}}');
    this.rewrite(node.program);
  }

  #isCall({ path, params, hash }: Call): boolean {
    if (params.length > 0 || hash) return true;
    const name = originalOf(path);
    // Without an argument, it is a field that a template had before there was such a helper.
    return this.#helpers.has(name) && !this.#builtIn(name)?.isLater && !this.#blockParameters.includes(name);
  }

  #builtIn(name: string): BuiltInHelper | undefined {
    return Object.hasOwn(BUILT_IN_HELPERS, name) && !this.#ownHelpers.includes(name)
      ? BUILT_IN_HELPERS[name]
      : undefined;
  }

  #call<Given extends Call & Node>(node: Given, isBlock: boolean): Given {
    const name = originalOf(node.path);
    const builtIn = this.#builtIn(name);
    const needsBlock = BLOCK_HELPERS.includes(name);
    const [fewest, most] = builtIn?.arity ?? (needsBlock ? [1, 1] : name === "lookup" ? [2, 2] : [0, Infinity]);
    const stray = builtIn && node.hash?.pairs.find(({ key }) => !builtIn.named?.includes(key));

    if (!this.#helpers.has(name)) {
      const hint = suggestion(name, this.#helpers, "Add it to `helpers` in the configuration.");
      this.#fault(node.path, `There is no helper called ${name}`, hint);
    } else if (needsBlock && !isBlock) {
      this.#fault(node, `${name} needs a block`, `Write {{#${name} ...}} and close it with {{/${name}}}.`);
    } else if (builtIn && isBlock) {
      this.#fault(node, `${name} takes no block`, `Write {{#if (${name} ...)}}, or {{${name} ...}} alone.`);
    } else if (node.params.length < fewest || node.params.length > most) {
      const range = most === Infinity ? `at least ${fewest}` : [...new Set([fewest, most])].join(" or ");
      const count = `${range} argument${/\b1$/.test(range) ? "" : "s"}`;
      this.#fault(node, `${name} takes ${count}, not ${node.params.length}`);
    } else if (stray) {
      const known = builtIn.named ?? [];
      const hint = suggestion(stray.key, known, known.length > 0 ? `It has ${known.join(" and ")}.` : "Leave it out.");
      this.#fault(stray, `${name} has no argument called ${stray.key}`, hint);
    }
    this.#arguments(node);
    return node;
  }

  #arguments(node: Omit<Call, "path">): void {
    node.params = node.params.map((parameter) => this.#value(parameter));
    for (const pair of node.hash?.pairs ?? []) pair.value = this.#value(pair.value);
  }

  #value(node: Node): Node {
    if (node.type === "SubExpression") return this.#call(node as hbs.AST.SubExpression, false);
    if (!isPath(node)) return node;
    const [head = ""] = node.parts;
    if (node.data && !DATA_NAMES.includes(head)) {
      const known = DATA_NAMES.map((name) => `@${name}`);
      this.#fault(node, `There is no @${head}`, suggestion(`@${head}`, known, `There are ${known.join(", ")}.`));
    }
    const isParameter =
      node.depth === 0 && !/^(?:\.|this\b)/.test(node.original) && this.#blockParameters.includes(head);
    const kept = node.data || isParameter ? 1 : 0;
    if (node.parts.length === kept) return node;
    const start = { ...node, parts: node.parts.slice(0, kept), original: kept ? head : "this" };
    return internal("$field", [start, ...node.parts.slice(kept).map((part) => text(part, node))], node);
  }

  #fault(node: Pick<Node, "loc">, message: string, hint?: string): void {
    this.faults.push(templateFault(this.#template, node.loc.start, message, hint));
  }
}

/** `{{"x-y"}}` is a lookup too. */
function asPath(node: Node): Node {
  return isPath(node) ? node : pathNode(originalOf(node), node);
}

function pathNode(name: string, { loc }: Pick<Node, "loc">): Path {
  return { type: "PathExpression", data: false, depth: 0, parts: [name], original: name, loc };
}

function text(value: string, { loc }: Pick<Node, "loc">): hbs.AST.StringLiteral {
  return { type: "StringLiteral", value, original: value, loc };
}

function internal(helper: string, params: Node[], at: Pick<Node, "loc">): Node & Call {
  return { type: "SubExpression", path: pathNode(helper, at), params, hash: undefined, loc: at.loc };
}
