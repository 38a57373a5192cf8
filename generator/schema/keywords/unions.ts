/** `anyOf`, `oneOf` and `discriminator`. */
import { type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { SchemaObject } from "../../load/document.js";
import { type Choice, demands } from "../choices.js";
import { branchSite, dispatch } from "../emit/dispatch.js";
import { type Plan, planOf } from "../emit/plan.js";
import type { Site } from "../emit/site.js";
import { call } from "../../emit/statements.js";
import type { Kind } from "../kinds.js";
import { validatorOf, validatorOfPlan } from "../validator.js";
import { alternatives, pointerOf } from "./check.js";
import { describeValues } from "./enum.js";
import { TYPE_WORDS } from "./type.js";

/** Statements that return the verdict on a value that has one of the `possible` kinds. */
export function unionStatements(schema: SchemaObject, choice: Choice, possible: readonly Kind[], site: Site): Code[] {
  const { frame } = site;
  const { branches, keyword, tag } = choice;
  const { readOnly, writeOnly } = site.around.marked;
  const needsTag =
    tag !== undefined && !readOnly.has(tag.name) && !writeOnly.has(tag.name) && demands(schema, tag.name, site.context);
  const validators = new Map<number, Code>();
  const validatorAt = (index: number): Code => {
    if (!validators.has(index)) validators.set(index, validatorOf(branches[index]!, branchSite(choice, index, site)));
    return validators.get(index)!;
  };

  return dispatch(choice, possible, needsTag, site, {
    branches(indexes, kinds) {
      if (indexes.length > 1) {
        const helper = site.scope.runtime(keyword === "anyOf" ? "checkAnyOf" : "checkOneOf");
        return code`${helper}(${frame.value}, ${frame.context}, ${list("[]", indexes.map(validatorAt), 60)})`;
      }
      const plan = planOf(branches[indexes[0]!]!, branchSite(choice, indexes[0]!, site));
      return isMetByKind(plan, kinds) ? code`undefined` : call(validatorOfPlan(plan), frame.value, frame.context);
    },
    wrongKind(allowed) {
      if (allowed.length === 0) return site.helper("fault", literal("is not allowed"));
      return site.helper("mismatch", frame.value, literal(alternatives(allowed.map((kind) => TYPE_WORDS[kind]))));
    },
    wrongTag({ name, cases }) {
      const expected = literal(describeValues([...cases.keys()]));
      return site.helper("addMismatch", code`undefined`, pointerOf(name), site.read(name), expected);
    },
  });
}

const NARROWS_TEXT = ["minLength", "maxLength", "pattern", "format", "enum", "const"] as const;

/** Whether the branch asks for no more than the dispatch has seen. */
function isMetByKind(plan: Plan, kinds: readonly Kind[]): boolean {
  if (plan.form === "anything") return true;
  if (plan.form !== "keywords" || plan.site.around.isBinary) return false;
  const { schema } = plan;
  const isComposed =
    schema.$ref !== undefined ||
    [schema.allOf, schema.anyOf, schema.oneOf, schema.not, schema.if].some((part) => part !== undefined);
  if (isComposed || NARROWS_TEXT.some((keyword) => schema[keyword] !== undefined)) return false;
  return kinds.every((kind) => kind === "string" || kind === "boolean" || kind === "null");
}
