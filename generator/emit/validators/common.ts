/** Forms so common that the runtime has their validators, or that are best named after what they are. */
import type { JsonType } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import type { HelperName, Site } from "../site.js";
import { loneFormatOf } from "./strings.js";
import { typesOf } from "./type.js";
import { addsNull, calledReference } from "./validator.js";

const PLAIN: Partial<Record<JsonType, HelperName>> = {
  string: "checkString",
  integer: "checkInteger",
  number: "checkNumber",
  boolean: "checkBoolean",
  object: "checkObject",
};

/** The one type of a form that has no other keyword but `also`. */
function loneTypeOf(form: Form, also?: "items" | "additionalProperties"): JsonType | undefined {
  if (form.number.isBigint || form.string.isBinary || form.declaredKinds?.length !== 1) return undefined;
  return form.assertions.every((keyword) => keyword === "type" || keyword === also) ? typesOf(form)![0] : undefined;
}

const itemsOf = (form: Form): Form | undefined =>
  loneTypeOf(form, "items") === "array" ? form.array.items : undefined;

/** For a form whose null has been dealt with. */
export function runtimeValidatorOf(form: Form): HelperName | undefined {
  const type = loneTypeOf(form, "additionalProperties");
  if (type) return (form.object.additionalProperties?.isAnything ?? true) ? PLAIN[type] : undefined;
  const items = itemsOf(form);
  const isText = items && !items.reference && items.kinds.join() === "string" && loneTypeOf(items) === "string";
  return isText ? "checkStringList" : undefined;
}

export function namedByContent(form: Form, site: Site): Site {
  const format = loneFormatOf(form);
  if (format !== undefined) return site.named(`${format} string`);
  const items = itemsOf(form);
  const reference = items && !addsNull(items) ? calledReference(items) : undefined;
  if (!reference) return site;
  const validator = site.scope.definition(reference.id, "validate").toString();
  return site.named(`list of ${validator.replace(/^validate/, "")}`);
}
