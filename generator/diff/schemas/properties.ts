/** Properties that come and go. */
import type { Form } from "../../schema/form.js";
import { formsOfProperty } from "../../schema/members.js";
import { byAge, type Comparer, type Difference, type Note, type Pair } from "./pair.js";
import { excusedIn, namesOf } from "./sendable.js";

/** `owner` is the form that has the property. */
export function presenceChanged(owner: Form, property: string, isAdded: boolean): Difference {
  const [added, removed] = owner.object.properties.get(property)?.required
    ? ["is new, and required", "was required, and is gone"]
    : ["is new", "is gone"];
  const [code, fact] = isAdded ? ["property-added", added] : ["property-removed", removed];
  return { code, keyword: "properties", property, fact };
}

export function accessChanged(property: string, isMarked: boolean, { direction }: Comparer): Difference {
  const fact = `is ${isMarked ? "now" : "no longer"} ${direction === "request" ? "readOnly" : "writeOnly"}`;
  return { code: "access-changed", keyword: "properties", property, fact };
}

const LOST = { level: "breaking", consequence: "What a client sends in it is now dropped in silence." } as const;

function isDropped(form: Form, name: string, comparer: Comparer): boolean {
  if (comparer.taking.context.undeclared !== "drop" || form.object.isClosed) return false;
  const isFreeForm = namesOf(form).size === 0 && form.object.patternProperties.length === 0;
  return !isFreeForm && formsOfProperty(form, name).length === 0;
}

/** The changes that make no value invalid by themselves. */
export function* propertyNotes({ sent, taken }: Pair, comparer: Comparer): Iterable<Note> {
  const [old, now] = byAge(comparer, sent, taken);
  const isFromClient = comparer.sender === "old";
  const consequence = isFromClient ? "A client that sends it is no longer heard." : "A client may rely on it.";

  for (const name of old.object.properties.keys()) {
    const wasLeftOut = excusedIn(old, comparer).has(name);
    const verdict = wasLeftOut ? ({ level: "safe" } as const) : ({ level: "unsure", consequence } as const);
    const isLost = isFromClient && !wasLeftOut && isDropped(now, name, comparer);
    if (!namesOf(now).has(name)) yield { ...presenceChanged(old, name, false), ...(isLost ? LOST : verdict) };
    else if (now.object.properties.has(name) && wasLeftOut !== excusedIn(now, comparer).has(name))
      yield { ...accessChanged(name, !wasLeftOut, comparer), ...verdict };
  }
  for (const name of now.object.properties.keys())
    if (!namesOf(old).has(name)) yield { ...presenceChanged(now, name, true), level: "safe" };

  if (old.object.isClosed === now.object.isClosed) return;
  const fact = `${now.object.isClosed ? "now" : "no longer"} forbids other properties`;
  const doubt = now.object.isClosed &&
    isFromClient && { level: "unsure" as const, consequence: "A client that sends any is refused." };
  yield { code: "constraint-changed", keyword: "additionalProperties", fact, level: "safe", ...doubt };
}
