/** Finds each operation of the old description in the new one, and compares the two. */
import { VARIABLE } from "#runtime/http/path-template";
import type { Operation, Parameter, PathItem } from "../../load/document.js";
import type { Age, Finding, Versions } from "../finding.js";
import { matched } from "../lists.js";
import type { Call } from "../proofs/call.js";
import type { Flow } from "../schemas/schema-findings.js";
import { quoted } from "../schemas/wording.js";
import { Calls } from "./calls.js";
import { parameterFindings } from "./parameters.js";
import { replyFindings } from "./replies.js";
import { requestBodyFindings } from "./request-body.js";
import { securityFindings } from "./security.js";
import { type Findings, inNew, inOld, type Subject } from "./subject.js";

/** A finding, and the name of the operation that meets it. */
export type Met = [operation: string, finding: Finding | Flow];

interface Entry {
  path: string;
  operation: Operation;
}

const entriesOf = (items: readonly PathItem[]): Entry[] =>
  items.flatMap(({ path, operations }) => operations.map((operation) => ({ path, operation })));

const routeOf = ({ path, operation }: Entry, basePath: string): string =>
  `${operation.method} ${basePath}${path.replace(VARIABLE, "{}")}`;

export function* operationFindings(versions: Versions): Iterable<Met> {
  const [before, after] = [versions.old.description, versions.new.description];

  // A prefix may move between the server's URL and the paths without changing any URL.
  const byUrl = matched(entriesOf(before.paths), entriesOf(after.paths), (entry, age) =>
    routeOf(entry, versions[age].description.basePath),
  );
  const gone = byUrl.flatMap(([old, now]) => (now ? [] : old!));
  const added = byUrl.flatMap(([old, now]) => (old ? [] : now!));
  const byPath = matched(gone, added, (entry) => routeOf(entry, ""));

  const kept = byUrl.filter((pair): pair is [Entry, Entry] => pair.every(Boolean));
  for (const pair of [...kept, ...byPath]) {
    const [old, now] = pair;
    const { operation, path } = (now ?? old)!;
    const name = `${operation.method} ${path}`;
    if (!old) {
      const calls = (): Iterable<Call> => takenOver(path, kept, versions);
      yield [
        name,
        { level: "safe", code: "operation-added", statement: `${name} is new.`, position: inNew(operation), calls },
      ];
      continue;
    }
    const calls = new Calls(old.path, old.operation, now?.operation, versions);
    const refused = { level: "breaking", calls: () => calls.least() } as const;
    if (!now) {
      yield [
        name,
        { ...refused, code: "operation-removed", statement: `${name} is gone.`, position: inOld(operation) },
      ];
      continue;
    }
    if (routeOf(old, before.basePath) !== routeOf(now, after.basePath)) {
      const statement = `The base path is now ${quoted(after.basePath || "/")}, and was ${quoted(before.basePath || "/")}.`;
      yield [name, { ...refused, code: "base-path-changed", statement, position: inNew(after, "servers") }];
    }
    for (const finding of keptFindings(subjectOf(old, now, versions, calls))) yield [name, finding];
    yield* hookFindings(old.operation.callbacks, operation.callbacks, versions, "callback", ` of ${name}`);
  }
  yield* hookFindings(before.webhooks, after.webhooks, versions, "webhook", "");
}

/** The old requests that a new path takes from a variable: `/users/me` from `/users/{name}`. */
function* takenOver(path: string, kept: readonly [Entry, Entry][], versions: Versions): Iterable<Call> {
  const segments = path.split("/");
  for (const [old, now] of kept) {
    const template = old.path.split("/");
    if (template.length !== segments.length) continue;
    const literals = new Map<Parameter, string>();
    const isTaken = template.every((part, index) => {
      const segment = segments[index]!;
      const variable = old.operation.parameters.find((one) => one.in === "path" && part === `{${one.name}}`);
      if (variable && !segment.includes("{")) literals.set(variable, segment);
      return variable !== undefined || part === segment;
    });
    if (!isTaken || literals.size === 0) continue;
    const calls = new Calls(old.path, old.operation, now.operation, versions);
    for (const call of calls.usual()) yield { ...call, values: new Map([...call.values, ...literals]), control: call };
  }
}

function subjectOf(old: Entry, now: Entry, versions: Versions, calls: Calls | undefined): Subject {
  const operations = { old: old.operation, new: now.operation };
  return { operations, paths: { old: old.path, new: now.path }, versions, calls };
}

function* hookFindings(
  before: readonly PathItem[],
  after: readonly PathItem[],
  versions: Versions,
  kind: "webhook" | "callback",
  owner: string,
): Iterable<Met> {
  const keyOf = ({ path, operation }: Entry): string => `${kind} ${path} (${operation.method})${owner}`;
  for (const [old, now] of matched(entriesOf(before), entriesOf(after), keyOf)) {
    const name = keyOf((now ?? old)!);
    if (old && now) {
      for (const finding of keptFindings(subjectOf(old, now, versions, undefined))) yield [name, finding];
    } else if (old) {
      yield [
        name,
        {
          level: "breaking",
          code: `${kind}-removed`,
          statement: `The ${name} is gone.`,
          position: inOld(old.operation),
        },
      ];
    } else {
      yield [
        name,
        { level: "safe", code: `${kind}-added`, statement: `The ${name} is new.`, position: inNew(now!.operation) },
      ];
    }
  }
}

function* keptFindings(subject: Subject): Findings {
  const { old, new: now } = subject.operations;
  const sender: Age = subject.calls ? "old" : "new";
  const parameters = { old: old.parameters, new: now.parameters };
  yield* securityFindings(subject);
  yield* parameterFindings(subject, { parameters, sender, isReply: false, show: (headers) => ({ headers }) });
  yield* requestBodyFindings(subject);
  yield* replyFindings(subject);
  if (now.deprecated && !old.deprecated)
    yield {
      level: "safe",
      code: "deprecated",
      statement: "The operation is now deprecated.",
      position: inNew(now, "deprecated"),
    };
}
