/** Receivers make a valid request value what the view gets: no `readOnly` properties, bigints, defaults. */
import { block, type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { isBigint } from "../bigints.js";
import { type Choice, choicesOf } from "../choices.js";
import { propertiesOf } from "../conjuncts.js";
import { validDefault } from "../defaults.js";
import { type Body, declareShared } from "../emit/declarations.js";
import { branchSite, dispatch } from "../emit/dispatch.js";
import type { Inspector } from "../emit/evaluated.js";
import { isInherited, type Site } from "../emit/site.js";
import { and, call, guarded, ifElse, ifThen, or } from "../../emit/statements.js";
import { isFork } from "../forks.js";
import { KINDS } from "../kinds.js";
import { matchesCall, validatorOf } from "../validator.js";
import { markedProperties } from "../visibility.js";
import { groupsOf } from "./groups.js";
import {
  allConjuncts,
  coveringDefinition,
  declareTransform,
  hasStructure,
  namedChildren,
  withinAll,
} from "./subject.js";
import { needsReceiving } from "./work.js";

const AS_RECEIVED: Inspector = {
  matches: (schema, subject, site) => matchesCall(schema, subject, site),
  read: (name, site) => site.helper("propertyOf", site.frame.value, literal(name)),
};

export interface ReceiverName {
  name: Code;
  /** An expression that receives `subject`. */
  apply(subject: Code): Code;
}

/** Undefined if there is nothing to do. `fills` is false within a branch, where defaults are not filled. */
export function receiverOf(schemas: readonly Schema[], fills: boolean, site: Site): ReceiverName | undefined {
  const { context, scope, frame } = site;
  if (!schemas.some((schema) => needsReceiving(schema, fills, context))) return undefined;
  if (!allConjuncts(schemas, context).some(hasStructure)) {
    if (!schemas.some((schema) => isBigint(schema, context))) return undefined;
    return { name: scope.runtime("toBigint"), apply: (subject) => site.helper("toBigint", subject) };
  }
  const id = coveringDefinition(schemas, site, (target) => needsReceiving(target, fills, context));
  const name =
    id === undefined
      ? declareTransform("receive", String(fills), schemas, site, (inner) => receiverBody(schemas, fills, inner))
      : scope.definition(id, "receive");
  return { name, apply: (subject) => call(name, subject, fills ? frame.fillDefaults : code`false`, frame.context) };
}

export function receiverBody(schemas: readonly Schema[], fills: boolean, outer: Site): Body {
  const site = withinAll(schemas, outer);
  const { context, frame } = site;
  const { value } = frame;
  const conjuncts = allConjuncts(schemas, context);
  const remembers = conjuncts.some((conjunct) => isFork(conjunct, context));

  // Every question is asked before anything is changed.
  const setup: Code[] = [];
  const conditions = conjuncts.flatMap((conjunct) => conditionStatements(conjunct, setup, site));
  const own = { object: propertyStatements(schemas, conjuncts, fills, site), array: [] as Code[] };
  for (const group of groupsOf(conjuncts, AS_RECEIVED, site)) {
    const receiver = receiverOf(group.schemas, fills, group.site);
    if (!receiver) continue;
    const skips = group.skips();
    if (skips.setup.length > 0) setup.push(...skips.setup);
    const skip = skips.tests.length === 0 ? [] : [ifThen(or(skips.tests), code`continue;`)];
    const [head, place] =
      group.container === "object"
        ? [code`[key, item] of Object.entries(value)`, code`key`]
        : [code`[index, item] of value.entries()`, code`index`];
    own[group.container].push(
      code`for (const ${head}) ${block([...skip, code`value[${place}] = ${receiver.apply(code`item`)};`])}`,
    );
  }

  const choices = conjuncts
    .flatMap((conjunct) => choicesOf(conjunct, context))
    .filter(({ branches }) => branches.some((branch) => needsReceiving(branch, false, context)));
  const rest = [
    ...conditions,
    ...(own.object.length === 0 ? [] : guarded([site.helper("isObject", value)], own.object)),
    ...(own.array.length === 0 ? [] : guarded([site.helper("isArray", value)], own.array)),
  ];
  const makesBigint = schemas.some((schema) => isBigint(schema, context));
  if (choices.length === 1 && rest.length === 0 && !makesBigint)
    return { lines: choiceStatements(choices[0]!, site), remembers };

  const chosen = choices.map((choice) => {
    const name = declareShared("receive", site.beside(choice.keyword), (inner) => ({
      lines: choiceStatements(choice, inner),
    }));
    return code`value = ${call(name, value, code`false`, frame.context)};`;
  });
  return {
    lines: [...setup, ...chosen, ...rest, code`return ${makesBigint ? site.helper("toBigint", value) : value};`],
    remembers,
  };
}

function propertyStatements(
  schemas: readonly Schema[],
  conjuncts: readonly SchemaObject[],
  fills: boolean,
  site: Site,
): Code[] {
  const { context, frame } = site;
  const declared = propertiesOf(conjuncts);
  return namedChildren(conjuncts).flatMap(([name, applying]) => {
    const key = literal(name);
    if (schemas.some((schema) => markedProperties(schema, context).readOnly.has(name))) {
      return [isInherited(name) ? code`Reflect.deleteProperty(value, ${key});` : code`delete value[${key}];`];
    }
    const assign = (assigned: Code): Code =>
      isInherited(name)
        ? code`${site.helper("setOwnValue", frame.value, key, assigned)};`
        : code`value[${key}] = ${assigned};`;
    const lines: Code[] = [];
    const fallback = fills ? validDefault(declared.get(name)!, context) : undefined;
    if (fallback !== undefined)
      lines.push(ifThen(and([frame.fillDefaults, code`${site.read(name)} === undefined`]), assign(literal(fallback))));
    const receiver = receiverOf(applying, fills, site.child(name));
    if (receiver) lines.push(ifThen(code`${site.read(name)} !== undefined`, assign(receiver.apply(site.read(name)))));
    return lines;
  });
}

function conditionStatements(schema: SchemaObject, setup: Code[], site: Site): Code[] {
  const { frame } = site;
  const applied = (branch: Schema | undefined, label: string): Code[] => {
    const receiver = receiverOf([branch ?? true], false, site.beside(label));
    return receiver ? [code`value = ${receiver.apply(frame.value)};`] : [];
  };
  const asked = (label: string, test: Code): Code => {
    const variable = frame.local(label);
    setup.push(code`const ${variable} = ${test};`);
    return variable;
  };

  const lines = Object.entries(schema.dependentSchemas ?? {}).flatMap(([name, dependent]) => {
    const body = applied(dependent, `with ${name}`);
    return body.length === 0
      ? []
      : guarded(
          [asked(`has ${name}`, code`${site.helper("propertyOf", frame.value, literal(name))} !== undefined`)],
          body,
        );
  });
  if (schema.if === undefined) return lines;
  const [then, otherwise] = [applied(schema.then, "Then"), applied(schema.else, "Else")];
  if (then.length + otherwise.length === 0) return lines;
  return [...lines, ifElse(asked("holds", matchesCall(schema.if, frame.value, site.question("If"))), then, otherwise)];
}

function choiceStatements(choice: Choice, site: Site): Code[] {
  const { value } = site.frame;
  const unchanged = (): Code => value;
  return dispatch(choice, KINDS, false, site, {
    branches(indexes) {
      const working = indexes.flatMap((index) => {
        const at = branchSite(choice, index, site);
        const branch = choice.branches[index]!;
        const receiver = receiverOf([branch], false, at);
        return receiver ? [{ branch, at, receiver }] : [];
      });
      if (working.length === 0) return value;
      if (indexes.length === 1) return working[0]!.receiver.apply(value);
      const pairs = working.map(({ branch, at, receiver }) => list("[]", [validatorOf(branch, at), receiver.name]));
      return code`${site.scope.runtime("receiveMatching")}(${value}, ${site.frame.context}, ${list("[]", pairs, 60)})`;
    },
    wrongKind: unchanged,
    wrongTag: unchanged,
  });
}
