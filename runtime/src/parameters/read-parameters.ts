import type { RequestFault } from "../errors.js";
import type { Incoming } from "../incoming.js";
import type { Operation } from "../operation.js";
import type { WireSettings } from "../wire-settings.js";
import { decode } from "./decode.js";
import { locate, pointerTo, refusal } from "./faults.js";
import { collectFields } from "./fields.js";
import { setOwn } from "./own-property.js";
import { type OperationPlan, type ParameterPlan, planOf } from "./plan.js";
import { Reading } from "./reading.js";
import type { Sent } from "./sent.js";
import { collectCookies, fromFields, fromPath, fromQuerystring } from "./sources.js";

type Values = Record<string, unknown>;

export interface ParameterValues {
  params: unknown;
  query: unknown;
  headers: unknown;
  cookies: unknown;
}

/**
 * Sets the parts that the operation has, or throws a `ValidationError` with the faults of all of them.
 * `pathValues` are still percent-encoded, in the order of the path's variables; `queryText` has no question mark.
 */
export function readParameters(
  operation: Operation,
  incoming: Incoming,
  pathValues: readonly string[],
  queryText: string,
  settings: WireSettings,
  into: ParameterValues,
): void {
  const plan = planOf(operation);
  const faults: RequestFault[] = [];
  if (plan.path.length > 0) {
    const values: Values = (into.params = {});
    for (const one of plan.path) accept(one, fromPath(pathValues[one.position], one), values, settings, faults);
  }
  if (plan.querystring) {
    const sent = fromQuerystring(queryText, plan.querystring, settings);
    accept(plan.querystring, sent, (into.query = {}), settings, faults);
  } else if (plan.query.length > 0 || settings.refuseUnknownQuery) {
    into.query = readQuery(plan, queryText, settings, faults);
  }
  if (plan.header.length > 0) {
    const values: Values = (into.headers = {});
    for (const one of plan.header) accept(one, incoming.header(one.name), values, settings, faults);
  }
  if (plan.cookie.length > 0) into.cookies = readCookies(plan.cookie, incoming.header("cookie"), settings, faults);
  if (faults.length > 0) throw refusal(faults, settings.limits);
}

function readQuery(plan: OperationPlan, text: string, settings: WireSettings, faults: RequestFault[]): Values {
  const fields = collectFields(text, plan.rootOf, settings.limits, "query");
  const isTaken = (name: string): boolean => plan.queryNames.has(name) || settings.ownQueryNames.has(name);
  const values: Values = {};
  for (const one of plan.query) accept(one, fromFields(fields, one, isTaken), values, settings, faults);
  if (settings.refuseUnknownQuery && !plan.query.some(({ spread }) => spread?.open)) {
    for (const name of fields.keys()) {
      if (!isTaken(name)) faults.push({ in: "query", pointer: pointerTo(name), message: "is not a known parameter" });
    }
  }
  return values;
}

function readCookies(
  plans: readonly ParameterPlan[],
  header: string | undefined,
  settings: WireSettings,
  faults: RequestFault[],
): Values {
  const fields = collectCookies(header, plans);
  const isTaken = (name: string): boolean => plans.some((one) => one.name === name);
  const values: Values = {};
  for (const one of plans) accept(one, fromFields(fields, one, isTaken), values, settings, faults);
  return values;
}

/** Decodes and validates one parameter, and puts it among the `values` or its faults among the `faults`. */
function accept(
  plan: ParameterPlan,
  sent: Sent | undefined,
  values: Values,
  settings: WireSettings,
  faults: RequestFault[],
): void {
  let value: unknown;
  let found: Reading["faults"];
  if (sent !== undefined) {
    const reading = new Reading(settings.limits, settings.requestValidation, plan.unescape, plan.bigints);
    value = decode(sent, plan.shape, reading, plan.syntax);
    found = reading.conclude(value, plan.validate);
  } else if (plan.parameter.required) {
    found = [{ pointer: "", message: "is required" }];
  } else {
    value = plan.parameter.default;
    if (value === undefined) return;
    if (typeof value === "object") value = structuredClone(value);
  }
  if (found) faults.push(...locate(found, plan.place === "querystring" ? "query" : plan.place, pointerTo(plan.name)));
  else setOwn(values, plan.name, plan.receive ? plan.receive(value, true, settings.requestValidation) : value);
}
