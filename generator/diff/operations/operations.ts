/** Compares each operation, webhook and callback with its old version. */
import type { Operation, Parameter, PathItem } from "../../load/document.js";
import type { Age, Finding, Versions } from "../finding.js";
import { matched } from "../lists.js";
import type { Call } from "../proofs/call.js";
import type { SchemaUse } from "../schemas/schema-findings.js";
import { deprecation, quoted } from "../schemas/wording.js";
import { factOf } from "../unread/facts.js";
import { descriptionFindings, factFindings, unreadFindings } from "../unread/object-fields.js";
import { serverFindings } from "../unread/servers.js";
import { Calls } from "./calls.js";
import { type Endpoint, endpointsOf, labelOf, pairEndpoints } from "./endpoints.js";
import { withObjectsSpread } from "./exploded.js";
import { parameterFindings } from "./parameters.js";
import { replyFindings } from "./replies.js";
import { requestBodyFindings } from "./request-body.js";
import { securityFindings } from "./security.js";
import { type Findings, inNew, inOld, type OperationPair } from "./operation-pair.js";

/** A finding, and the name of the operation that meets it. */
export type OperationFinding = [operation: string, finding: Finding | SchemaUse];

export function* operationFindings(versions: Versions): Iterable<OperationFinding> {
  const [before, after] = [versions.old.description, versions.new.description];
  const { kept, others } = pairEndpoints(versions);
  for (const [index, [old, now]] of [...kept, ...others].entries()) {
    const name = labelOf((now ?? old)!);
    if (!old) {
      const calls = (): Iterable<Call> => takenOver(now!.path, kept, versions);
      const position = inNew(now!.operation);
      yield [name, { level: "safe", code: "operation-added", statement: `${name} is new.`, position, calls }];
      continue;
    }
    const least = (): Iterable<Call> => new Calls(old.path, old.operation, now?.operation, versions).least();
    if (!now) {
      yield [name, removal(name, "operation-removed", old.operation, least)];
      continue;
    }
    const isMoved = index >= kept.length;
    if (isMoved) {
      const statement = `The base path is now ${quoted(after.basePath || "/")}, and was ${quoted(before.basePath || "/")}.`;
      const position = inNew(after, "servers");
      yield [name, { level: "breaking", code: "base-path-changed", statement, position, calls: least }];
    }
    for (const finding of serverFindings({ old, new: now }, versions, isMoved)) yield [name, finding];
    for (const finding of keptFindings(old, now, versions, "route")) yield [name, finding];
    yield* hookFindings(old.operation.callbacks, now.operation.callbacks, versions, "callback", ` of ${name}`);
  }
  yield* hookFindings(before.webhooks, after.webhooks, versions, "webhook", "");
}

/** Clients have had their notice of an operation that was deprecated, and whose `x-sunset` has passed. */
function removal(name: string, code: string, operation: Operation, calls?: Finding["calls"]): Finding {
  const about = { code, position: inOld(operation) };
  const sunset = operation.extensions["x-sunset"];
  const isOver = typeof sunset === "string" && /^\d{4}-\d\d-\d\d/.test(sunset) && Date.parse(sunset) <= Date.now();
  return operation.deprecated && isOver
    ? { ...about, level: "safe", statement: `${name} is gone, after its sunset on ${sunset.slice(0, 10)}.` }
    : { ...about, level: "breaking", statement: `${name} is gone.`, calls };
}

/** The old requests that a new path takes from a variable: `/users/me` from `/users/{name}`. */
function* takenOver(path: string, kept: readonly [Endpoint, Endpoint][], versions: Versions): Iterable<Call> {
  const segments = path.split("/");
  for (const [old, now] of kept) {
    if (!old.route.includes("{")) continue;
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

function* hookFindings(
  before: readonly PathItem[],
  after: readonly PathItem[],
  versions: Versions,
  kind: "webhook" | "callback",
  owner: string,
): Iterable<OperationFinding> {
  const keyOf = ({ path, operation }: Endpoint): string => `${kind} ${path} (${operation.method})${owner}`;
  for (const [old, now] of matched(endpointsOf(before), endpointsOf(after), keyOf)) {
    const name = keyOf((now ?? old)!);
    if (old && now) {
      for (const finding of keptFindings(old, now, versions, kind)) yield [name, finding];
    } else if (old) {
      yield [name, removal(`The ${name}`, `${kind}-removed`, old.operation)];
    } else {
      const position = inNew(now!.operation);
      yield [name, { level: "safe", code: `${kind}-added`, statement: `The ${name} is new.`, position }];
    }
  }
}

function* keptFindings(
  old: Endpoint,
  now: Endpoint,
  versions: Versions,
  role: "route" | "webhook" | "callback",
): Findings {
  const operations = { old: old.operation, new: now.operation };
  const items = { old: old.item, new: now.item };
  const parameters = withObjectsSpread(operations, versions);
  const spread = (age: Age): Operation => ({ ...operations[age], parameters: parameters[age] });
  const calls = role === "route" ? new Calls(old.path, spread("old"), spread("new"), versions) : undefined;
  const pair: OperationPair = { operations, paths: { old: old.path, new: now.path }, versions, calls };
  const sender: Age = calls ? "old" : "new";
  yield* securityFindings(pair);
  yield* parameterFindings(pair, { parameters, sender, isReply: false, show: (headers) => ({ headers }) });
  yield* requestBodyFindings(pair);
  yield* replyFindings(pair);
  if (now.operation.deprecated !== old.operation.deprecated) {
    const position = inNew(now.operation, "deprecated");
    yield { level: "safe", code: "deprecated", statement: `The operation ${deprecation(now.operation)}.`, position };
  }

  const ofHooks = role === "route" ? [] : ["servers"];
  yield* descriptionFindings(versions);
  yield* unreadFindings("The path", items, ofHooks, versions);
  yield* unreadFindings("The operation", operations, role === "route" ? [] : [...ofHooks, "callbacks"], versions);
  if (role !== "callback") return;
  yield* factFindings("The callback", items, versions, (_node, age) => {
    const { written } = versions[age];
    return factOf("the URL", written.keyOf(items[age], "path"), written, "path");
  });
}
