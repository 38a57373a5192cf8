/** After a successful PUT or PATCH, a GET must not give the old value of a property that was sent. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Json } from "../../load/document.js";
import { isJsonObject, type Part, partsOf, type Path, startsWith, valueAt, withValue } from "../../values/parts.js";
import type { Endpoint } from "../endpoints.js";
import { describePath, type Exchange, historyOf } from "../exchange.js";
import type { Repeated } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import { isServersOwn, isVersion, keyOf, nounOf } from "../names.js";
import { differences, isDate, layersOf, nodesOf, recordIn } from "../records.js";
import type { Session } from "../session.js";
import { reportIfConfirmed } from "../shrink.js";

const MAX_PROPERTIES = 30;
/** After so many waits that changed nothing, the server is taken to have no cache. */
const MAX_GRACES = 2;
/** How long a replica or a cache is given to catch up. */
export const GRACE_MS = 250;

interface Change {
  value: Json;
  label: string;
}

/** A GET, the write, and the GET again. */
type ReadBack = [before: Exchange, write: Exchange, after: Exchange];

const NEW_VALUE = "a new value";

export async function checkWrites(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  if (!["PUT", "PATCH"].includes(endpoint.method) || !session.successes.has(endpoint)) return;
  // Each property goes alone, if the server takes that.
  const known = await fixtures.step(endpoint);
  const least = { ...known, ...session.inputs.least(endpoint, known.body), renewal: known.renewal };
  const usual = (await fixtures.send({ ...least, expectsRefusal: true }))?.succeeded ? least : known;
  const reader = session.endpointAt("GET", endpoint.shape) ?? session.listOf(usual) ?? session.readerOf(endpoint);
  const full = { ...usual, ...session.inputs.full(endpoint) };
  if (!reader || !usual.body || usual.body !== full.body) return;
  const references = session.referencesOf(full);
  const properties = session.inputs.partsOf(full).filter(({ path, form, value }) => {
    const isProperty = path[0] === "body" && path.length > 1 && path.every((key) => typeof key === "string");
    const isName = references.some((one) => startsWith(one.path, path) || one.path.at(-1) === path.at(-1));
    return isProperty && !isName && !form.writeOnly && !isJsonObject(value) && !isVersion(path.at(-1)!);
  });
  const look = (after: readonly Exchange[]): Promise<Exchange | undefined> =>
    session.send({ ...session.reading(reader, usual), after });

  let latest = await look(usual.after ?? []);
  let graces = MAX_GRACES;
  for (const property of properties.slice(0, MAX_PROPERTIES)) {
    const { path } = property;
    // The objects around a property may require others.
    const outer = path.slice(0, 2);
    const base =
      valueAt(usual.input, path) === undefined
        ? withValue(usual.input, outer, valueAt(full.input, outer))
        : usual.input;
    const losses: ReadBack[] = [];
    let hasMoved = false;
    for (const { value, label } of changesOf(property, session)) {
      const input = session.inputs.changed(usual, base, path, value);
      if (input === base) continue;
      const write = await fixtures.send(await fixtures.bound({ ...usual, input, kept: [path], at: path, label }));
      if (!write?.succeeded || write.status === 202) continue;
      const before = latest;
      latest = await look([write]);
      if (before && latest && isLost(path, [before, write, latest], session) && graces > 0) {
        await sleep(GRACE_MS);
        latest = await look([write]);
        if (latest && isLost(path, [before, write, latest], session)) graces--;
      }
      if (!before || !latest) continue;
      if (isLost(path, [before, write, latest], session)) losses.push([before, write, latest]);
      else hasMoved ||= differences(heldIn(before, path, write), heldIn(latest, path, write)).length > 0;
    }

    // A server may hold a number within bounds of its own, or turn an empty value into a default that was there already.
    const readBack = losses.find(([before, write]) => {
      const { label } = write.step;
      if (label === NEW_VALUE) return !hasMoved;
      const isOtherOld = ([old, other]: ReadBack): boolean =>
        other.step.label === label && differences(heldIn(old, path, other), heldIn(before, path, write)).length > 0;
      return typeof valueAt(write.sent, path) === "boolean" || losses.some(isOtherOld);
    });
    if (!readBack) continue;
    const [place, label] = [describePath(path), readBack[1].step.label!];
    const message = `After a ${endpoint.method} with ${label} as ${place}, ${reader.id} still gives the old value.`;
    const holds = (repeated: Repeated): boolean => isLost(path, readBack.map(repeated) as ReadBack, session);
    const signs = [place, hasMoved ? label : NEW_VALUE];
    await reportIfConfirmed({ code: "write-lost", message, signs, endpoint, exchanges: readBack, holds }, session);
  }
}

/** New values, and after each of two, those that code such as `value || old` loses. */
function* changesOf(property: Part, { inputs, judge }: Session): Iterable<Change> {
  const { form, value: usual } = property;
  if (typeof usual === "boolean") return yield* [true, false, true].map((value) => ({ value, label: String(value) }));
  const another = (): Change => {
    const item = Array.isArray(usual) && form.array.items ? inputs.another({ form: form.array.items }) : undefined;
    return { value: item === undefined ? (inputs.another(property) ?? usual) : [item], label: NEW_VALUE };
  };
  const [first, second, third] = [another(), another(), another()];
  yield* [first, second, third];
  for (const edge of EMPTY_VALUES) if (judge.requests.isValid(form, edge.value)) yield* [edge, second, edge, third];
}

const EMPTY_VALUES: readonly Change[] = [
  { value: "", label: "empty text" },
  { value: 0, label: "zero" },
  { value: [], label: "an empty list" },
  { value: null, label: "null" },
];

function isLost(path: Path, [before, write, after]: ReadBack, { judge }: Session): boolean {
  const place = placeIn(before, path, write);
  if (!before.succeeded || !write.succeeded || !after.succeeded || !place) return false;
  const old = valueAt(before.json, place);
  if (differences(old, heldIn(after, path, write)).length > 0 || mayStandFor(old, valueAt(write.sent, path)))
    return false;
  // An `author` may be the client's to say, or the user who is signed in.
  const wasSent = historyOf([before]).some(({ sent }) => nodesOf(sent["body"]).some(({ value }) => value === old));
  if (isServersOwn(path.at(-1)!) && !(wasSent && typeof old === "string")) return false;
  const parts = before.step.endpoint.results.flatMap((form) => [...partsOf(form, before.json!, judge.replies)]);
  return !parts.some((part) => startsWith(place, part.path) && part.form.readOnly);
}

function heldIn(read: Exchange, path: Path, write: Exchange): Json | undefined {
  const place = placeIn(read, path, write);
  return place && valueAt(read.json, place);
}

/** Where a reply has the property that the request has at `path`. Each may have wrappers that the other lacks. */
function placeIn({ json, step }: Exchange, [, ...path]: Path, write: Exchange): Path | undefined {
  const { shape } = write.step.endpoint;
  const noun = nounOf(shape);
  let layers = layersOf(json, nounOf(step.endpoint.shape));
  if (shape.endsWith("{}") && step.endpoint.shape !== shape) {
    const record = recordIn(json, step.bindings.get(shape)!, true);
    layers = nodesOf(json).flatMap((node) => (node.value === record ? [node.path] : []));
  } else if (step.endpoint.shape !== shape && !(path.length === 1 && keyOf(path[0]!) === noun)) {
    // What is put at /users/7/address may be the user's `address`. No other property of the user is meant.
    const keysOf = (layer: Path): string[] => Object.keys(valueAt(json, layer)!).filter((key) => keyOf(key) === noun);
    layers = layers.flatMap((layer) => keysOf(layer).map((key) => [...layer, key]));
  }
  const wrappers = layersOf(write.sent["body"], noun).filter((layer) => startsWith(path, layer));
  const found = wrappers
    .flatMap((wrapper) => layers.map((layer) => [...layer, ...path.slice(wrapper.length)]))
    .filter((place) => valueAt(json, place) !== undefined)
    .sort((a, b) => b.length - a.length);
  // An envelope may have a `status` of its own, and a thing may have both a `name` and a `data` with a `name` in it.
  const hasId = (place: Path): boolean =>
    Object.keys(valueAt(json, place.slice(0, -1))!).some((key) => keyOf(key) === "id");
  return found.find(hasId) ?? found[0];
}

const isEmpty = (value: Json | undefined): boolean => !value || (Array.isArray(value) && value.length === 0);

/** Whether a server that trims, rounds, sorts, masks or fills in might give `held` for `sent`. */
function mayStandFor(held: Json | undefined, sent: Json | undefined): boolean {
  if (isEmpty(held) || isEmpty(sent)) return isEmpty(held) && isEmpty(sent);
  if (Array.isArray(sent))
    return !Array.isArray(held) || sent.every((item) => held.some((one) => mayStandFor(one, item)));
  if (isJsonObject(sent))
    return Object.keys(sent).every(
      (key) => valueAt(held, [key]) === undefined || mayStandFor(valueAt(held, [key]), sent[key]),
    );
  if (typeof held === "object") return true;
  if (isDate(held) && isDate(sent)) return Math.abs(Date.parse(held) - Date.parse(sent)) < 86_400_000;
  if (typeof sent === "number") return Math.abs(Number(held) - sent) < 1;
  const [kept, given] = [String(held).trim().toLowerCase(), String(sent).trim().toLowerCase()];
  return given.startsWith(kept) || kept.includes("***");
}
