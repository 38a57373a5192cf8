/**
 * Judges a description's own values (defaults, examples, members of an enum) while generating. It gives the verdict
 * that the generated validator would, without the user's formats, and runs no generated code.
 */
import * as runtime from "#validation";
import type { Json } from "../load/document.js";
import type { Branch, Condition, Direction, Evaluated, Form, Scalar, Union } from "./form.js";
import { TEXT_FORMATS } from "./formats.js";
import { kindOf } from "./kinds.js";
import { candidatesOf, formOfItem, formsOfProperty } from "./members.js";
import { regExpOf } from "./patterns.js";

type JsonObject = { readonly [key: string]: Json };

export function satisfies(form: Form, value: Json, direction: Direction): boolean {
  return new Judge(direction).isValid(form, value);
}

/** Whether a value meets all of a form but its `values`. */
export function meetsConstraints(form: Form, value: Exclude<Scalar, null>): boolean {
  return new Judge("request").meetsConstraints(form, value);
}

const isWithin = (count: number, least = -Infinity, most = Infinity): boolean => count >= least && count <= most;

class Judge {
  readonly #direction: Direction;
  /** Branches that meet again would multiply the work at each level. */
  #verdicts: Map<Form, Map<Json, boolean>> | undefined;

  constructor(direction: Direction) {
    this.#direction = direction;
  }

  isValid(form: Form | undefined, value: Json): boolean {
    if (!form) return true;
    if (!form.kinds.includes(kindOf(value))) return false;
    if (value === null) return true;
    if (form.values && !runtime.isAmong(value, form.values)) return false;
    let verdicts = (this.#verdicts ??= new Map()).get(form);
    if (!verdicts) this.#verdicts.set(form, (verdicts = new Map()));
    if (!verdicts.has(value)) verdicts.set(value, this.meetsConstraints(form, value));
    return verdicts.get(value)!;
  }

  meetsConstraints(form: Form, value: Exclude<Json, null>): boolean {
    const { not, conditionals } = form.remainder;
    return (
      this.#meetsOwnKind(form, value) &&
      form.unions.every((union) => {
        const count = this.#matching(union, value).length;
        return union.keyword === "oneOf" ? count === 1 : count > 0;
      }) &&
      not.every((excluded) => !this.isValid(excluded, value)) &&
      conditionals.every((one) => this.isValid(this.#holds(one.when, value) ? one.then : one.else, value))
    );
  }

  #meetsOwnKind(form: Form, value: Json): boolean {
    if (typeof value === "number") return isValidNumber(form, value);
    if (typeof value === "string") return isValidString(form, value);
    if (typeof value === "boolean") return true;
    const isArray = Array.isArray(value);
    const entries: [string | number, Json][] = isArray ? [...value.entries()] : Object.entries(value!);
    return (
      (isArray ? this.#isValidArray(form, value) : this.#isValidObject(form, value as JsonObject)) &&
      form.remainder.unevaluated.every(
        ({ container, form: rest, evaluated }) =>
          container !== kindOf(value) ||
          entries.every(([key, item]) => this.#covers(evaluated, key, item, value) || this.isValid(rest, item)),
      )
    );
  }

  #isValidArray(form: Form, items: readonly Json[]): boolean {
    const { minItems, maxItems, uniqueItems, contains } = form.array;
    return (
      isWithin(items.length, minItems, maxItems) &&
      (!uniqueItems || runtime.indexOfRepeat(items) < 0) &&
      items.every((item, index) => this.isValid(formOfItem(form, index), item)) &&
      contains.every((one) => isWithin(items.filter((item) => this.isValid(one.form, item)).length, one.min, one.max))
    );
  }

  #isValidObject(form: Form, value: JsonObject): boolean {
    const { object } = form;
    const excused = this.#direction === "request" ? object.readOnly : object.writeOnly;
    const isThere = (name: string): boolean => Object.hasOwn(value, name) || excused.has(name);
    return (
      isWithin(Object.keys(value).length, object.minProperties, object.maxProperties) &&
      [...object.properties.values()].every(({ name, required }) => !required || isThere(name)) &&
      [...object.dependentRequired].every(([key, names]) => !Object.hasOwn(value, key) || names.every(isThere)) &&
      Object.entries(value).every(
        ([name, item]) =>
          this.isValid(object.propertyNames, name) &&
          formsOfProperty(form, name).every((inner) => this.isValid(inner, item)),
      )
    );
  }

  #matching(union: Union, value: Json): Branch[] {
    const tag = runtime.isObject(value) && union.tag ? runtime.ownValue(value, union.tag.name) : undefined;
    return candidatesOf(union, kindOf(value), tag).filter(({ form }) => this.isValid(form, value));
  }

  #holds(when: Condition | { matches: Form }, value: Json): boolean {
    if ("has" in when) return runtime.isObject(value) && Object.hasOwn(value, when.has);
    if ("union" in when) return this.#matching(when.union, value).includes(when.branch);
    return this.isValid(when.matches, value) === (!("holds" in when) || when.holds);
  }

  #covers(evaluated: Evaluated, key: string | number, item: Json, value: Json): boolean {
    const { isAll, names, patterns, prefixLength, contains, conditional } = evaluated;
    const isCovered =
      typeof key === "string"
        ? names.includes(key) || patterns.some((pattern) => regExpOf(pattern).test(key))
        : key < prefixLength || contains.some((form) => this.isValid(form, item));
    return (
      isAll ||
      isCovered ||
      conditional.some(({ when, then }) => this.#holds(when, value) && this.#covers(then, key, item, value))
    );
  }
}

function isValidNumber({ number, formats }: Form, value: number): boolean {
  return (
    (!number.isInteger || runtime.isInteger(value)) &&
    isWithin(value, number.minimum, number.maximum) &&
    value > (number.exclusiveMinimum ?? -Infinity) &&
    value < (number.exclusiveMaximum ?? Infinity) &&
    number.multipleOf.every((divisor) => runtime.isMultipleOf(value, divisor)) &&
    (!formats.includes("int32") || runtime.isInt32(value)) &&
    (!formats.includes("int64") || runtime.isInt64(value))
  );
}

function isValidString({ string, formats }: Form, value: string): boolean {
  return (
    isWithin(runtime.lengthOf(value), string.minLength, string.maxLength) &&
    string.patterns.every((pattern) => regExpOf(pattern).test(value)) &&
    formats.every((format) => !TEXT_FORMATS.has(format) || runtime[TEXT_FORMATS.get(format)!.check](value))
  );
}
