/** Each security requirement that a client could meet must still let it in. A scheme is known by what is sent, and not by its name. */
import type { SecurityRequirement, SecurityScheme } from "../../load/document.js";
import type { Finding, Version, Versions } from "../finding.js";
import { type Call, credentialsFor } from "../proofs/call.js";
import { listed, quoted } from "../schemas/wording.js";
import { schemeFindings } from "../unread/schemes.js";
import { inNew, inOld, type OperationPair } from "./operation-pair.js";

interface NeededCredential {
  /** What is sent, in words. */
  credential: string;
  /** Where a bearer token comes from, which the wire does not show. */
  issuer: string;
  scopes: readonly string[];
  scheme: SecurityScheme | undefined;
}

interface Alternative {
  requirement: SecurityRequirement;
  demands: NeededCredential[];
}

function alternativesOf(security: readonly SecurityRequirement[], { description }: Version): Alternative[] {
  return (security.length > 0 ? security : [{}]).map((requirement) => ({
    requirement,
    demands: Object.entries(requirement).map(([name, scopes]) => {
      const scheme = Object.hasOwn(description.securitySchemes, name) ? description.securitySchemes[name] : undefined;
      const demand = (credential: string): NeededCredential => ({
        credential,
        issuer: scheme?.type ?? "",
        scopes,
        scheme,
      });
      if (!scheme) return demand(`the scheme ${quoted(name)}`);
      if (scheme.type === "mutualTLS") return demand("a client certificate");
      if (scheme.type === "apiKey")
        return demand(
          `a key in the ${scheme.in} ${quoted(scheme.in === "header" ? scheme.name.toLowerCase() : scheme.name)}`,
        );
      return demand(
        scheme.type === "http" && scheme.scheme !== "bearer" ? `${scheme.scheme} credentials` : "a bearer token",
      );
    }),
  }));
}

type Test = (had: NeededCredential, needed: NeededCredential) => boolean;
const isSent: Test = (had, needed) => had.credential === needed.credential;
const isGranted: Test = (had, needed) =>
  isSent(had, needed) && needed.scopes.every((scope) => had.scopes.includes(scope));
const isAlike: Test = (had, needed) => isGranted(had, needed) && had.issuer === needed.issuer;

/** Those of `ways` with which none of `others` can be met. */
function closed(ways: readonly Alternative[], others: readonly Alternative[], test: Test): Alternative[] {
  return ways.filter(
    ({ demands }) => !others.some((other) => other.demands.every((needed) => demands.some((had) => test(had, needed)))),
  );
}

function wordsFor(ways: readonly Alternative[]): string {
  const words = ({ credential, issuer, scopes }: NeededCredential): string =>
    credential +
    (issuer === "oauth2" || issuer === "openIdConnect" ? ` (${issuer})` : "") +
    (scopes.length > 0 ? ` with ${listed(scopes.toSorted().map(quoted))}` : "");
  return ways.map(({ demands }) => demands.map(words).join(" and ") || "no credentials").join(", or ");
}

/** Each old scheme is compared with the closest of the new ones that take the same credential. */
function issuerFindings(before: readonly Alternative[], after: readonly Alternative[], versions: Versions): Finding[] {
  const needed = after.flatMap(({ demands }) => demands);
  const doubts = (findings: readonly Finding[]): number => findings.filter(({ level }) => level !== "safe").length;
  return before
    .flatMap(({ demands }) => demands)
    .flatMap((had) => {
      const candidates = needed
        .filter((one) => had.scheme && isSent(had, one) && had.issuer === one.issuer)
        .map(({ scheme }) => schemeFindings(versions)(had.scheme!)(scheme!));
      return candidates.sort((a, b) => doubts(a) - doubts(b) || a.length - b.length)[0] ?? [];
    });
}

export function* securityFindings({ operations, versions, calls }: OperationPair): Iterable<Finding> {
  const [before, after] = [
    alternativesOf(operations.old.security, versions.old),
    alternativesOf(operations.new.security, versions.new),
  ];
  yield* issuerFindings(before, after, versions);
  if (closed(before, after, isAlike).length + closed(after, before, isAlike).length === 0) return;
  const about = {
    code: "security-changed",
    statement: `A request now needs ${wordsFor(after)}; it needed ${wordsFor(before)}.`,
    // A requirement of the whole description is one object for all its operations.
    position: operations.new.security[0] ? inNew(operations.new.security[0]) : inOld(operations.old.security[0]!),
  };
  if (!calls)
    return yield { ...about, level: "unsure", consequence: "A client may check the credentials of what it is sent." };

  const refused = closed(before, after, isSent);
  if (refused.length > 0) {
    const credentials = refused.map(({ requirement }) => credentialsFor(requirement, versions.old));
    const some = (): Call[] =>
      [...calls.usual()].flatMap((call) => credentials.map((one) => ({ ...call, credentials: one })));
    yield { ...about, level: "breaking", calls: some };
  } else if (closed(before, after, isGranted).length > 0) {
    yield { ...about, level: "breaking", consequence: "A token that has only the old scopes is refused." };
  } else if (closed(before, after, isAlike).length > 0) {
    yield { ...about, level: "unsure", consequence: "The tokens that clients have may no longer be valid." };
  } else {
    yield { ...about, level: "safe" };
  }
}
