/** The statements that decode an object or an array into a copy of it. */
import { block, type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Form } from "../../schema/form.js";
import { formOfItem } from "../../schema/members.js";
import { runtimeCall } from "../conversion/expression.js";
import { containedIn, patternCases, restOf } from "../conversion/others.js";
import { type Subject, tagsOf } from "../conversion/subject.js";
import { ITEM, keyTests } from "../keys.js";
import { isInherited, type Site } from "../site.js";
import { type Clause, ifChain, ifThen, or } from "../statements.js";
import { matchesCall } from "../validators/validator.js";
import { decoderOf } from "./decoder.js";
import { dropsUndeclared, type Task, workOf } from "./work.js";

const RESULT = code`result`;

/** Defaults are filled only where the schema itself has them, and not one of its branches. */
function taskFor(own: Form | undefined, work: Task, site: Site): Task {
  return work !== "fill" || (own && workOf(own, work, site.context) === "fill") ? work : "admit";
}

export function objectStatements(subject: Subject, work: Task, site: Site): Code[] {
  const tags = tagsOf(subject);
  const readOnly = work === "convert" ? [] : [...subject.form.object.readOnly].filter((name) => !tags.includes(name));
  const changes = [...propertyStatements(subject, readOnly, work, site), ...otherStatements(subject, work, site)];
  const copy = copyOf(subject.form, tags, readOnly, work, site);
  if (changes.length === 0) return copy ? [code`return ${copy};`] : [];
  return [code`const result = ${copy ?? code`{ ...value }`};`, ...changes, code`return result;`];
}

/** Undefined if no property is left out. */
function copyOf(form: Form, tags: readonly string[], readOnly: string[], work: Task, site: Site): Code | undefined {
  const { context, frame } = site;
  if (work === "convert" || !dropsUndeclared(form, context)) {
    return readOnly.length === 0
      ? undefined
      : runtimeCall("dropReadOnly", site, frame.value, frame.context, literal(readOnly));
  }
  const { properties, patternProperties } = form.object;
  const parameters = [frame.value, frame.context, site.set("NAMES", [...new Set([...properties.keys(), ...tags])])];
  if (readOnly.length + patternProperties.length > 0) parameters.push(literal(readOnly));
  if (patternProperties.length > 0) {
    parameters.push(
      list(
        "[]",
        patternProperties.map(({ pattern }) => site.pattern(pattern)),
      ),
    );
  }
  return runtimeCall(context.undeclared === "refuse" ? "refuseUndeclared" : "dropUndeclared", site, ...parameters);
}

function propertyStatements({ form, root }: Subject, readOnly: readonly string[], work: Task, site: Site): Code[] {
  return [...form.object.properties.values()].flatMap(({ name, form: inner }) => {
    const key = literal(name);
    const read = (): Code => (isInherited(name) ? site.helper("ownValue", RESULT, key) : code`result[${key}]`);
    const assign = (assigned: Code): Code =>
      isInherited(name)
        ? code`${site.helper("setOwnValue", RESULT, key, assigned)};`
        : code`result[${key}] = ${assigned};`;

    const own = root.object.properties.get(name);
    const isKept = !readOnly.includes(name);
    const fallback = work === "fill" && isKept ? own?.default : undefined;
    const decoder = decoderOf(inner, isKept ? taskFor(own?.form, work, site) : "convert", site.child(name));
    return [
      ...(fallback === undefined
        ? []
        : [ifThen(code`${site.frame.fillDefaults} && ${read()} === undefined`, assign(literal(fallback)))]),
      ...(decoder ? [ifThen(code`${read()} !== undefined`, assign(decoder.apply(read())))] : []),
    ];
  });
}

function otherStatements({ form, root }: Subject, work: Task, site: Site): Code[] {
  const { context } = site;
  const rest = restOf(form, "object", context);
  const patternTask = root.object.patternProperties.length > 0 ? work : taskFor(undefined, work, site);
  const cases = [
    ...patternCases(form, site).map(({ test, form: inner }) => ({
      test,
      decoder: decoderOf(inner, patternTask, site.child("Entry")),
    })),
    {
      test: undefined,
      decoder: rest && decoderOf(rest, taskFor(restOf(root, "object", context), work, site), site.child("Value")),
    },
  ];
  const needed = cases.slice(0, cases.findLastIndex(({ decoder }) => decoder) + 1);
  if (needed.length === 0) return [];
  const clauses: Clause[] = needed.map(({ test, decoder }) => ({
    when: test?.(),
    body: [decoder ? code`result[key] = ${decoder.apply(ITEM)};` : code`continue;`],
  }));
  const named = keyTests([...form.object.properties.keys()], [], site);
  const body = [
    ...(named.length === 0 ? [] : [ifThen(or(named), code`continue;`)]),
    ...(clauses[0]!.when ? [ifChain(clauses)] : clauses[0]!.body),
  ];
  return [code`for (const [key, item] of Object.entries(result)) ${block(body)}`];
}

export function arrayStatements({ form, root }: Subject, work: Task, site: Site): Code[] {
  const { context } = site;
  const prefix = form.array.prefixItems.map((inner, index) =>
    decoderOf(inner, taskFor(formOfItem(root, index), work, site), site.child(`Item${index}`)),
  );
  const restForm = restOf(form, "array", context);
  const rest = restForm && decoderOf(restForm, taskFor(restOf(root, "array", context), work, site), site.child("Item"));
  if (!rest && !prefix.some(Boolean)) return [];

  const contained = rest ? containedIn(form).map((one) => matchesCall(one, ITEM, site.child("Contained"))) : [];
  const special = [
    ...prefix.flatMap((decoder, index) =>
      decoder || rest ? ifThen(code`index === ${literal(index)}`, code`return ${decoder?.apply(ITEM) ?? ITEM};`) : [],
    ),
    ...(contained.length === 0 ? [] : [ifThen(or(contained), code`return item;`)]),
  ];
  const last = rest?.apply(ITEM) ?? ITEM;
  if (special.length === 0) return [code`return value.map((item) => ${last});`];
  const parameters = prefix.length === 0 ? code`item` : code`item, index`;
  return [code`return value.map((${parameters}) => ${block([...special, code`return ${last};`])});`];
}
