import type * as runtime from "#validation";

interface TextFormat {
  /** The runtime's check. */
  check: {
    [Name in keyof typeof runtime]: (typeof runtime)[Name] extends (text: string) => boolean ? Name : never;
  }[keyof typeof runtime];
  /** Follows "must be". */
  expected: string;
}

export const TEXT_FORMATS: ReadonlyMap<string, TextFormat> = new Map<string, TextFormat>([
  ["date", { check: "isDate", expected: "a date (YYYY-MM-DD)" }],
  ["date-time", { check: "isDateTime", expected: "an RFC 3339 date-time" }],
  ["time", { check: "isTime", expected: "an RFC 3339 time with an offset" }],
  ["duration", { check: "isDuration", expected: "an RFC 3339 duration" }],
  ["email", { check: "isEmail", expected: "an email address" }],
  ["hostname", { check: "isHostname", expected: "a host name" }],
  ["ipv4", { check: "isIpv4", expected: "an IPv4 address" }],
  ["ipv6", { check: "isIpv6", expected: "an IPv6 address" }],
  ["uri", { check: "isUri", expected: "a URI" }],
  ["uri-reference", { check: "isUriReference", expected: "a URI reference" }],
  ["uuid", { check: "isUuid", expected: "a UUID" }],
  ["byte", { check: "isBase64", expected: "Base64 text" }],
]);
