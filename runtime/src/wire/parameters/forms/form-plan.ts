import { essence, isJson } from "../../../http/media-type.js";
import type { BodyContent, Encoding, Shape } from "../../operation.js";
import { type RootOf, rootsOf } from "./collect-fields.js";
import { getOwn } from "../own-property.js";
import type { Fields } from "../decode/sent.js";
import { isOpen, objectsOf, propertyNames } from "../decode/shapes.js";
import { spreads, type Syntax, syntaxOfStyle } from "../syntax/styles.js";

/** An object whose members are fields of their own. */
export interface Spread {
  readonly names: readonly string[];
  /** Whether it also takes the fields that nothing else declares. */
  readonly open: boolean;
  /** With no field sent, it is then an empty object. */
  readonly required?: boolean;
}

/** What is settled once about a form, a multipart body or a `querystring` parameter. */
export interface FormPlan {
  readonly shape: Shape;
  readonly syntax: Syntax;
  readonly rootOf: RootOf;
  readonly declared: ReadonlySet<string>;
  readonly spread: ReadonlyMap<string, Spread>;
}

interface Form {
  readonly shape?: Shape;
  readonly encoding?: Readonly<Record<string, Encoding>>;
  readonly fields?: BodyContent["fields"];
}

const plans = new WeakMap<Form, FormPlan>();

export function formPlanOf(form: Form): FormPlan {
  if (!plans.has(form)) plans.set(form, planForm(form));
  return plans.get(form)!;
}

function planForm({ shape: given = "any", encoding = {}, fields }: Form): FormPlan {
  const objects = objectsOf(given);
  const shape = objects.length > 0 ? given : { properties: {} };
  const members = new Map<string, Syntax | undefined>();
  const spread = new Map<string, Spread>();
  for (const [name, { contentType, style, explode }] of Object.entries(encoding)) {
    // Either of `style` and `explode` sets `contentType` aside (OpenAPI 3.1, Encoding Object).
    const styled = style !== undefined || explode !== undefined;
    members.set(name, styled ? syntaxOfStyle(style ?? "form", explode) : syntaxOfContent(contentType, "field"));
    const own = { anyOf: objects.map((object) => ({ shape: getOwn(object.properties, name) ?? "any" })) };
    const found = styled && spreads(style ?? "form", explode) && spreadOf(own);
    if (found) spread.set(name, { ...found, required: getOwn(fields?.required, name) !== undefined });
  }
  const names = propertyNames(shape);
  return { shape, syntax: { members }, rootOf: rootsOf(names, () => true), declared: new Set(names), spread };
}

export function syntaxOfContent(contentType: string | undefined, json: Syntax["json"]): Syntax | undefined {
  return contentType && isJson(essence(contentType)) ? { json } : undefined;
}

export function spreadOf(shape: Shape): Spread | undefined {
  const objects = objectsOf(shape);
  return objects[0] && { names: propertyNames(shape), open: objects.some(isOpen) };
}

/** The fields that make up a spread object, if any was sent or it is required. */
export function gather(fields: Fields, spread: Spread, isTaken: (name: string) => boolean): Fields | undefined {
  const members = [...fields].filter(([name]) => spread.names.includes(name) || (spread.open && !isTaken(name)));
  return members[0] || spread.required ? new Map(members) : undefined;
}

/** Moves the fields of each spread object under its name. */
export function regroup(fields: Fields, { spread, declared }: FormPlan): Fields {
  for (const [name, object] of spread) {
    const members = !fields.has(name) && gather(fields, object, (other) => declared.has(other));
    if (!members) continue;
    for (const member of members.keys()) if (!declared.has(member)) fields.delete(member);
    fields.set(name, members);
  }
  return fields;
}
