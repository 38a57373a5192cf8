/** Values that differ from a valid one in one place, where they have an edge value. */
import type { Json } from "../load/document.js";
import type { Form } from "../schema/form.js";
import { formOfItem } from "../schema/members.js";
import { type Edge, edgesOf } from "./edges.js";
import { branchOf, isJsonObject, type Path, valueAt, withValue } from "./parts.js";
import type { Sampler } from "./sampler.js";

/** `value` is the whole, and `path` leads to the edge in it. */
export interface Variant extends Edge {
  path: Path;
}

/** A place to vary, and the way to put its value into the whole. */
interface Spot {
  path: Path;
  form: Form;
  value: Json;
  whole(inner: Json | undefined): Json | undefined;
  isRequired: boolean;
  /** The spot is one branch of a union, whose other values have been tried. */
  isBranch?: boolean;
}

const MAX_DEPTH = 6;
const MAX_SPOTS = 400;

/**
 * The shallowest come first. Each is valid, unless it says what it `breaks`, and then it is not. An optional property
 * that `usual` lacks is added for its own variants alone. The order depends on nothing but the form.
 */
export function* variantsOf(form: Form, usual: Json, sampler: Sampler, maxLength: number): Iterable<Variant> {
  const spots: Spot[] = [{ path: [], form, value: usual, whole: (inner) => inner, isRequired: false }];
  const seen = new Set<string | undefined>();
  for (const spot of spots) {
    const own = branchOf(spot.form, spot.value, sampler).form;
    const isChoice = own.values !== undefined || typeof spot.value === "boolean";
    const edges: Edge[] = [
      ...(isChoice ? [] : [{ value: spot.value, label: spot.isBranch ? "another branch" : "a usual value" }]),
      ...(spot.isRequired ? [{ value: undefined, label: "no value", breaks: "required" }] : []),
      ...(spot.form.kinds.includes("null") ? [{ value: null, label: "null" }] : []),
      ...edgesOf(own, spot.value, sampler, maxLength),
    ];
    for (const edge of edges) {
      const value = spot.whole(edge.value);
      if (value === undefined || sampler.isValid(form, value) === (edge.breaks !== undefined)) continue;
      if (seen.size < seen.add(JSON.stringify(value)).size) yield { ...edge, value, path: spot.path };
    }
    if (spots.length < MAX_SPOTS && spot.path.length < MAX_DEPTH) spots.push(...spotsWithin(spot, own, sampler));
  }
}

function* spotsWithin(spot: Spot, own: Form, sampler: Sampler): Iterable<Spot> {
  const { path, form, value, whole } = spot;
  for (const { merged } of form.unions[0]?.branches ?? []) {
    const other = value !== null && sampler.isValid(merged, value) ? undefined : sampler.valid(merged, 0, 0);
    if (other !== undefined) yield { ...spot, form: merged, value: other, isBranch: true };
  }
  const member = (key: string | number, inner: Form, isRequired: boolean): Spot[] => {
    const usual = valueAt(value, [key]) ?? sampler.valid(inner, 0, inner.kinds.includes("array") ? 1 : 0);
    const put = (given: Json | undefined): Json | undefined => whole(withValue(value, [key], given));
    return usual === undefined ? [] : [{ path: [...path, key], form: inner, value: usual, whole: put, isRequired }];
  };
  const item = Array.isArray(value) && formOfItem(own, 0);
  if (item) yield* member(0, item, false);
  if (!isJsonObject(value)) return;
  const { properties, readOnly, additionalProperties } = own.object;
  for (const { name, form: inner, required } of properties.values())
    if (!readOnly.has(name)) yield* member(name, inner, required);
  if (additionalProperties && !additionalProperties.isAnything) yield* member("key", additionalProperties, false);
}
