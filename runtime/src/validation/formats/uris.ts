/** RFC 3986. The parts are split first and checked one by one, so that no expression backtracks. */
import { isIpv6 } from "./addresses.js";

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const COLON_IN_FIRST_SEGMENT = /^[^/?#:]*:/;
const BROKEN_ESCAPE = /%(?![\da-f]{2})/i;
const AUTHORITY = /^\/\/([^/?#]*)/;
const USER = /^[\w.~!$&'()*+,;=%:-]*@/;
const HOST_AND_PORT = /^(?:\[([^\]]*)\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;
const FUTURE_ADDRESS = /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i;
const PATH_TO_END = /^[\w.~!$&'()*+,;=%:@/?-]*(?:#[\w.~!$&'()*+,;=%:@/?-]*)?$/;

export function isUri(text: string): boolean {
  return SCHEME.test(text) && isAfterScheme(text.slice(text.indexOf(":") + 1));
}

export function isUriReference(text: string): boolean {
  return COLON_IN_FIRST_SEGMENT.test(text) ? isUri(text) : isAfterScheme(text);
}

function isAfterScheme(text: string): boolean {
  if (BROKEN_ESCAPE.test(text)) return false;
  const authority = AUTHORITY.exec(text);
  if (!authority) return PATH_TO_END.test(text);
  return isAuthority(authority[1]!) && PATH_TO_END.test(text.slice(authority[0].length));
}

function isAuthority(text: string): boolean {
  const host = HOST_AND_PORT.exec(text.replace(USER, ""));
  return host !== null && (host[1] === undefined || isIpv6(host[1]) || FUTURE_ADDRESS.test(host[1]));
}
