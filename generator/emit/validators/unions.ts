/** `anyOf`, `oneOf` and `discriminator`. */
import { type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Branch, Form, Kind, Union } from "../../schema/form.js";
import { branchSite, dispatch } from "../dispatch.js";
import type { Site } from "../site.js";
import { call } from "../statements.js";
import { alternatives, pointerOf } from "./check.js";
import { describeValues } from "./enum.js";
import { TYPE_WORDS } from "./type.js";
import { validatorOf } from "./validator.js";

/** Statements that return the verdict on a value that has one of the `possible` kinds. */
export function unionStatements(union: Union, possible: readonly Kind[], orNull: boolean, site: Site): Code[] {
  const { frame } = site;
  const validatorAt = (branch: Branch): Code => validatorOf(branch.form, branchSite(union, branch, site), false);

  return dispatch(union, possible, site, {
    branches(candidates, kinds) {
      if (candidates.length > 1) {
        const helper = site.scope.runtime(union.keyword === "anyOf" ? "checkAnyOf" : "checkOneOf");
        return code`${helper}(${frame.value}, ${frame.context}, ${list("[]", candidates.map(validatorAt), 60)})`;
      }
      const branch = candidates[0]!;
      return isMetByKind(branch.form, kinds) ? code`undefined` : call(validatorAt(branch), frame.value, frame.context);
    },
    wrongKind(allowed) {
      if (allowed.length === 0) return site.helper("fault", literal("is not allowed"));
      const words = [...allowed.map((kind) => TYPE_WORDS[kind]), ...(orNull ? ["null"] : [])];
      return site.helper("mismatch", frame.value, literal(alternatives(words)));
    },
    wrongTag({ name, cases }) {
      const expected = literal(describeValues([...cases.keys()]));
      return site.helper("addMismatch", code`undefined`, pointerOf(name), site.read(name), expected);
    },
  });
}

/** Whether the branch asks for no more than the dispatch has seen. */
function isMetByKind(form: Form, kinds: readonly Kind[]): boolean {
  if (form.isAnything) return true;
  const isBare = form.assertions.join() === "type" && !form.string.isBinary;
  return isBare && kinds.every((kind) => kind === "string" || kind === "boolean");
}
