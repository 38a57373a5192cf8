/** Readers for operations whose description declares no parameter. */
import type { RequestFault } from "../../../http/errors.js";
import { unescapeForm } from "../syntax/escapes.js";
import { addQueryFault, refusal, UNKNOWN } from "../faults.js";
import { forEachPair } from "../syntax/pairs.js";
import type { ParameterRequest } from "./request.js";

/** A hand-written view gets its path's variables as text. */
export function readVariables(request: ParameterRequest): void {
  request.params = request.pathValues;
}

export function readNone({ queryText, wire }: ParameterRequest): void {
  if (!wire.refuseUnknownQuery) return;
  const faults: RequestFault[] = [];
  forEachPair(queryText, wire.limits, "query", (escapedName) => {
    const name = unescapeForm(escapedName) ?? escapedName;
    if (!wire.ownQueryNames.has(name)) addQueryFault(faults, name, UNKNOWN);
  });
  if (faults.length > 0) throw refusal(faults, wire.limits);
}
