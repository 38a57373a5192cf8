/** Decides which paths share a class, and names the classes and their handlers. No schema is looked at. */
import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Description, PathItem } from "../load/document.js";
import { type NamedOperation, nameOperations } from "./operation-names.js";
import { exactPathWords, pathRank, pathWords } from "./path-names.js";
import { type Claim, type Name, nameFrom, settleNames, sortedBy, withMarksSpelled } from "./settle-names.js";

export type GroupBy = "path" | "tag";

export interface HandledOperation extends NamedOperation {
  handler: string;
}

export interface NamedView {
  name: Name;
  tag: string | undefined;
  /** By path. */
  items: PathItem[];
  operations: HandledOperation[];
}

type Group = Pick<NamedView, "tag" | "items"> & { chosenName: string | undefined };

/** The members of the runtime's `View` and of every object, which a handler must not replace. */
const VIEW_MEMBERS = new Set(
  `services permissions throttles middleware security versioning parsers renderers limits describeOptions
  operationPolicies disabledMethods etag lastModified dispatch setup negotiate determineVersion authenticate
  checkPermissions checkObjectPermissions checkThrottles readParameters readBody checkPreconditions handle handleError
  finalize answerOptions request options head constructor then
  hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`.split(/\s+/),
);

/** The views, by file. */
export function nameViews(description: Description, groupBy: GroupBy, reporter: Reporter): NamedView[] {
  const items = sortedBy(description.paths, ({ path }) => path);
  const operations = nameOperations(items, reporter);
  const groups = new Map<string, Group>();
  for (const item of items) {
    const chosenName = chosenNameOf(item, reporter);
    const tag = groupBy === "tag" ? (chosenName ?? tagOf(operations.get(item.path)!, reporter)) : undefined;
    const key = tag === undefined ? `path ${item.path}` : `tag ${tag}`;
    if (!groups.has(key)) groups.set(key, { tag, chosenName, items: [] });
    groups.get(key)!.items.push(item);
  }

  const views = settleNames(Array.from(groups, ([key, group]) => claimOf(key, group))).map(
    ({ owner, name, lostTo }) => {
      if (lostTo) {
        reporter.warn({
          code: "name-collision",
          message: `The view of ${label(owner)} would be named like that of ${label(lostTo)}, so it is ${name.pascal}View`,
          hint: "Choose a name with x-view-name on the path.",
          node: owner.items[0]!,
          related: { node: lostTo.items[0]! },
        });
      }
      const own = owner.items.flatMap(({ path }) => operations.get(path)!);
      return { name, tag: owner.tag, items: owner.items, operations: withHandlers(own, owner.tag !== undefined) };
    },
  );
  return sortedBy(views, ({ name }) => name.file);
}

function chosenNameOf(item: PathItem, reporter: Reporter): string | undefined {
  const chosen = item.extensions["x-view-name"];
  if (chosen === undefined || (typeof chosen === "string" && chosen.trim() !== "")) return chosen;
  reporter.warn({
    code: "invalid-view-name",
    message: "x-view-name is not a name, and is ignored",
    hint: "Write it as text, such as OrderDetail.",
    node: item,
    key: "x-view-name",
  });
  return undefined;
}

/** One class serves all of a path, so the path goes with the first tag of its first operation that has one. */
function tagOf(operations: readonly NamedOperation[], reporter: Reporter): string | undefined {
  const tag = operations.find(({ source }) => source.tags.length > 0)?.source.tags[0];
  for (const { source, path } of operations) {
    if (tag === undefined || source.tags.length === 0 || source.tags.includes(tag)) continue;
    reporter.warn({
      code: "mixed-tags",
      message: `${source.method} ${path} goes to the view of the tag ${JSON.stringify(tag)}, as one class serves all of a path`,
      hint: "Give the path's operations a tag in common, or choose its view with x-view-name.",
      node: source,
      key: "tags",
    });
  }
  return tag;
}

function claimOf(key: string, owner: Group): Claim<Group> {
  const { tag, chosenName } = owner;
  const { path } = owner.items[0]!;
  const words = chosenName?.replace(/(?<=.)View(?:Base)?$/, "") ?? tag ?? pathWords(path);
  return {
    owner,
    key,
    wanted: nameFrom(words, "view"),
    fallback: () => nameFrom(tag === undefined ? exactPathWords(path) : withMarksSpelled(tag), "view"),
    rank: chosenName !== undefined ? -2 : tag !== undefined ? -1 : pathRank(path),
  };
}

function withHandlers(operations: readonly NamedOperation[], isTag: boolean): HandledOperation[] {
  const claims = operations.map((owner): Claim<NamedOperation> => {
    const { method } = owner.source;
    const name = isTag ? owner.name : nameFrom(method.toLowerCase(), "method");
    const isOwnMember = !isTag && (method === "OPTIONS" || method === "HEAD");
    const isTaken = VIEW_MEMBERS.has(name.camel) && !isOwnMember;
    const wanted = isTaken ? nameFrom(`${name.camel} ${isTag ? "operation" : "method"}`, "method") : name;
    const rank = Number(isTaken) + Number(method !== method.toUpperCase());
    return { owner, key: `${method} ${owner.path}`, wanted, rank };
  });
  return settleNames(claims).map(({ owner, name }) => ({ ...owner, handler: name.camel }));
}

function label({ tag, items }: Group): string {
  return tag === undefined ? items[0]!.path : `the tag ${JSON.stringify(tag)}`;
}
