import type { ParameterSource } from "../../operation.js";
import type { WireSettings } from "../../settings.js";

/** A request, as far as its parameters go: what was sent, and where the values are put. */
export interface ParameterRequest extends Pick<ParameterSource, "incoming" | "queryText"> {
  /** Still percent-encoded, in the order of the route's template. */
  readonly rawValues: readonly string[];
  /** The same, decoded and by name. */
  readonly pathValues: object;
  readonly wire: WireSettings;
  params: unknown;
  query: unknown;
  headers: unknown;
  cookies: unknown;
}

/** Sets the parts that one operation has, or throws a `ValidationError` with the faults of all of them. */
export type ReadParameters = (request: ParameterRequest) => void;
