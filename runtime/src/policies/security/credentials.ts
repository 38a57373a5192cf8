import type { Exchange } from "../../exchange/exchange.js";
import type { SecurityScheme } from "../../wire/operation.js";
import { utf8OrLatin1 } from "../../wire/parameters/syntax/escapes.js";
import { cookieValue, queryValues } from "../../wire/parameters/syntax/lookup.js";

export interface BasicCredential {
  username: string;
  password: string;
}

/** What an authenticator is given for a kind of scheme. A client certificate is the host's, on `request.raw`. */
export type CredentialOf<Scheme> = Scheme extends { type: "http"; scheme: "basic" }
  ? BasicCredential
  : Scheme extends { type: "mutualTLS" }
    ? undefined
    : string;

/** `malformed` counts as refused, without the authenticator being asked. */
type Extracted = { credential: string | BasicCredential | undefined } | "missing" | "malformed";

export function schemeNamed({ app }: Exchange, name: string): SecurityScheme | undefined {
  return Object.hasOwn(app.securitySchemes, name) ? app.securitySchemes[name] : undefined;
}

export function extractCredential({ incoming, queryText }: Exchange, scheme: SecurityScheme): Extracted {
  if (scheme.type === "mutualTLS") return { credential: undefined };
  if (scheme.type === "apiKey") {
    const [credential, second] =
      scheme.in === "query"
        ? queryValues(queryText, scheme.name)
        : scheme.in === "cookie"
          ? [cookieValue(incoming.header("cookie"), scheme.name)]
          : [incoming.header(scheme.name.toLowerCase())];
    if (second !== undefined) return "malformed";
    return credential?.trim() ? { credential } : "missing";
  }

  const wanted = scheme.type === "http" ? scheme.scheme : "bearer";
  const [, sent, credential] = /^(\S+) +(.+)$/s.exec(incoming.header("authorization")?.trim() ?? "") ?? [];
  if (sent?.toLowerCase() !== wanted) return "missing";
  if (wanted === "basic") return basicCredential(credential!);
  // A token has no spaces, so this also refuses two Authorization lines, which arrive joined.
  return wanted === "bearer" && /\s/.test(credential!) ? "malformed" : { credential };
}

/** RFC 7617: the password may hold colons, the name may not. */
function basicCredential(encoded: string): Extracted {
  try {
    const text = utf8OrLatin1(atob(encoded));
    const colon = text.indexOf(":");
    if (text === ":") return "missing";
    return colon < 0
      ? "malformed"
      : { credential: { username: text.slice(0, colon), password: text.slice(colon + 1) } };
  } catch {
    return "malformed";
  }
}

function quote(text: string): string {
  return `"${text.replace(/[^ -~]+/g, "?").replace(/["\\]/g, "\\$&")}"`;
}

/** The value of WWW-Authenticate for the operation's schemes, or else the API's. `bearerError` is of RFC 6750 §3. */
export function challenges(request: Exchange, bearerError?: Readonly<Record<string, string>>): string {
  const required = request.operation?.security?.flatMap((requirement) => Object.keys(requirement)) ?? [];
  const names = required.length > 0 ? required : Object.keys(request.app.securitySchemes);
  const realm = `realm=${quote(request.app.title)}`;
  const details = Object.entries(bearerError ?? {}).map(([name, value]) => `, ${name}=${quote(value)}`);
  const bearer = `Bearer ${realm}${details.join("")}`;

  const all = names.flatMap((name) => {
    const scheme = schemeNamed(request, name);
    if (!scheme || scheme.type === "mutualTLS") return [];
    if (scheme.type === "apiKey") return `ApiKey ${realm}, in=${quote(scheme.in)}, name=${quote(scheme.name)}`;
    if (scheme.type !== "http" || scheme.scheme === "bearer") return bearer;
    if (scheme.scheme === "basic") return `Basic ${realm}, charset="UTF-8"`;
    return /^[\w.+-]+$/.test(scheme.scheme)
      ? `${scheme.scheme[0]!.toUpperCase()}${scheme.scheme.slice(1)} ${realm}`
      : [];
  });
  return [...new Set(all)].join(", ") || bearer;
}
