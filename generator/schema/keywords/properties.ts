/** The keywords about the named properties of an object, and about their number. */
import { type Code, code, join } from "../../code/code.js";
import { literal, typeKey } from "../../code/escape.js";
import type { Portable } from "../../code/module-scope.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { cached } from "../cached.js";
import { propertyOf } from "../conjuncts.js";
import { declareShared } from "../emit/declarations.js";
import type { Frame } from "../../emit/frame.js";
import { isInherited, type Site } from "../emit/site.js";
import { and, call, guarded, ifThen, paragraphs, ROOM } from "../../emit/statements.js";
import { addFault, addFaults, counted, HERE, pointerOf } from "./check.js";
import { memberStatements } from "./member.js";

/** Compilers analyse a function in more than linear time and give up on a long one, as do optimizers. */
const MOST_PER_FUNCTION = 100;

export function propertyStatements(schema: SchemaObject, site: Site): Code[] {
  const required = new Set(schema.required);
  const names = [...new Set([...Object.keys(schema.properties ?? {}), ...required])];
  const lines = namedStatements(schema, names.slice(0, MOST_PER_FUNCTION), required, site);
  for (let start = MOST_PER_FUNCTION; start < names.length; start += MOST_PER_FUNCTION) {
    const rest = declareShared("validate", site.beside(`from ${names[start]}`), (inner) => ({
      lines: [
        ifThen(code`!${inner.helper("isObject", inner.frame.value)}`, code`return undefined;`),
        code`let faults: ${inner.scope.runtimeType("Faults")};`,
        ...namedStatements(schema, names.slice(start, start + MOST_PER_FUNCTION), required, inner),
        code`return faults;`,
      ],
    }));
    lines.push(addFaults(HERE, call(rest, site.frame.value, site.frame.context), site));
  }
  return lines;
}

/** Each paragraph takes as many properties out of the value as fit on its first line, so each is read once. */
function namedStatements(schema: SchemaObject, names: string[], required: ReadonlySet<string>, site: Site): Code[] {
  const groups: Code[][] = [];
  let bindings: Code[] = [];
  let statements: Code[] = [];
  let width = 0;
  const close = (): void => {
    if (bindings.length > 0)
      groups.push([code`const { ${join(bindings, ", ")} } = ${site.frame.value};`, ...statements]);
    [bindings, statements, width] = [[], [], 0];
  };

  for (const name of names) {
    const subject = site.frame.local(name);
    const own = checkProperty(name, propertyOf(schema, name) ?? true, subject, required.has(name), site);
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
const checksOf = cached(() => new Map<string, Portable<Checked>>());

function checkProperty(name: string, schema: Schema, subject: Code, isRequired: boolean, site: Site): Code[] {
  const pointer = (): Code => pointerOf(name);
  const conditions = isRequired ? whenRequired(name, site) : undefined;
  const presence = conditions?.length === 0 ? "required" : "optional";
  const write = (): Checked => {
    const inner = site.child(name).inNewFunction();
    return { statements: memberStatements(schema, { subject, pointer, presence }, inner), frame: inner.frame };
  };
  const { statements, frame } =
    typeof schema === "boolean"
      ? write()
      : site.scope.reuse(checksOf(schema, site.context), `${presence} ${subject} ${name}`, write);
  site.frame.adopt(frame);
  if (!conditions?.length) return statements;
  const isMissing = and([code`${subject} === undefined`, ...conditions]);
  return [ifThen(isMissing, addFault(pointer(), "is required", site)), ...statements];
}

/** What must hold for a required property to be missed; undefined if it never is. */
function whenRequired(name: string, site: Site): Code[] | undefined {
  const isReadOnly = site.around.marked.readOnly.has(name);
  const isWriteOnly = site.around.marked.writeOnly.has(name);
  if (isReadOnly === isWriteOnly) return isReadOnly ? undefined : [];
  return [code`${site.frame.context}.direction === ${literal(isReadOnly ? "reply" : "request")}`];
}

export function dependentRequiredStatements(schema: SchemaObject, site: Site): Code[] {
  return Object.entries(schema.dependentRequired ?? {}).flatMap(([present, names]) => {
    const body = names.flatMap((name) => {
      const conditions = name === present ? undefined : whenRequired(name, site);
      if (!conditions) return [];
      const message = `is required beside '${present}'`;
      return [
        ifThen(and([code`${site.read(name)} === undefined`, ...conditions]), addFault(pointerOf(name), message, site)),
      ];
    });
    return body.length === 0 ? [] : guarded([code`${site.read(present)} !== undefined`], body);
  });
}

export function propertyCountStatements({ minProperties, maxProperties }: SchemaObject, site: Site): Code[] {
  const bound = (operator: Code, limit: number, words: string): Code =>
    ifThen(
      code`Object.keys(${site.frame.value}).length ${operator} ${literal(limit)}`,
      addFault(HERE, `must have ${words} ${counted(limit, "property", "properties")}`, site),
    );
  return [
    ...(minProperties ? [bound(code`<`, minProperties, "at least")] : []),
    ...(maxProperties === undefined ? [] : [bound(code`>`, maxProperties, "at most")]),
  ];
}
