import { isEmail, isHostname, isIpv4, isIpv6 } from "../validation/formats/addresses.js";
import { isDate, isDateTime, isDuration, isTime } from "../validation/formats/dates.js";
import { isBase64, isUuid } from "../validation/formats/encodings.js";
import { isUri, isUriReference } from "../validation/formats/uris.js";
import type { Format } from "./schema.js";

export const dateFormat: Format = { name: "date", check: isDate, expected: "a date (YYYY-MM-DD)" };
export const dateTimeFormat: Format = { name: "date-time", check: isDateTime, expected: "an RFC 3339 date-time" };
export const timeFormat: Format = { name: "time", check: isTime, expected: "an RFC 3339 time with an offset" };
export const durationFormat: Format = { name: "duration", check: isDuration, expected: "an RFC 3339 duration" };
export const emailFormat: Format = { name: "email", check: isEmail, expected: "an email address" };
export const hostnameFormat: Format = { name: "hostname", check: isHostname, expected: "a host name" };
export const ipv4Format: Format = { name: "ipv4", check: isIpv4, expected: "an IPv4 address" };
export const ipv6Format: Format = { name: "ipv6", check: isIpv6, expected: "an IPv6 address" };
export const uriFormat: Format = { name: "uri", check: isUri, expected: "a URI" };
export const uriReferenceFormat: Format = { name: "uri-reference", check: isUriReference, expected: "a URI reference" };
export const uuidFormat: Format = { name: "uuid", check: isUuid, expected: "a UUID" };
export const byteFormat: Format = { name: "byte", check: isBase64, expected: "Base64 text" };
