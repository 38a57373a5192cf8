import { writePlain } from "../wire/parameters/write/write-plain.js";
import type { Client } from "./client.js";
import type { ClientOperation, CredentialWriter, Draft } from "./operation.js";
import { setCookie } from "./request-steps.js";

/**
 * Sends the first requirement for which there are all credentials. Failing that, it sends the first for which there are
 * some, as the rest may be a browser's cookie or a client certificate. Where the call has a credential of its own, only
 * the requirements with that scheme count, or a server might take the call for the client's and not for its user's.
 */
export async function addCredentials(
  draft: Draft,
  operation: ClientOperation,
  _given: unknown,
  { credentials = {} }: Client,
): Promise<void> {
  const { security = [] } = operation;
  const isGiven = (write: CredentialWriter): boolean => write.isGiven?.(draft) ?? draft.own.has("authorization");
  const begun = security.filter((requirement) => Object.values(requirement).some(isGiven));
  let chosen: (() => void)[] | undefined;
  for (const requirement of begun.length > 0 ? begun : security) {
    const schemes = Object.entries(requirement).filter(([, write]) => !isGiven(write));
    const writes: (() => void)[] = [];
    for (const [name, write] of schemes) {
      const given: unknown = Object.hasOwn(credentials, name) && (credentials as Record<string, unknown>)[name];
      const credential: unknown = typeof given === "function" ? await given(operation) : given;
      if (credential) writes.push(() => write(credential as never, draft));
    }
    const isMet = writes.length === schemes.length;
    if (isMet || (writes.length > 0 && !chosen)) chosen = writes;
    if (isMet) break;
  }
  for (const write of chosen ?? []) write();
}

function setSecret({ headers }: Draft, name: string, value: string): void {
  // The platform's own error would quote the credential.
  if (/[^\t -~]/.test(value)) throw new TypeError(`The credential for ${name} must be printable ASCII.`);
  headers.set(name, value);
}

/** For OAuth 2 and OpenID Connect too. */
export function bearer(token: string, draft: Draft): void {
  setSecret(draft, "authorization", `Bearer ${token}`);
}

/** RFC 7617, with UTF-8. */
export function basic({ username, password }: { username: string; password: string }, draft: Draft): void {
  if (username.includes(":")) throw new TypeError("The user name of Basic credentials cannot hold a colon.");
  setSecret(draft, "authorization", `Basic ${btoa(unescape(encodeURIComponent(`${username}:${password}`)))}`);
}

export function httpScheme(scheme: string): CredentialWriter {
  return (credential: string, draft) => setSecret(draft, "authorization", `${scheme} ${credential}`);
}

export function apiKey(place: "header" | "query" | "cookie", name: string): CredentialWriter {
  const write: CredentialWriter = (key: string, draft) => {
    if (place === "header") setSecret(draft, name, key);
    else if (place === "query")
      draft.url += (draft.url.includes("?") ? "&" : "?") + writePlain({ name, in: place }, key);
    // Only what a cookie cannot hold is escaped (RFC 6265 §4.1.1), as a server may compare the text as it is.
    else setCookie(draft.headers, `${name}=${key.replace(/[^!#-+\--:<-[\]-~]+/g, encodeURIComponent)}`);
  };
  if (place === "header") write.header = name;
  write.isGiven = ({ own, url }) => {
    if (place === "header") return own.has(name);
    if (place === "query")
      return url.split(/[?&]/).some((pair, at) => at > 0 && pair.startsWith(`${encodeURIComponent(name)}=`));
    return `; ${own.get("cookie")}`.replace(/; */g, ";").includes(`;${name}=`);
  };
  return write;
}
