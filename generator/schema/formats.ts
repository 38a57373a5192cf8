import type { RuntimeName } from "./value/backend.js";

/** The formats of strings that the runtime checks, with its name for each. */
export const TEXT_FORMATS: ReadonlyMap<string, RuntimeName> = new Map<string, RuntimeName>([
  ["date", "dateFormat"],
  ["date-time", "dateTimeFormat"],
  ["time", "timeFormat"],
  ["duration", "durationFormat"],
  ["email", "emailFormat"],
  ["hostname", "hostnameFormat"],
  ["ipv4", "ipv4Format"],
  ["ipv6", "ipv6Format"],
  ["uri", "uriFormat"],
  ["uri-reference", "uriReferenceFormat"],
  ["uuid", "uuidFormat"],
  ["byte", "byteFormat"],
]);
