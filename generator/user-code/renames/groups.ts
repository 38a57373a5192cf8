/** Decides for each rename whether the user's code can follow it, and puts it into words. */
import { isDeepStrictEqual } from "node:util";
import type { StarterView } from "../../render/rendered.js";
import { type Lineage, mentions } from "../lineage.js";
import type { UserModules } from "../user-modules.js";
import type { Contents, Rename, Renames } from "./detect.js";
import { type OperationFacts, operationsIn, type SchemaFacts, urlsOf, variablesOf } from "./facts.js";
import type { ModuleRename } from "./follow-imports.js";
import type { Followed } from "./follow-operations.js";

/** The renames of one view or schema. They are followed together or not at all. */
export interface RenameGroup {
  renames: Renames;
  /** Such as `/orders/{id} is now /orders/{orderId}`. */
  sentences: string[];
  /** The user's classes for the old view. */
  classes: readonly Lineage[];
  /** The generated classes that get no new class, method or entry until the rename is followed. */
  waiting: string[];
  modules: ModuleRename[];
  operations: Followed[];
  /** Why it cannot be followed, and what to do. */
  obstacle?: { reason: string; hint: string };
}

export interface Surroundings {
  sources: UserModules;
  lineages: readonly Lineage[];
  views: readonly StarterView[];
  contents: Contents;
}

const POLICIES = "with its permissions and other policies, which do not follow a method";

export function groupsOf({ operations, schemas }: Renames, around: Surroundings): RenameGroup[] {
  const bases = [...new Set(operations.map(({ was }) => was.baseName))].toSorted();
  const ofViews = bases.flatMap((base) => {
    const own = operations.filter(({ was }) => was.baseName === base);
    const isKept = around.views.some(({ baseName }) => baseName === base);
    const moves = own.filter(({ now }) => isKept && now.every(({ baseName }) => baseName !== base));
    const others = own.filter((one) => !moves.includes(one));
    return [...moves.flatMap((move) => moveGroup(move, around)), ...viewGroup(others, operations, around)];
  });
  return [...ofViews, ...schemas.flatMap((rename) => schemaGroup(rename, around.contents))];
}

function emptyGroup(renames: Partial<Renames>, sentences: string[], classes: readonly Lineage[] = []): RenameGroup {
  const all = { operations: [], schemas: [], ...renames };
  return { renames: all, sentences: [...new Set(sentences)], classes, waiting: [], modules: [], operations: [] };
}

function classesOf(baseName: string, { lineages }: Surroundings): Lineage[] {
  return lineages.filter(({ view, gone }) => (view?.baseName ?? gone) === baseName);
}

/** Whether a class is still written for the operation as it was. */
function isBehind(rename: Rename<OperationFacts>, around: Surroundings): boolean {
  if (hasReusedNamesOnly(rename, around)) return true;
  const { was } = rename;
  const hasGoneType = !mentions(around.contents.get(`${was.module}.ts`) ?? "", `${was.name}Request`);
  return classesOf(was.baseName, around).some(({ view, chain }) => {
    if (!view || isRegisteredOnly(was.path, around)) return true;
    const hasHandler = chain.some(({ declaration }) => declaration.members.some(({ name }) => name === was.handler));
    const hasType = chain.some(({ source }) => mentions(source.text, `${was.name}Request`));
    return (hasHandler && !view.methodNames.includes(was.handler)) || (hasGoneType && hasType);
  });
}

function isIdReused({ was, now }: Rename<OperationFacts>, { contents }: Surroundings): boolean {
  const isKept = now.some(({ id }) => id === was.id);
  return !isKept && (contents.get("routes.ts") ?? "").includes(JSON.stringify(was.id));
}

/** Whether a class has an operation's old names, which another operation has taken over, and none of its new ones. */
function hasReusedNamesOnly(rename: Rename<OperationFacts>, around: Surroundings): boolean {
  const { was, now } = rename;
  if (!isIdReused(rename, around)) return false;
  const hasOwnHandler = now.every(({ handler }) => handler !== was.handler);
  return classesOf(was.baseName, around).some(({ chain }) => {
    const has = ({ name, handler }: OperationFacts): boolean =>
      chain.some(({ source, declaration }) =>
        hasOwnHandler
          ? declaration.members.some((member) => member.name === handler)
          : mentions(source.text, `${name}Request`) || mentions(source.text, `${name}Reply`),
      );
    return has(was) && !now.some(has);
  });
}

/** Whether the registry has a path that the description does not. */
function isRegisteredOnly(path: string, { sources, views }: Surroundings): boolean {
  const keys = [...sources.inFolder.values()].flatMap(({ outline }) => outline.pathKeys);
  return keys.some((key) => key.path === path) && !views.some(({ paths }) => paths.includes(path));
}

/** The old class goes on serving other operations, so the new one is started as usual. */
function moveGroup(move: Rename<OperationFacts>, around: Surroundings): RenameGroup[] {
  if (!isBehind(move, around)) return [];
  const obstacle = {
    reason: "it has moved to another class",
    hint: `Move ${move.was.handler} by hand, ${POLICIES}.`,
  };
  return [{ ...emptyGroup({ operations: [move] }, sentencesOf(move), classesOf(move.was.baseName, around)), obstacle }];
}

function viewGroup(own: Rename<OperationFacts>[], all: Renames["operations"], around: Surroundings): RenameGroup[] {
  if (own.length === 0) return [];
  const [
    {
      was,
      now: [target],
    },
  ] = own as [Rename<OperationFacts>];
  const found = emptyGroup({ operations: own }, own.flatMap(sentencesOf), classesOf(was.baseName, around));
  found.waiting = [...new Set(own.flatMap(({ now }) => now.map(({ baseName }) => baseName)))];
  const obstacle = obstacleTo(found, all, around);
  if (obstacle) return own.some((one) => isBehind(one, around)) ? [{ ...found, obstacle }] : [];

  const { baseName, module } = target!;
  const text = around.contents.get(`${module}.ts`) ?? "";
  const classes = found.classes.length > 0 ? found.classes : classesOf(baseName, around);
  // Where one handler has yet to give up a name, all the class's names still mean what they meant before.
  const hasOldNames = own.some((one) => hasReusedNamesOnly(one, around));
  found.operations = operationsIn(module, text).map(({ facts: now }) => {
    const rename = own.find((one) => isDeepStrictEqual(one.now[0], now));
    // Code that has followed a swap of two variables looks like code that has not, so the registry has to tell.
    const path = rename && isBehind(rename, around) ? rename.was.path : now.path;
    const variables = variablesBetween(path, now.path)!;
    const isReused = rename !== undefined && isIdReused(rename, around);
    return { was: rename?.was ?? now, now, cause: found, classes, isIdReused: isReused, hasOldNames, variables };
  });
  // The operation that had a name comes before a new one that has taken it.
  const prefixes = found.operations.toSorted(
    (a, b) => b.was.name.length - a.was.name.length || Number(b.isIdReused) - Number(a.isIdReused),
  );
  const rename = (name: string): string | undefined => {
    const owners = prefixes.filter((one) => name.startsWith(one.was.name));
    if (mentions(text, name) && !(hasOldNames && owners[0]?.isIdReused)) return undefined;
    const renamed = owners.map((one) => one.now.name + name.slice(one.was.name.length));
    return name === was.baseName ? baseName : renamed.find((candidate) => mentions(text, candidate));
  };
  found.modules = [{ was: was.module, now: module, cause: found, rename }];
  return [found];
}

function obstacleTo(found: RenameGroup, all: Renames["operations"], around: Surroundings): RenameGroup["obstacle"] {
  const { renames, waiting, classes } = found;
  const base = renames.operations[0]!.was.baseName;
  const byHand = `Change the class by hand to extend ${waiting.join(" or ")}, or delete it. Then generate again.`;
  for (const { was, now, isContested } of renames.operations) {
    if (now.length > 1) return { reason: `${was.id} could be any of ${now.length} operations`, hint: byHand };
    if (isContested) return { reason: `another operation that is gone could be ${now[0]!.id} too`, hint: byHand };
    if (!variablesBetween(was.path, now[0]!.path)) {
      return { reason: "it cannot be told which variable became which", hint: byHand };
    }
  }
  if (waiting.length > 1) return { reason: `its operations now belong to ${waiting.length} classes`, hint: byHand };
  const [target] = waiting as [string];
  const formerBases = all.flatMap(({ was, now }) => (now[0]!.baseName === target ? was.baseName : []));
  const other = [target, ...formerBases].flatMap((name) => (name === base ? [] : classesOf(name, around)))[0];
  if (!other || classes.length === 0 || target === base) return undefined;
  return {
    reason: `${other.chain[0]!.declaration.name} has operations of ${target} too`,
    hint: `Merge the classes by hand into one that extends ${target}, each method ${POLICIES}.`,
  };
}

/** By place where the URLs are the same. Else by name, and one variable that is left on each side is the same one. */
function variablesBetween(oldPath: string, newPath: string): Map<string, string> | undefined {
  const [was, now] = [variablesOf(oldPath), variablesOf(newPath)];
  if (urlsOf(oldPath) === urlsOf(newPath)) return new Map(was.map((name, index) => [name, now[index]!]));
  const [gone, fresh] = [was.filter((name) => !now.includes(name)), now.filter((name) => !was.includes(name))];
  if (gone.length * fresh.length > 1) return undefined;
  return new Map(was.map((name) => [name, gone.includes(name) ? (fresh[0] ?? name) : name]));
}

function sentencesOf({ was, now }: Rename<OperationFacts>): string[] {
  const sentence = (what: string, key: keyof OperationFacts): string[] => {
    const names = [...new Set(now.map((facts) => facts[key]))];
    return names.every((name) => name === was[key]) ? [] : [`${what} ${was[key]} is now ${names.join(" or ")}`];
  };
  const named = [...sentence("the path", "path"), ...sentence("the operation", "id")];
  return named.length > 0 ? named : [...sentence("the class", "baseName"), ...sentence("the handler", "handler")];
}

function schemaGroup(schema: Rename<SchemaFacts>, contents: Contents): RenameGroup[] {
  const { was, now: candidates, isContested } = schema;
  if (contents.has(`${was.module}.ts`)) return [];
  const now = candidates[0]!;
  const found = emptyGroup({ schemas: [schema] }, [
    `the schema ${was.name} is now ${candidates.map(({ name }) => name).join(" or ")}`,
  ]);
  const inCamelCase = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);
  const inOwnModule = (name: string): string | undefined =>
    [
      name.replace(new RegExp(`(.*)${was.name.replace(/\W/g, "\\$&")}`), (_, start) => start + now.name),
      name.replace(inCamelCase(was.name), () => inCamelCase(now.name)),
    ].find((renamed) => renamed !== name && mentions(contents.get(`${now.module}.ts`)!, renamed));
  const inIndex = (name: string): string | undefined =>
    mentions(contents.get("schemas/index.ts") ?? "", name) ? undefined : inOwnModule(name);
  found.modules = [
    {
      was: was.module,
      now: now.module,
      cause: found,
      rename: (name) => (name === now.name ? undefined : inOwnModule(name)),
    },
    { was: "schemas/index", now: "schemas/index", cause: found, rename: inIndex },
  ];
  if (candidates.length > 1 || isContested) {
    found.obstacle = { reason: "several schemas have the same type", hint: "Change the imports by hand." };
  }
  return [found];
}
