/** Pairs what the output on disk had with what is generated now. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withLf } from "../../output/changes.js";
import { entriesOf } from "../../output/folder.js";
import { mentions } from "../lineage.js";
import { type Defined, type OperationFacts, operationsIn, type SchemaFacts, schemaIn, urlsOf } from "./facts.js";

/** `now` has several entries, or `isContested` is set, where the pairing is not certain. */
export interface Rename<Facts> {
  was: Facts;
  now: Facts[];
  /** Whether something else that is gone has as good a claim to `now`. */
  isContested: boolean;
}

export interface Renames {
  operations: Rename<OperationFacts>[];
  schemas: Rename<SchemaFacts>[];
}

/** Each generated file's text, by its path in the output folder. */
export type Contents = ReadonlyMap<string, string>;

type Test<Facts> = (was: Defined<Facts>, now: Defined<Facts>) => boolean;

export function detectRenames(out: string, contents: Contents): Renames {
  return { operations: renamedOperations(out, contents), schemas: renamedSchemas(out, contents) };
}

function renamedOperations(out: string, contents: Contents): Rename<OperationFacts>[] {
  // The route table names every path, operation and class.
  const table = readFolder(out, "", (path) => path === "routes.ts").get("routes.ts");
  if (table === undefined || table === contents.get("routes.ts")) return [];
  const old = readFolder(out, "views/");
  const changed = (own: Contents, other: Contents): Defined<OperationFacts>[] =>
    [...own].flatMap(([path, text]) =>
      isIn("views/", path) && other.get(path) !== text ? operationsIn(moduleOf(path), text) : [],
    );
  const [before, after] = [changed(old, contents), changed(contents, old)];
  const without = (own: typeof before, other: typeof before): typeof before => {
    const kept = new Set(other.map(({ facts }) => JSON.stringify(facts)));
    return own.filter(({ facts }) => !kept.has(JSON.stringify(facts)));
  };

  const sameMethod: Test<OperationFacts> = (was, now) => was.facts.method === now.facts.method;
  const sameUrls: Test<OperationFacts> = (was, now) => urlsOf(was.facts.path) === urlsOf(now.facts.path);
  const sameId: Test<OperationFacts> = (was, now) => was.facts.id === now.facts.id;
  const sameHandler: Test<OperationFacts> = ({ facts: was }, { facts: now }) =>
    was.baseName === now.baseName && was.handler === now.handler;
  const sameData: Test<OperationFacts> = (was, now) =>
    isNamedByPath(was.facts) && isNamedByPath(now.facts) && isDeepStrictEqual(was.words, now.words);
  const tests: Test<OperationFacts>[] = [
    (was, now) => sameUrls(was, now) && sameId(was, now),
    // A class stays with a URL that still exists, even where its id goes to a new version of the path.
    sameUrls,
    sameId,
    sameHandler,
    sameData,
  ];
  return pair(
    without(before, after),
    without(after, before),
    tests.map((test) => (was, now) => sameMethod(was, now) && test(was, now)),
  );
}

/** An operation without an operationId gets a new id with its new path, so the id says nothing. */
function isNamedByPath({ id, method, path }: OperationFacts): boolean {
  return [method, ...(path.match(/[\p{L}\p{N}]+/gu) ?? [])].every((word) =>
    id.toLowerCase().includes(word.toLowerCase()),
  );
}

function renamedSchemas(out: string, contents: Contents): Rename<SchemaFacts>[] {
  const leftOver = readFolder(out, "schemas/", (path) => !contents.has(path));
  if (leftOver.size === 0) return [];
  const old = new Map([...readFolder(out, "schemas/"), ...readFolder(out, "views/"), ...readFolder(out, "webhooks/")]);
  const gone = [...leftOver].flatMap(([path, text]) => schemaIn(moduleOf(path), text));
  const fresh = [...contents].flatMap(([path, text]) =>
    isIn("schemas/", path) && !old.has(path) ? schemaIn(moduleOf(path), text) : [],
  );
  // Schemas that refer to each other may be renamed together.
  const names = new Set([...gone, ...fresh].map(({ facts }) => facts.name));
  for (const one of [...gone, ...fresh]) one.words = one.words.map((word) => (names.has(word) ? "" : word));

  const users = new Map<Defined<SchemaFacts>, string[]>();
  for (const [own, other, schemas] of [[old, contents, gone] as const, [contents, old, fresh] as const]) {
    const stayed = [...own].filter(([path, text]) => path !== "schemas/index.ts" && (other.get(path) ?? text) !== text);
    for (const schema of schemas) {
      users.set(schema, stayed.flatMap(([path, text]) => (mentions(text, schema.facts.name) ? path : [])).toSorted());
    }
  }
  const sameType: Test<SchemaFacts> = (was, now) => isDeepStrictEqual(was.words, now.words);
  const sameUsers: Test<SchemaFacts> = (was, now) => isDeepStrictEqual(users.get(was), users.get(now));
  const sharesUser: Test<SchemaFacts> = (was, now) => users.get(was)!.some((path) => users.get(now)!.includes(path));
  return pair(gone, fresh, [
    (was, now) => sameType(was, now) && sameUsers(was, now),
    // Any two plain strings have the same type.
    (was, now) => sameType(was, now) && (was.words.length > 1 || sharesUser(was, now)),
    (was, now) => sharesUser(was, now) && overlap(was.words, now.words) >= 0.6,
  ]);
}

/** The share of all their words that both have. */
function overlap(a: readonly string[], b: readonly string[]): number {
  return new Set(a.filter((word) => b.includes(word))).size / new Set([...a, ...b]).size;
}

/** The surest test comes first, and what it finds is out of the running for the later ones. */
function pair<Facts>(gone: Defined<Facts>[], fresh: Defined<Facts>[], tests: readonly Test<Facts>[]): Rename<Facts>[] {
  const [unpaired, unclaimed] = [new Set(gone), new Set(fresh)];
  return tests.flatMap((test) => {
    const found = [...unpaired].map((was) => ({ was, now: [...unclaimed].filter((now) => test(was, now)) }));
    const claims = found.flatMap(({ now }) => now);
    for (const claimed of claims) unclaimed.delete(claimed);
    return found.flatMap(({ was, now }) => {
      if (now.length === 0) return [];
      unpaired.delete(was);
      const isContested = now.some((one) => claims.indexOf(one) !== claims.lastIndexOf(one));
      return [{ was: was.facts, now: now.map(({ facts }) => facts), isContested }];
    });
  });
}

function isIn(folder: string, path: string): boolean {
  return path.startsWith(folder) && path.endsWith(".ts") && path !== "schemas/index.ts";
}

function moduleOf(path: string): string {
  return path.slice(0, -".ts".length);
}

/** The plain files that are wanted, by their path in the output folder. */
export function readFolder(
  out: string,
  folder: string,
  isWanted: (path: string) => boolean = () => true,
): Map<string, string> {
  const paths = entriesOf(join(out, folder)).flatMap((entry) => (entry.isFile() ? folder + entry.name : []));
  const wanted = paths.filter((path) => (folder === "" || isIn(folder, path)) && isWanted(path)).toSorted();
  return new Map(wanted.map((path) => [path, withLf(readFileSync(join(out, path), "utf8"))]));
}
