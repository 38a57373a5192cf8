/** After a successful PUT or PATCH, a GET must not give the old value of a property that was sent. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Json } from "../../load/document.js";
import { isJsonObject, type Part, partsOf, type Path, startsWith, valueAt, withValue } from "../../values/parts.js";
import type { Endpoint } from "../endpoints.js";
import { describePath, type Exchange, type Step } from "../exchange.js";
import type { Repeated } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import { isServersOwn, keyOf, nounOf } from "../names.js";
import { differences, isDate, layersOf } from "../records.js";
import type { Session } from "../session.js";
import { reportIfConfirmed } from "../shrink.js";

const MAX_PROPERTIES = 30;
const MAX_ENUM_VALUES = 4;
/** How long a replica or a cache is given to catch up. */
export const GRACE_MS = 250;

export async function checkWrites(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  const reader = session.endpointAt("GET", endpoint.shape);
  if (!["PUT", "PATCH"].includes(endpoint.method) || !reader || !session.successes.has(endpoint)) return;
  const usual = await fixtures.step(endpoint);
  const full = { ...usual, ...session.inputs.full(endpoint) };
  if (!usual.body || usual.body !== full.body) return;
  const references = session.referencesOf(full);
  const properties = session.inputs.partsOf(full).filter(({ path, form, value }) => {
    const isProperty = path[0] === "body" && path.length > 1 && path.every((key) => typeof key === "string");
    const isOurs =
      !form.writeOnly && !isServersOwn(path.at(-1)!) && !references.some((one) => startsWith(one.path, path));
    return isProperty && isOurs && !isJsonObject(value) && !endpoint.variables.some(({ name }) => name === path.at(-1));
  });
  const look = (after: Exchange | undefined): Promise<Exchange | undefined> =>
    session.send({ ...session.reading(reader, usual), after: after ? [after] : (usual.after ?? []) });

  let before = await look(undefined);
  let losses = 0;
  for (const property of properties.slice(0, MAX_PROPERTIES)) {
    const { path } = property;
    // The objects around a property may require others.
    const base = withValue(
      usual.input,
      path.slice(0, 2),
      valueAt(usual.input, path) === undefined
        ? valueAt(full.input, path.slice(0, 2))
        : valueAt(usual.input, path.slice(0, 2)),
    );
    for (const { value, label } of valuesFor(property, session)) {
      const input = session.inputs.changed(usual, base, path, value);
      if (input === base) continue;
      const step: Step = { ...usual, input, kept: [path], at: path, label };
      const write = await fixtures.send(await fixtures.bound(step));
      if (!write?.succeeded || write.status === 202) continue;
      const old = before;
      before = await look(write);
      if (!old || !before || !isLost(path, [old, write, before], session)) continue;
      if (losses++ < 2) await sleep(GRACE_MS);
      const now = (before = await look(write));
      if (!now || !isLost(path, [old, write, now], session)) continue;
      const place = describePath(path);
      const message = `After a ${endpoint.method} with ${label} as ${place}, ${reader.id} still gives the old value.`;
      const holds = (repeated: Repeated): boolean => isLost(path, [old, write, now].map(repeated), session);
      await reportIfConfirmed(
        { code: "write-lost", message, signs: [place, label], endpoint, exchanges: [old, write, now], holds },
        session,
      );
      break;
    }
  }
}

/** New values, and between them those that code such as `value || old` loses. */
function* valuesFor(property: Part, { inputs, judge }: Session): Iterable<{ value: Json; label: string }> {
  const { form, value: usual } = property;
  const label = "a new value";
  if (typeof usual === "boolean") return yield* [true, false, true].map((value) => ({ value, label: String(value) }));
  if (form.values)
    return yield* [...form.values.slice(0, MAX_ENUM_VALUES), form.values[0]!].map((value) => ({ value, label }));
  const another = (): { value: Json; label: string } => {
    const item = Array.isArray(usual) && form.array.items ? inputs.another({ form: form.array.items }) : undefined;
    return { value: item === undefined ? (inputs.another(property) ?? usual) : [item], label };
  };
  yield* [another(), another()];
  const empty = Array.isArray(usual)
    ? { value: [], label: "an empty list" }
    : typeof usual === "number"
      ? { value: 0, label: "zero" }
      : { value: "", label: "empty text" };
  for (const edge of [empty, { value: null, label: "null" }])
    if (judge.requests.isValid(form, edge.value)) yield* [edge, another()];
}

function isLost(path: Path, [before, write, after]: readonly Exchange[], { judge }: Session): boolean {
  if (!before!.succeeded || !write!.succeeded || !after!.succeeded) return false;
  const place = placeIn(before!, path.slice(1), write!);
  if (!place) return false;
  const [sent, old] = [valueAt(write!.sent, path), valueAt(before!.json, place)];
  if (differences(old, valueAt(after!.json, place)).length > 0 || mayStandFor(old, sent)) return false;
  const forms = before!.step.endpoint.results.flatMap((form) => [...partsOf(form, before!.json!, judge.replies)]);
  return !forms.some(
    (part) => startsWith(place, part.path) && (part.form.readOnly || (isEmpty(sent) && part.form.default === old)),
  );
}

/** Where a reply has the property that the request has at `path`. Each may have wrappers that the other lacks. */
function placeIn({ json, step }: Exchange, path: Path, write: Exchange): Path | undefined {
  const noun = nounOf(step.endpoint.shape);
  const within = layersOf(write.sent["body"], noun).filter((layer) => startsWith(path, layer));
  const places = within.flatMap((outer) =>
    layersOf(json, noun).map((layer) => [...layer, ...path.slice(outer.length)]),
  );
  // The deepest, as an envelope may have a `status` of its own.
  const found = places.filter((place) => valueAt(json, place) !== undefined).sort((a, b) => b.length - a.length);
  const isEnvelope = (place: Path): boolean =>
    !Object.keys(valueAt(json, place.slice(0, -1)) ?? {}).some((key) => keyOf(key) === "id");
  // But a thing may have both a `name` and a `data` with a `name` in it.
  return found.find((place) => !isEnvelope(place)) ?? found[0];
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
