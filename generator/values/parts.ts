/** The values within a value, each with its path and its form. */
import type { Json } from "../load/document.js";
import { isObject } from "../load/raw.js";
import type { Form } from "../schema/form.js";
import { formOfItem, formsOfProperty } from "../schema/members.js";
import type { Sampler } from "./sampler.js";

export type JsonObject = { readonly [key: string]: Json };
export type Path = readonly (string | number)[];

export interface Part {
  path: Path;
  /** With the branch of each union that the value takes. */
  form: Form;
  value: Json;
  /** It, or a value around it, meets several branches, so `form` is not all that describes it. */
  isAmbiguous: boolean;
}

export const isJsonObject = (value: Json | undefined): value is JsonObject => isObject(value);

export function valueAt(value: Json | undefined, path: Path): Json | undefined {
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as JsonObject)[key];
  }
  return value;
}

/** A copy with `inner` at the path, or without what is there if `inner` is undefined. */
export function withValue<Value extends Json | undefined>(value: Value, path: Path, inner: Json | undefined): Value {
  const [key, ...rest] = path;
  if (key === undefined) return inner as Value;
  const member = withValue(valueAt(value, [key]), rest, inner);
  if (Array.isArray(value)) return value.toSpliced(Number(key), 1, ...(member === undefined ? [] : [member])) as never;
  const entries = Object.entries({ ...(isJsonObject(value) ? (value as JsonObject) : {}), [key]: member });
  return Object.fromEntries(entries.filter(([, one]) => one !== undefined)) as Value;
}

export function startsWith(path: Path, start: Path): boolean {
  return start.every((key, index) => key === path[index]);
}

/** The form with the first branch of each union that the value meets. */
export function branchOf(form: Form, value: Json, sampler: Sampler): Pick<Part, "form" | "isAmbiguous"> {
  let isAmbiguous = false;
  for (let [union] = form.unions; union && value !== null; [union] = form.unions) {
    const met = union.branches.filter(({ merged }) => sampler.isValid(merged, value));
    if (met.length !== 1) isAmbiguous = true;
    if (met.length === 0) break;
    form = met[0]!.merged;
  }
  return { form, isAmbiguous };
}

/** The properties or items of a value. `form` is undefined for one of which the schema says nothing. */
function membersOf(
  form: Form,
  value: Json,
  sampler: Sampler,
): { key: string | number; value: Json; form: Form | undefined }[] {
  if (Array.isArray(value)) return value.map((item: Json, key) => ({ key, value: item, form: formOfItem(form, key) }));
  return Object.entries(isJsonObject(value) ? value : {}).map(([key, member]) => {
    const forms = formsOfProperty(form, key);
    return { key, value: member, form: forms.length > 0 ? sampler.merged(forms) : undefined };
  });
}

/** The value itself, and then all within it that the schema describes, in the order in which they are written. */
export function* partsOf(form: Form, value: Json, sampler: Sampler, path: Path = []): Iterable<Part> {
  const branch = branchOf(form, value, sampler);
  yield { path, value, ...branch };
  for (const member of membersOf(branch.form, value, sampler)) {
    if (!member.form) continue;
    for (const part of partsOf(member.form, member.value, sampler, [...path, member.key]))
      yield branch.isAmbiguous ? { ...part, isAmbiguous: true } : part;
  }
}
