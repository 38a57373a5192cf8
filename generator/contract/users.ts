/** Who sends a request, and the credentials that go with it. */
import { type Credential, credentialsFor } from "../diff/proofs/call.js";
import type { Version } from "../diff/finding.js";
import type { Description } from "../load/document.js";
import type { Endpoint } from "./endpoints.js";

export interface User {
  /** Undefined for one who has no credentials, or made-up ones. */
  name: string | undefined;
  credentialsFor(endpoint: Endpoint): Credential[];
  /** What must not appear in a report. */
  secrets: readonly string[];
}

/** Header names and values. A list under `authorization` has one value for each scheme, such as Basic and Bearer. */
export type UserHeaders = Readonly<Record<string, string | readonly string[]>>;

export const NOBODY: User = { name: undefined, credentialsFor: () => [], secrets: [] };

/** Always the same credentials, so that a limit on failed logins counts them as one guess. */
export function impostor(version: Version): User {
  return {
    ...NOBODY,
    credentialsFor: ({ model }) => credentialsFor(model.source.security[0] ?? {}, version).map(madeUp),
  };
}

/** The stand-ins of `diff` are words such as `user:password`, which a test server may well accept. */
function madeUp(credential: Credential): Credential {
  const [scheme] = /^\S+ /.exec(credential.text) ?? [""];
  return {
    ...credential,
    text: scheme + (scheme === "Basic " ? btoa("madeupuser:madeuppassword") : "madeupcredential"),
  };
}

export function userOf(name: string, headers: UserHeaders, { securitySchemes }: Description): User {
  const keys = Object.values(securitySchemes).filter((scheme) => scheme.type === "apiKey");
  const credentialOf = (given: string, values: readonly string[], { model }: Endpoint): Credential => {
    const named = keys.filter((key) => key.name.toLowerCase() === given.toLowerCase());
    const key = named.find((one) => one.in === "header") ?? named[0];
    if (key && key.in !== "header") return { in: key.in, name: key.name, text: values[0]! };
    const words = model.source.security.flatMap(Object.keys).map((one) => {
      const scheme = securitySchemes[one];
      return `${scheme?.type === "http" ? scheme.scheme : "bearer"} `;
    });
    const fitting = values.find((value) => words.some((word) => value.toLowerCase().startsWith(word)));
    const text = given.toLowerCase() === "cookie" ? values.join("; ") : (fitting ?? values[0]!);
    return { in: "header", name: given.toLowerCase(), text };
  };
  const entries = Object.entries(headers).map(([given, values]) => [given, [values].flat()] as const);
  const texts = entries.flatMap(([, values]) => values);
  return {
    name,
    credentialsFor: (endpoint) => entries.map(([given, values]) => credentialOf(given, values, endpoint)),
    // A short word such as `ada` is more likely a name that the reply is right to hold.
    secrets: [...texts, ...texts.flatMap((text) => text.split(/[ ;=]/))].filter((text) => text.length >= 8),
  };
}
