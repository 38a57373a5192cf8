/** A request to an operation of the old description: first as values, and then as it is sent. */
import { FORM_TYPE } from "#runtime/http/media-type";
import type { Operation as WireOperation } from "#runtime/wire/operation";
import { writeParameters } from "#runtime/wire/parameters/write/write-parameters";
import { writeTarget } from "#runtime/wire/parameters/write/write-target";
import type { Content, Description, Json, Operation, Parameter, SecurityRequirement } from "../../load/document.js";
import type { RequestProof } from "../change.js";
import type { Version } from "../finding.js";
import { writeContent } from "./content.js";

export interface Call {
  /** Its path as the old description writes it. */
  path: string;
  operation: Operation;
  values: ReadonlyMap<Parameter, Json>;
  body: { content: Content; value: Json } | undefined;
  credentials: readonly Credential[];
  /** If the new version refuses this one too, the refusal has another cause, and proves nothing. */
  control?: Call;
}

export interface Credential {
  in: "header" | "query" | "cookie";
  name: string;
  text: string;
}

/** A requirement without the schemes that the description does not declare, and that no request can meet. */
export function declaredOf(requirement: SecurityRequirement, { securitySchemes }: Description): SecurityRequirement {
  return Object.fromEntries(Object.entries(requirement).filter(([name]) => Object.hasOwn(securitySchemes, name)));
}

/** Whether the credentials of a call are all that the old version asks for. */
export function isComplete({ operation }: Call, { description }: Version): boolean {
  return operation.security.flatMap(Object.keys).every((name) => Object.hasOwn(description.securitySchemes, name));
}

/** Stand-ins, to be replaced by whoever sends the request to a real server. */
export function credentialsFor(requirement: SecurityRequirement, { description }: Version): Credential[] {
  return Object.keys(declaredOf(requirement, description)).flatMap((name): Credential[] => {
    const scheme = description.securitySchemes[name]!;
    if (scheme.type === "mutualTLS") return [];
    if (scheme.type === "apiKey") return [{ in: scheme.in, name: scheme.name, text: "KEY" }];
    const word = scheme.type === "http" ? scheme.scheme : "bearer";
    const secret = word === "basic" ? btoa("user:password") : "TOKEN";
    return [{ in: "header", name: "authorization", text: `${word.charAt(0).toUpperCase()}${word.slice(1)} ${secret}` }];
  });
}

/** The text of each parameter of one place, by name. */
export function parameterTexts(
  values: Iterable<readonly [Parameter, Json]>,
  place: Parameter["in"],
): [string, string][] {
  const { operation, given } = forWriters("", [...values]);
  return writeParameters(operation, place, given(place));
}

function forWriters(
  path: string,
  values: readonly (readonly [Parameter, Json])[],
): { operation: WireOperation; given(place: string): Record<string, Json> } {
  const parameters = values.map(([one]) => ({ ...one, name: one.in === "header" ? one.name.toLowerCase() : one.name }));
  // The writers leave null out, while the server reads it from its name.
  const written = ([{ mediaType }, value]: readonly [Parameter, Json]): Json =>
    value !== null ? value : mediaType === undefined ? "null" : mediaType === FORM_TYPE ? "" : null;
  return {
    operation: { id: path, method: "", path, handler: "", parameters, replies: {} },
    given: (place) =>
      Object.fromEntries(
        values.filter(([one]) => one.in.startsWith(place)).map((entry) => [entry[0].name, written(entry)]),
      ),
  };
}

/** Throws a TypeError or a URIError for values that no request can carry. */
export async function writeCall(call: Call, old: Version): Promise<RequestProof> {
  const { operation, given } = forWriters(call.path, [...call.values]);
  const withCredentials = (place: string): Record<string, Json> => ({
    ...given(place),
    ...Object.fromEntries(call.credentials.filter((one) => one.in === place).map(({ name, text }) => [name, text])),
  });
  const target = writeTarget(operation, old.description.basePath, {
    params: given("path"),
    query: withCredentials("query"),
  });
  const headers = new Headers(writeParameters(operation, "header", withCredentials("header")));
  const cookies = writeParameters(operation, "cookie", withCredentials("cookie")).map(([, text]) => text);
  if (cookies.length > 0) headers.set("cookie", cookies.join("; "));
  const content = call.body && (await writeContent(call.body.content, call.body.value, old.context));
  if (content) headers.set("content-type", content.type);
  // Whoever sends it sets these.
  for (const name of ["host", "content-length", "transfer-encoding"]) headers.delete(name);

  const { pathname, search } = new URL(`http://localhost${target}`);
  const request = { method: call.operation.method, target: pathname + search, headers: Object.fromEntries(headers) };
  return content ? { ...request, body: content.text } : request;
}
