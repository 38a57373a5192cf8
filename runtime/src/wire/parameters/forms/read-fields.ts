import { pointerTo } from "../../../validation/pointer.js";
import type { Validator } from "../../../validation/validator.js";
import type { Outcome } from "../../bodies/json.js";
import type { WireSettings } from "../../settings.js";
import { splitAtCommas } from "../decode/commas.js";
import { ABSENT, decode } from "../decode/decode.js";
import { type Unescape, verbatim } from "../syntax/escapes.js";
import { type FormPlan, regroup } from "./form-plan.js";
import { getOwn } from "../own-property.js";
import { DecodeState } from "../decode/decode-state.js";
import type { Fields } from "../decode/sent.js";

/** Leaving out a blank may bring out another fault, as may the choice of another branch. */
const MOST_ROUNDS = 4;

interface Checked {
  readonly validate?: Validator;
  readonly bigints?: boolean;
}

/**
 * Reads the fields of a form. What is valid as it stands is taken so. Where a field is refused, it is read again as a
 * browser means it: a blank is absent, `on` is true, and commas separate items that cannot hold one.
 */
export function readFields(
  sent: Fields,
  plan: FormPlan,
  unescape: Unescape,
  { validate, bigints }: Checked,
  settings: WireSettings,
): Outcome {
  const fields = regroup(sent, plan);
  // Each field may be a blank, so the faults of all of them are needed.
  const maxFaults = settings.limits.fields + settings.limits.errors;
  const limits = { ...settings.limits, errors: maxFaults };
  const context = { ...settings.requestValidation, maxFaults };
  let refused: Set<string> | undefined;
  for (let round = 1; ; round++) {
    const state = new DecodeState(limits, context, unescape, bigints);
    state.refused = refused;
    const decoded = decode(fields, plan.shape, state, plan.syntax);
    const value = decoded === ABSENT ? {} : decoded;
    const faults = state.conclude(value, validate);
    if (!faults || round === MOST_ROUNDS) return { value, faults };

    const known = (refused ??= new Set()).size;
    for (const { pointer } of faults) refused.add(pointer);
    if (refused.size === known) return { value, faults };
    if (round > 1 || !validate) continue;

    for (const name of plan.declared) {
      const list = getOwn(value as Record<string, unknown>, name);
      const syntax = plan.syntax.members?.get(name);
      const mayBeJoined = syntax ? syntax.separator === "," : Array.isArray(list) && list.length === 1;
      const check = (items: string[]): ReturnType<Validator> =>
        validate({ ...(value as object), [name]: items }, context);
      const items = mayBeJoined && splitAtCommas(list, check, pointerTo(name));
      // A gap between two commas is no blank field.
      if (items && !items.includes("")) fields.set(name, unescape === verbatim ? items : items.map(encodeURIComponent));
    }
  }
}
