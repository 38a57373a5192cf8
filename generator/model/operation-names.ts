import { camelCase } from "../code/identifiers.js";
import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Operation, PathItem } from "../load/document.js";
import { exactPathWords, pathRank, pathWords } from "./path-names.js";
import { type Claim, compareText, type Name, nameFrom, settleNames } from "./settle-names.js";

export interface NamedOperation {
  source: Operation;
  path: string;
  id: string;
  name: Name;
}

type Placed = Pick<NamedOperation, "source" | "path">;

const METHOD_ORDER = ["GET", "HEAD", "QUERY", "POST", "PUT", "PATCH", "DELETE"];
/** The runtime has types called `OperationRequest` and `ViewRequest`. */
const RUNTIME_PREFIXES = new Set(["Operation", "View"]);
/** Puts every name made from a path behind every operationId. */
const MADE_RANK = 2;

/** Reading before writing, then any other method by its name, and OPTIONS last. */
export function compareMethods(first: string, second: string): number {
  const place = (method: string): number =>
    METHOD_ORDER.includes(method) ? METHOD_ORDER.indexOf(method) : METHOD_ORDER.length + Number(method === "OPTIONS");
  return place(first) - place(second) || compareText(first, second);
}

/** The operations of each path, in the order of their methods, with ids and names that no other operation has. */
export function nameOperations(paths: readonly PathItem[], reporter: Reporter): Map<string, NamedOperation[]> {
  const placed = paths.flatMap(({ path, operations }) =>
    operations
      .toSorted((first, second) => compareMethods(first.method, second.method))
      .map((source) => ({ source, path })),
  );
  const uses = new Map<string | undefined, Operation[]>();
  for (const { source } of placed)
    if (!uses.get(source.operationId)?.push(source)) uses.set(source.operationId, [source]);
  const ownId = ({ operationId }: Operation): string | undefined =>
    operationId && uses.get(operationId)?.length === 1 ? operationId : undefined;

  const byPath = new Map<string, NamedOperation[]>(paths.map(({ path }) => [path, []]));
  for (const { owner, name, lostTo } of settleNames(placed.map((each) => claimOf(each, ownId(each.source))))) {
    const { source, path } = owner;
    let id = ownId(source) ?? name.camel;
    // An id that we make must not be another operation's operationId.
    while (ownId(source) === undefined && uses.get(id)?.length === 1) id += "_";
    byPath.get(path)!.push({ source, path, id, name });

    if (source.operationId && ownId(source) === undefined) {
      const sharing = uses.get(source.operationId)!;
      reporter.warn({
        code: "repeated-operation-id",
        message: `The operationId ${JSON.stringify(source.operationId)} is repeated, so ${label(owner)} is called ${id}`,
        hint: "Give each operation an operationId of its own.",
        node: source,
        key: "operationId",
        related: { node: sharing.find((other) => other !== source)!, key: "operationId" },
      });
    } else if (lostTo) {
      reporter.warn({
        code: "name-collision",
        message: `The name of ${label(owner)} collides with that of ${label(lostTo)}, so its types start with ${name.pascal}`,
        hint: "Give it an operationId that differs in more than letter case and punctuation.",
        node: source,
        related: { node: lostTo.source },
      });
    }
  }
  return byPath;
}

function claimOf(owner: Placed, id: string | undefined): Claim<Placed> {
  const made = (words: string): Name => operationName(`${owner.source.method.toLowerCase()} ${words}`);
  const { path } = owner;
  return {
    owner,
    key: label(owner),
    wanted: id === undefined ? made(pathWords(path)) : operationName(id),
    fallback: () => made(id === undefined ? exactPathWords(path) : pathWords(path)),
    rank: id === undefined ? MADE_RANK + pathRank(path) : Number(camelCase(id) !== id),
  };
}

function operationName(text: string): Name {
  const name = nameFrom(text, "operation");
  return RUNTIME_PREFIXES.has(name.pascal) ? nameFrom(`${name.pascal} operation`, "operation") : name;
}

function label({ source, path }: Placed): string {
  return `${source.method} ${path}`;
}
