/** Schemas so common that the runtime has their validators, or that are best named after what they are. */
import type { JsonType, Schema, SchemaObject } from "../../load/document.js";
import { TEXT_FORMATS } from "../formats.js";
import { acceptsAll, assertionsOf, type Plan, planOf } from "./plan.js";
import type { HelperName, Site } from "./site.js";

const PLAIN: Partial<Record<JsonType, HelperName>> = {
  string: "checkString",
  integer: "checkInteger",
  number: "checkNumber",
  boolean: "checkBoolean",
  object: "checkObject",
};

/** The schema of a plan that has one type, and no other keyword but those given. */
function withOnly(plan: Plan, ...keywords: (keyof SchemaObject)[]): (SchemaObject & { type: [JsonType] }) | undefined {
  if (plan.form !== "keywords" || plan.orNull || plan.site.around.isBigint || plan.site.around.isBinary)
    return undefined;
  const { schema } = plan;
  if (schema.type?.length !== 1) return undefined;
  const isOnly = assertionsOf(schema).every((keyword) => keyword === "type" || keywords.includes(keyword));
  return isOnly ? (schema as SchemaObject & { type: [JsonType] }) : undefined;
}

function itemsOf(plan: Plan): Schema | undefined {
  const list = withOnly(plan, "items");
  return list?.type[0] === "array" ? list.items : undefined;
}

export function runtimeValidatorOf(plan: Plan): HelperName | undefined {
  const plain = withOnly(plan, "additionalProperties");
  if (plain) return acceptsAll(plain.additionalProperties, plan.site.context) ? PLAIN[plain.type[0]] : undefined;
  const items = itemsOf(plan);
  if (items === undefined) return undefined;
  return withOnly(planOf(items, plan.site.child("Item")))?.type[0] === "string" ? "checkStringList" : undefined;
}

/** Such a function serves many uses in a module, and the name of the first would mislead at the others. */
export function namedByContent(plan: Plan): Site {
  const { site } = plan;
  const formatted = withOnly(plan, "format");
  if (formatted?.type[0] === "string" && TEXT_FORMATS.has(formatted.format!))
    return site.named(`${formatted.format} string`);
  const items = itemsOf(plan);
  const item = items === undefined ? undefined : planOf(items, site.child("Item"));
  if (item?.form !== "reference" || item.orNull) return site;
  return site.named(
    `list of ${site.scope
      .definition(item.id, "validate")
      .toString()
      .replace(/^validate/, "")}`,
  );
}
