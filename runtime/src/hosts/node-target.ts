import type { NodeRequest } from "./node-messages.js";

const ABSOLUTE_FORM = /^https?:\/\/([^/?#]*)/i;
const AUTHORITY = /^(?:\[[\da-f:.]+\]|[\w.~%!$&'()*+,;=-]+)(?::\d*)?$/i;
const UNUSUAL = /[#\x80-\xff]/;

/** The path and query of a request target (RFC 9112 §3.2), or undefined where it has none, as `*`. */
export function originForm(target: string): string | undefined {
  if (target.charCodeAt(0) !== 0x2f) {
    const start = ABSOLUTE_FORM.exec(target)?.[0].length;
    if (start === undefined) return undefined;
    return originForm(target[start] === "/" ? target.slice(start) : `/${target.slice(start)}`);
  }
  if (!UNUSUAL.test(target)) return target;
  // Node reads raw bytes as Latin-1; escaped, they are decoded as the UTF-8 that clients mean.
  return target.replace(/#.*/s, "").replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
}

/** Every line of a header that was sent more than once, joined. `name` is in lower case. */
export function repeatedHeader(request: NodeRequest, name: string): string | undefined {
  const lines = request.rawHeaders;
  let first = -1;
  let joined: string | undefined;
  for (let index = 0; index < lines.length; index += 2) {
    if (lines[index]!.length !== name.length) continue;
    // Most requests have one name of this length, and then no letters need comparing.
    if (first === -1 || lines[first]!.toLowerCase() !== name) first = index;
    else if (lines[index]!.toLowerCase() === name) joined = `${joined ?? lines[first + 1]}, ${lines[index + 1]}`;
  }
  return joined;
}

let lastValid = "";

/** The host and port that a request names: `""` if it names none, undefined if what it names is no authority. */
export function authorityOf(request: NodeRequest): string | undefined {
  if (repeatedHeader(request, "host") !== undefined) return undefined;
  const { url = "/", headers } = request;
  // RFC 9112 §3.2.2: an absolute target beats Host.
  const named = url.charCodeAt(0) === 0x2f ? undefined : ABSOLUTE_FORM.exec(url)?.[1];
  if (named === "" || (headers.host === undefined && request.httpVersion === "1.1")) return undefined;
  // RFC 9113 §8.3.1: so does `:authority`.
  const authority = named ?? (headers[":authority"] as string | undefined) ?? headers.host ?? "";
  if (authority === lastValid || authority === "") return authority;
  return AUTHORITY.test(authority) && URL.canParse(`http://${authority}`) ? (lastValid = authority) : undefined;
}

export const BAD_HOST = "The request must name one valid host.";
