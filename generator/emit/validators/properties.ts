/** The keywords about the named properties of an object, and about their number. */
import { type Code, code, join } from "../../code/code.js";
import { literal, typeKey } from "../../code/escape.js";
import type { Portable } from "../../code/module-scope.js";
import type { Form, ObjectForm, Property } from "../../schema/form.js";
import { memoise } from "../../schema/memoise.js";
import { declareShared, VALIDATE } from "../declarations.js";
import type { Frame } from "../frame.js";
import { isInherited, type Site } from "../site.js";
import { and, guarded, ifThen, paragraphs, ROOM } from "../statements.js";
import { addFault, addOwnFaults, counted, HERE, pointerOf } from "./check.js";
import { memberStatements } from "./member.js";

/** Compilers analyse a function in more than linear time and give up on a long one, as do optimizers. */
const MOST_PER_FUNCTION = 100;

export function propertyStatements(object: ObjectForm, site: Site): Code[] {
  const properties = [...object.properties.values()];
  const lines = namedStatements(properties.slice(0, MOST_PER_FUNCTION), site);
  for (let start = MOST_PER_FUNCTION; start < properties.length; start += MOST_PER_FUNCTION) {
    const rest = declareShared(VALIDATE, site.child(`from ${properties[start]!.name}`), (inner) => ({
      lines: [
        ifThen(code`!${inner.helper("isObject", inner.frame.value)}`, code`return undefined;`),
        code`let faults: ${inner.scope.runtimeType("Faults")};`,
        ...namedStatements(properties.slice(start, start + MOST_PER_FUNCTION), inner),
        code`return faults;`,
      ],
    }));
    lines.push(addOwnFaults(rest, site));
  }
  return lines;
}

/** Each paragraph takes as many properties out of the value as fit on its first line, so each is read once. */
function namedStatements(properties: readonly Property[], site: Site): Code[] {
  const groups: Code[][] = [];
  let bindings: Code[] = [];
  let statements: Code[] = [];
  let width = 0;
  const close = (): void => {
    if (bindings.length > 0)
      groups.push([code`const { ${join(bindings, ", ")} } = ${site.frame.value};`, ...statements]);
    [bindings, statements, width] = [[], [], 0];
  };

  for (const property of properties) {
    const { name } = property;
    const subject = site.frame.local(name);
    const own = checkProperty(property, subject, site);
    if (own.length === 0) continue;
    if (isInherited(name)) {
      close();
      groups.push([code`const ${subject} = ${site.read(name)};`, ...own]);
      continue;
    }
    const binding = subject.toString() === name ? subject : code`${typeKey(name)}: ${subject}`;
    if (width + binding.length > ROOM - 20) close();
    width += binding.length + 2;
    bindings.push(binding);
    statements.push(...own);
  }
  close();
  return paragraphs(groups);
}

interface Checked {
  statements: Code[];
  frame: Frame;
}

/** Most properties of a large description stand in it many times, with the same name and schema. */
const checksOf = memoise<Form, Map<string, Portable<Checked>>>(() => new Map());

function checkProperty(property: Property, subject: Code, site: Site): Code[] {
  const { name, form } = property;
  const pointer = (): Code => pointerOf(name);
  const conditions = property.required ? whenRequired(property, site) : undefined;
  const presence = conditions?.length === 0 ? "required" : "optional";
  const write = (): Checked => {
    const inner = site.child(name).inNewFunction();
    return { statements: memberStatements(form, { subject, pointer, presence }, inner), frame: inner.frame };
  };
  const { statements, frame } = site.scope.reuse(checksOf(form), `${presence} ${subject} ${name}`, write);
  site.frame.adopt(frame);
  if (!conditions?.length) return statements;
  const isMissing = and([code`${subject} === undefined`, ...conditions]);
  return [ifThen(isMissing, addFault(pointer(), "is required", site)), ...statements];
}

/** What must hold for a required property to be missed; undefined if it never is. */
function whenRequired(
  { readOnly, writeOnly }: Pick<Property, "readOnly" | "writeOnly">,
  site: Site,
): Code[] | undefined {
  if (readOnly === writeOnly) return readOnly ? undefined : [];
  return [code`${site.frame.context}.direction === ${literal(readOnly ? "reply" : "request")}`];
}

export function dependentRequiredStatements(object: ObjectForm, site: Site): Code[] {
  return [...object.dependentRequired].flatMap(([present, names]) => {
    const body = names.flatMap((name) => {
      const marks = { readOnly: object.readOnly.has(name), writeOnly: object.writeOnly.has(name) };
      const conditions = name === present ? undefined : whenRequired(marks, site);
      if (!conditions) return [];
      const message = `is required beside '${present}'`;
      return [
        ifThen(and([code`${site.read(name)} === undefined`, ...conditions]), addFault(pointerOf(name), message, site)),
      ];
    });
    return body.length === 0 ? [] : guarded([code`${site.read(present)} !== undefined`], body);
  });
}

export function propertyCountStatements({ minProperties, maxProperties }: ObjectForm, site: Site): Code[] {
  const bound = (operator: Code, limit: number, words: string): Code =>
    ifThen(
      code`Object.keys(${site.frame.value}).length ${operator} ${literal(limit)}`,
      addFault(HERE, `must have ${words} ${counted(limit, "property", "properties")}`, site),
    );
  return [
    ...(minProperties ? [bound(code`<`, minProperties, "at least")] : []),
    ...(maxProperties === Infinity ? [] : [bound(code`>`, maxProperties, "at most")]),
  ];
}
