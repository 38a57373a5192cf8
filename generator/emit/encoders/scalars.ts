/** The encoders of values that have no parts. */
import { literal } from "../../code/escape.js";
import type { Form, Kind } from "../../schema/form.js";
import { type Expression, named, runtimeCall, runtimeName } from "../conversion/expression.js";
import { codecOf } from "../conversion/representation.js";
import type { Site } from "../site.js";

/** Such as "a string or an object". */
export function expected(kinds: readonly Kind[], isInteger: boolean): string {
  const words = kinds.map((kind) => (kind === "number" && isInteger ? "integer" : kind));
  return words.map((word) => `${/^[aeiou]/.test(word) ? "an" : "a"} ${word}`).join(" or ") || "null or left out";
}

/** Writes a value of one of the `scalars`. Its fault names all the kinds that are `allowed`. */
export function scalarEncoder(form: Form, scalars: readonly Kind[], allowed: readonly Kind[], site: Site): Expression {
  const { isInteger } = form.number;
  const intended = allowed.filter((kind) => form.intendedKinds.includes(kind));
  const words = literal(expected(intended.length > 0 ? intended : allowed, isInteger));
  if (scalars.length === 0) return { apply: (value) => runtimeCall("unwritable", site, value, words) };
  if (allowed.length > 1)
    return { apply: (value) => runtimeCall("encodeScalar", site, value, literal(scalars), words) };
  if (scalars[0] === "number") return named(runtimeName(isInteger ? "encodeInteger" : "encodeNumber", site));
  return scalars[0] === "string" ? stringEncoder(site) : named(runtimeName("encodeBoolean", site));
}

/** Naming a function of the runtime imports it, so each is named only when it is used. */
function stringEncoder(site: Site): Expression {
  return {
    get name() {
      return runtimeName("encodeString", site);
    },
    apply: (value) => runtimeCall("encodeString", site, value),
    unquoted: (value) => runtimeCall("escapeString", site, value),
  };
}

export function codecEncoder(form: Form, site: Site): Expression {
  const codec = codecOf(form, site.context)!;
  if (codec === "Date") return named(runtimeName("encodeDate", site));
  const kinds = form.kinds.filter((kind) => kind === "string" || kind === "number");
  const write = kinds.length > 1 ? runtimeName("encodeAny", site) : scalarEncoder(form, kinds, kinds, site).name!;
  const parameters = [literal(form.codec), write];
  return { apply: (value) => runtimeCall("encodeWith", site, site.scope.fromUser(codec, false), value, ...parameters) };
}
