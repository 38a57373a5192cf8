import { type Code, code, list } from "../../code/code.js";
import { literal, valueKey } from "../../code/escape.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { Description, SecurityRequirement, SecurityScheme } from "../../load/document.js";

/** A client certificate is the matter of whatever `fetch` is given. */
export const isSent = (scheme: SecurityScheme): boolean => scheme.type !== "mutualTLS";

export function credentialType(scheme: SecurityScheme): Code {
  return scheme.type === "http" && scheme.scheme === "basic"
    ? code`{ username: string; password: string }`
    : code`string`;
}

export type Requirement = [name: string, scheme: SecurityScheme][];

/** The requirements that a client can send something for, each once. */
export function requirementsOf(
  security: readonly SecurityRequirement[],
  { securitySchemes }: Description,
): Requirement[] {
  const requirements = security.map((requirement) =>
    Object.entries(securitySchemes).filter(([name, scheme]) => Object.hasOwn(requirement, name) && isSent(scheme)),
  );
  const byNames = new Map(requirements.map((each) => [JSON.stringify(each.map(([name]) => name)), each]));
  return [...byNames.values()].filter(({ length }) => length > 0);
}

export function requirementData(requirement: Requirement, scope: ModuleScope): Code {
  return list(
    "{}",
    requirement.map(([name, scheme]) => code`${valueKey(name)}: ${writerOf(scheme, scope)}`),
  );
}

function writerOf(scheme: SecurityScheme, scope: ModuleScope): Code {
  if (scheme.type === "apiKey") return code`${scope.runtime("apiKey")}(${literal(scheme.in)}, ${literal(scheme.name)})`;
  const name = scheme.type === "http" ? scheme.scheme : "bearer";
  if (name === "bearer" || name === "basic") return scope.runtime(name);
  return code`${scope.runtime("httpScheme")}(${literal(name.charAt(0).toUpperCase() + name.slice(1))})`;
}
