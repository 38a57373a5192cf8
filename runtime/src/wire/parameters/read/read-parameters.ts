import type { RequestFault } from "../../../http/errors.js";
import type { Outcome } from "../../bodies/json.js";
import type { Operation, ParameterSource } from "../../operation.js";
import { pointerTo } from "../../../validation/pointer.js";
import { type Faults, findFaults } from "../../../validation/validator.js";
import type { WireSettings } from "../../settings.js";
import { Refusal } from "../../../schema/refusal.js";
import { mayBeJoined, splitAtCommas } from "../decode/commas.js";
import { unescapeForm } from "../syntax/escapes.js";
import { addQueryFault, indexTooHigh, locate, refusal, UNKNOWN } from "../faults.js";
import { setOwn } from "../own-property.js";
import { forEachPair } from "../syntax/pairs.js";
import { decodePlain } from "./plain.js";
import { type OperationPlan, type ParameterPlan, planOf } from "./plan.js";
import { DecodeState } from "../decode/decode-state.js";
import type { ReadParameters } from "./request.js";

/** What was sent for each plain parameter, by its position. */
type Texts = (string | string[] | undefined)[];

interface SourceWithFaults extends ParameterSource {
  readonly faults: RequestFault[];
}

/** `skipped` is the number of variables in the base path. */
export function readerFor(operation: Operation, skipped: number): ReadParameters {
  const plan = planOf(operation);
  return (request) => {
    const { incoming, rawValues, queryText, wire: settings } = request;
    const pathValues = skipped ? rawValues.slice(skipped) : rawValues;
    const source: SourceWithFaults = { incoming, pathValues, queryText, settings, faults: [] };
    if (plan.path.length > 0) request.params = readPart(plan.path, pathValues, source);
    if (plan.query.length > 0 || settings.refuseUnknownQuery) {
      request.query = readPart(plan.query, collectQuery(plan, source), source);
    }
    if (plan.header.length > 0) request.headers = readPart(plan.header, undefined, source);
    if (plan.cookie.length > 0) request.cookies = readPart(plan.cookie, undefined, source);
    if (source.faults.length > 0) throw refusal(source.faults, settings.limits);
  };
}

function collectQuery(plan: OperationPlan, { queryText, settings, faults }: SourceWithFaults): Texts {
  const texts: Texts = Array(plan.count);
  forEachPair(queryText, settings.limits, "query", (escapedName, value) => {
    const name = unescapeForm(escapedName) ?? escapedName;
    const named = plan.byName.get(name);
    if (named) {
      const present = texts[named.position];
      if (present === undefined) texts[named.position] = value;
      else if (typeof present === "string") texts[named.position] = [present, value];
      else present.push(value);
      return;
    }

    // Many clients write the items of a list as `name[]` or `name[0]`.
    const [, root = "", index] = /^(.+)\[(|0|[1-9]\d*)\]$/s.exec(name) ?? [];
    const list = plan.byName.get(root);
    if (list?.plain!.isList) {
      let items = texts[list.position] ?? [];
      items = texts[list.position] = typeof items === "string" ? [items] : items;
      if (Number(index) >= settings.limits.fields) {
        faults.push({ in: "query", pointer: pointerTo(root), message: indexTooHigh(settings.limits) });
      } else {
        items[index && !(index in items) ? Number(index) : items.length] = value;
      }
      return;
    }

    // Leaving out `city[]` or `price[gt]` would answer as if there were no filter.
    const owner = name.endsWith("]") && plan.query.find((own) => own.plain && name.startsWith(`${own.name}[`));
    if ((owner || settings.refuseUnknownQuery) && !isKnown(name, plan, settings)) {
      if (owner) addQueryFault(faults, owner.name, "must not have these brackets in its name");
      else addQueryFault(faults, name, UNKNOWN);
    }
  });
  return texts;
}

function isKnown(name: string, { query, suffix }: OperationPlan, { ownQueryNames }: WireSettings): boolean {
  return ownQueryNames.has(name) || suffix.includes(name) || query.some(({ structured }) => structured?.takes(name));
}

/** Without `texts`, plain parameters are headers. */
function readPart(
  plans: readonly ParameterPlan[],
  texts: Readonly<Texts> | undefined,
  source: SourceWithFaults,
): object {
  const { limits, requestValidation } = source.settings;
  const values: Record<string, unknown> = {};
  for (const plan of plans) {
    const { name, plain, receive } = plan;
    let value: unknown;
    let faults: Faults;
    if (plain) {
      const sent = texts ? texts[plan.position] : source.incoming.header(name);
      if (sent !== undefined) ({ value, faults } = readPlain(sent, plan, source.settings));
    } else {
      ({ value, faults } = plan.structured!.read(source) ?? { value, faults });
    }

    if (value === undefined && !faults) {
      const { required, default: fallback } = plan.parameter;
      if (required) faults = [{ pointer: "", message: "is required" }];
      else if (fallback === undefined) continue;
      value = typeof fallback === "object" ? structuredClone(fallback) : fallback;
    }
    if (!faults && receive && (value = receive(value, true, requestValidation)) instanceof Refusal)
      faults = value.faults;
    if (faults) source.faults.push(...locate(faults.slice(0, limits.errors), plan.place, pointerTo(name)));
    else setOwn(values, name, value);
  }
  return values;
}

/** With its faults, unless there is another reading that clients are known to mean. */
function readPlain(sent: string | string[], plan: ParameterPlan, { limits, requestValidation }: WireSettings): Outcome {
  const { validate } = plan;
  const { scalar, isList, separator, unescape } = plan.plain!;
  const state = new DecodeState(limits, requestValidation, unescape);
  const value = decodePlain(sent, plan.plain!, state);
  const faults = state.conclude(value, validate);
  if (!faults) return { value, faults };

  const check = (other: unknown): Faults => validate && findFaults(validate, other, requestValidation);
  if (sent === "" && plan.parameter.allowEmptyValue) return { value: undefined, faults: undefined };
  // What a form whose method is GET sends for a ticked checkbox.
  if (sent === "on" && scalar === "boolean" && !isList && plan.place === "query")
    return { value: true, faults: check(true) };
  const items = !state.faults && scalar === "string" && mayBeJoined(sent, separator) && splitAtCommas(value, check);
  return items ? { value: items, faults: check(items) } : { value, faults };
}
