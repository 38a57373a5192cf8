/** Random class hierarchies as tools write them, each with what it should mean, worked out without the generator. */
import fc from "fast-check";
import { integer, object, ref, string } from "../../support/documents.js";

export interface Class {
  name: string;
  /** Itself first, the root last. */
  line: Class[];
  /** The value of `kind` that chooses it. */
  tag: string;
  /** Whether it has a discriminator of its own. */
  chooses: boolean;
}

export interface Hierarchy {
  schemas: Record<string, object>;
  classes: Class[];
  /** For each named schema, the classes whose values it takes. */
  members: Map<string, Class[]>;
}

const classPlan = fc.record({
  parent: fc.nat(),
  tagFrom: fc.constantFrom("name", "root", "nearest", "x-ms-discriminator-value", "x-discriminator-value", "const"),
  chooses: fc.boolean(),
  throughWrapper: fc.boolean(),
  isInline: fc.boolean(),
});
const unionPlan = fc.record({
  picks: fc.array(fc.nat(), { minLength: 2, maxLength: 3 }),
  isMapped: fc.boolean(),
  keyword: fc.constantFrom("oneOf", "anyOf"),
});
const plans = fc.record({
  classes: fc.array(classPlan, { minLength: 3, maxLength: 7 }),
  unions: fc.array(unionPlan, { minLength: 1, maxLength: 3 }),
  wrapperStyle: fc.constantFrom({ description: "The same" }, { type: "object" }, { deprecated: true }),
});

/** Every name starts with `prefix`. Each class requires `pNAME`, and may have the writeOnly `sNAME`. */
export const randomHierarchy = plans.map(({ classes: classPlans, unions, wrapperStyle }) => (prefix: string) => {
  const schemas: Record<string, any> = {};
  const classes: Class[] = [];
  const mappingOf = (holder: Class) => schemas[holder.name].discriminator.mapping;

  for (const [index, plan] of classPlans.entries()) {
    const name = `${prefix}C${index}`;
    const above = classes.filter(({ line }) => line.length < 3);
    const parent = above[plan.parent % above.length];
    // A constant would shut out the descendants' values.
    const isLeaf = parent?.line.length === 2;
    const tagFrom = plan.tagFrom === "const" && !isLeaf ? "name" : plan.tagFrom;
    const own: Class = {
      name,
      line: [],
      tag: tagFrom === "name" ? name : `t${index}`,
      chooses: !parent || plan.chooses,
    };
    own.line = [own, ...(parent?.line ?? [])];
    classes.push(own);

    const kind = !parent ? { kind: string } : tagFrom === "const" ? { kind: { const: own.tag } } : {};
    const body = object(
      { ...kind, [`p${name}`]: integer, [`s${name}`]: { ...string, writeOnly: true } },
      { required: ["kind", `p${name}`] },
    );
    const base = parent && ref(parent.name + (plan.throughWrapper ? "W" : ""));
    schemas[name] = !base ? body : plan.isInline ? { allOf: [base], ...body } : { allOf: [base, body] };
    schemas[`${name}W`] = { ...wrapperStyle, allOf: [ref(name)] };
    if (own.chooses) schemas[name].discriminator = { propertyName: "kind", mapping: {} };
    if (tagFrom === "root") mappingOf(own.line.at(-1)!)[own.tag] = name;
    if (tagFrom === "nearest") mappingOf(own.line.slice(1).find(({ chooses }) => chooses) ?? own)[own.tag] = name;
    if (tagFrom.startsWith("x-")) schemas[name][tagFrom] = own.tag;
  }

  const members = new Map<string, Class[]>();
  for (const one of classes) {
    const family = classes.filter(({ line }) => line.includes(one));
    members.set(one.name, family).set(`${one.name}W`, family);
  }
  for (const [index, { picks, isMapped, keyword }] of unions.entries()) {
    const names = [...members.keys()];
    const branches: string[] = [];
    const taken: Class[] = [];
    // The latest names come first, so that unions often hold unions.
    for (const name of picks.map((pick) => names.at(-1 - (pick % names.length))!)) {
      if (members.get(name)!.some((one) => taken.includes(one))) continue;
      branches.push(name);
      taken.push(...members.get(name)!);
    }
    const mapping = isMapped ? { [taken[0]!.tag]: taken[0]!.name } : {};
    const name = `${prefix}U${index}`;
    schemas[name] = { [keyword]: branches.map(ref), discriminator: { propertyName: "kind", mapping } };
    members.set(name, taken);
  }
  return { schemas, classes, members } satisfies Hierarchy;
});

/** A valid value of a class, with its secrets. */
export function valueOf({ tag, line }: Class): Record<string, unknown> {
  const own = line.flatMap(({ name }) => [
    [`p${name}`, 1],
    [`s${name}`, "secret"],
  ]);
  return { kind: tag, ...Object.fromEntries(own) };
}
