import type { WireSettings } from "../wire-settings.js";
import { unescapePercents } from "./escapes.js";
import { collectFields } from "./fields.js";
import { gather, regroup } from "./form-plan.js";
import { cookiePairs, splitPair } from "./lookup.js";
import type { ParameterPlan } from "./plan.js";
import { addField, type Decoder, type Fields, type Sent } from "./sent.js";
import { isComposite } from "./shapes.js";

/** A parameter among named fields. A spread object may also come under its own name, in brackets or as JSON. */
export function fromFields(fields: Fields, plan: ParameterPlan, isTaken: (name: string) => boolean): Sent | undefined {
  const { name, spread } = plan;
  const own = fields.get(name);
  return spread && (own === undefined || spread.names.includes(name)) ? gather(fields, spread, isTaken) : own;
}

export function fromPath(text: string | undefined, plan: ParameterPlan): Sent | undefined {
  if (text === undefined || plan.style === "simple") return text;
  if (plan.style === "label") return text[0] === "." ? text.slice(1) : malformed("must start with a dot");
  if (plan.style !== "matrix") return text;

  const [before, ...pairs] = text.split(";");
  const fields: Fields = new Map();
  for (const [name, value] of pairs.map(splitPair)) addField(fields, unescapePercents(name) ?? name, value);
  const sent = plan.spread ? fields : fields.size === 1 && fields.get(plan.name);
  return (before === "" && sent !== false ? sent : undefined) ?? malformed(`must have the form ;${plan.name}=value`);
}

export function collectCookies(header: string | undefined, plans: readonly ParameterPlan[]): Fields {
  const fields: Fields = new Map();
  for (const [name, value] of cookiePairs(header)) {
    // RFC 6570 joins the items and members of the `form` style with ampersands, also inside one cookie.
    const joined = plans.some(
      (plan) =>
        plan.style === "form" &&
        !plan.syntax &&
        (plan.spread ? plan.spread.names.includes(name) : plan.name === name && isComposite(plan.shape)),
    );
    const [first, ...others] = joined ? value.split("&") : [value];
    addField(fields, name, first!);
    for (const pair of others) addField(fields, ...splitPair(pair));
  }
  return fields;
}

export function fromQuerystring(text: string, plan: ParameterPlan, settings: WireSettings): Sent | undefined {
  const { form } = plan;
  if (!form) return text || undefined;
  const fields = collectFields(text, form.rootOf, settings.limits, "query");
  for (const name of settings.ownQueryNames) if (!form.declared.has(name)) fields.delete(name);
  return fields.size > 0 || plan.parameter.required ? regroup(fields, form) : undefined;
}

function malformed(message: string): Decoder {
  return (_shape, reading) => reading.fail(message);
}
