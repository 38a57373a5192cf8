/** The keywords that apply subschemas to the value itself. */
import { type Code, code } from "../../code/code.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { choicesOf } from "../choices.js";
import { declareShared } from "../emit/declarations.js";
import { acceptsAll } from "../emit/plan.js";
import type { Site } from "../emit/site.js";
import { call, guarded, ifElse, ifThen } from "../../emit/statements.js";
import { KINDS } from "../kinds.js";
import { matchesCall, validatorOf } from "../validator.js";
import { addFault, addFaults, HERE } from "./check.js";
import { unionStatements } from "./unions.js";

function apply(validator: Code, site: Site): Code {
  return addFaults(HERE, call(validator, site.frame.value, site.frame.context), site);
}

function applied(schema: Schema | undefined, site: Site): Code[] {
  return acceptsAll(schema, site.context) ? [] : [apply(validatorOf(schema!, site), site)];
}

/** `$ref` and `allOf`. */
export function partStatements({ $ref, allOf = [] }: SchemaObject, site: Site): Code[] {
  return [
    ...($ref === undefined ? [] : applied({ $ref }, site.beside("Base"))),
    ...allOf.flatMap((part, index) => applied(part, site.beside(`Part${index + 1}`))),
  ];
}

export function choiceStatements(schema: SchemaObject, site: Site): Code[] {
  return choicesOf(schema, site.context).map((choice) => {
    const write = (inner: Site): { lines: Code[] } => ({ lines: unionStatements(schema, choice, KINDS, inner) });
    return apply(declareShared("validate", site.beside(choice.keyword), write), site);
  });
}

/** `not`, and `if` with `then` and `else`. */
export function conditionStatements(schema: SchemaObject, site: Site): Code[] {
  const lines: Code[] = [];
  if (schema.not !== undefined && schema.not !== false) {
    const isExcluded = matchesCall(schema.not, site.frame.value, site.question("Excluded"));
    lines.push(ifThen(isExcluded, addFault(HERE, "must not match the excluded schema", site)));
  }
  if (schema.if === undefined) return lines;
  const then = applied(schema.then, site.beside("Then"));
  const otherwise = applied(schema.else, site.beside("Else"));
  if (then.length + otherwise.length === 0) return lines;
  return [...lines, ifElse(matchesCall(schema.if, site.frame.value, site.question("If")), then, otherwise)];
}

export function dependentSchemaStatements(schema: SchemaObject, site: Site): Code[] {
  return Object.entries(schema.dependentSchemas ?? {}).flatMap(([name, dependent]) => {
    const body = applied(dependent, site.beside(`with ${name}`));
    return body.length === 0 ? [] : guarded([code`${site.read(name)} !== undefined`], body);
  });
}
