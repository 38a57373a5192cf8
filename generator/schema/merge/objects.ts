/** The keywords about objects. */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import type { ObjectForm, Property } from "../form.js";
import { regExpOf } from "../patterns.js";
import { bitsOf } from "./kinds.js";
import { intern, type MergedForm } from "./merged-form.js";
import { isSettled, type RestRule, restRulesOf } from "./remainder.js";
import { tightest } from "./scalars.js";
import { NOTHING_AROUND } from "./surroundings.js";

const ANY_OBJECT: ObjectForm = {
  properties: new Map(),
  patternProperties: [],
  additionalProperties: undefined,
  isClosed: false,
  propertyNames: undefined,
  minProperties: 0,
  maxProperties: Infinity,
  dependentRequired: new Map(),
  readOnly: NOTHING_AROUND.readOnly,
  writeOnly: NOTHING_AROUND.writeOnly,
};

const KEYWORDS: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["properties", "required", "additionalProperties", "patternProperties", "unevaluatedProperties"] as const),
  ...(["propertyNames", "minProperties", "maxProperties", "dependentRequired"] as const),
]);

export function namesOf({ sources }: MergedForm): Set<string> {
  const names = new Set<string>();
  for (const { properties } of sources) for (const name in properties) names.add(name);
  for (const { required = [] } of sources) for (const name of required) names.add(name);
  return names;
}

export function patternsOf({ sources }: MergedForm): Map<string, Schema[]> {
  const patterns = new Map<string, Schema[]>();
  for (const { patternProperties = {} } of sources) {
    for (const [pattern, schema] of Object.entries(patternProperties))
      patterns.set(pattern, [...(patterns.get(pattern) ?? []), schema]);
  }
  return patterns;
}

export function mergeObjects(form: MergedForm): ObjectForm {
  const { sources, context, surroundings } = form;
  const isSilent = !form.assertions.some((keyword) => KEYWORDS.has(keyword));
  if (isSilent && surroundings === NOTHING_AROUND) return ANY_OBJECT;

  const patterns = patternsOf(form);
  const allRules = restRulesOf(form, "object");
  const rules = allRules.filter(({ evaluated }) => evaluated.conditional.length === 0);
  const required = new Set(sources.flatMap((source) => source.required ?? []));
  const properties = new Map<string, Property>();
  for (const name of namesOf(form)) {
    const own = intern(schemasOfProperty(name, sources, patterns, rules), context);
    properties.set(name, new MergedProperty(name, own, required.has(name), form));
  }

  const merged = (schemas: readonly Schema[]): MergedForm | undefined =>
    schemas.length === 0 ? undefined : intern(schemas, context);
  return {
    properties,
    patternProperties: Array.from(patterns, ([pattern, schemas]) => ({ pattern, form: merged(schemas)! })),
    additionalProperties: merged(rules.filter((rule) => isSettled(rule, form)).map(({ schema }) => schema)),
    isClosed: allRules.some(({ schema }) => bitsOf(schema, context) === 0),
    propertyNames: merged(sources.flatMap(({ propertyNames }) => propertyNames ?? [])),
    minProperties: tightest(form, "minProperties", Math.max) ?? 0,
    maxProperties: tightest(form, "maxProperties", Math.min) ?? Infinity,
    dependentRequired: mergeDependencies(sources),
    readOnly: surroundings.readOnly,
    writeOnly: surroundings.writeOnly,
  };
}

function schemasOfProperty(
  name: string,
  sources: readonly SchemaObject[],
  patterns: ReadonlyMap<string, Schema[]>,
  rules: readonly RestRule[],
): Schema[] {
  const schemas: Schema[] = [];
  for (const { evaluated, schema } of rules) {
    if (!evaluated.names.includes(name) && !matchesAny(evaluated.patterns, name)) schemas.push(schema);
  }
  if (patterns.size > 0) {
    for (const [pattern, matching] of patterns) if (regExpOf(pattern).test(name)) schemas.push(...matching);
  }
  // Last, so that their annotations win.
  for (const { properties } of sources)
    if (properties && Object.hasOwn(properties, name)) schemas.push(properties[name]!);
  return schemas;
}

const matchesAny = (patterns: readonly string[], name: string): boolean =>
  patterns.some((pattern) => regExpOf(pattern).test(name));

function mergeDependencies(sources: readonly SchemaObject[]): ObjectForm["dependentRequired"] {
  const entries = sources.flatMap(({ dependentRequired = {} }) => Object.entries(dependentRequired));
  if (entries.length === 0) return ANY_OBJECT.dependentRequired;
  const merged = new Map<string, string[]>();
  for (const [key, names] of entries) merged.set(key, [...new Set([...(merged.get(key) ?? []), ...names])]);
  return merged;
}

class MergedProperty implements Property {
  readonly name: string;
  readonly form: MergedForm;
  readonly required: boolean;
  readonly #owner: MergedForm;

  constructor(name: string, form: MergedForm, required: boolean, owner: MergedForm) {
    this.name = name;
    this.form = form;
    this.required = required;
    this.#owner = owner;
  }

  get readOnly(): boolean {
    return this.#owner.surroundings.readOnly.has(this.name);
  }

  get writeOnly(): boolean {
    return this.#owner.surroundings.writeOnly.has(this.name);
  }

  get default(): Json | undefined {
    return this.readOnly || this.declaredIn.length === 0 ? undefined : this.form.default;
  }

  get declaredIn(): readonly SchemaObject[] {
    const { sources } = this.#owner;
    const declares = ({ properties }: SchemaObject): boolean => !!properties && Object.hasOwn(properties, this.name);
    return sources.length === 1 && declares(sources[0]!) ? sources : sources.filter(declares);
  }
}
