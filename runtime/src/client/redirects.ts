import type { ClientMiddleware } from "./client.js";
import type { ClientOperation, Draft } from "./operation.js";

/** Fetch Standard §4.5. */
const MOST_REDIRECTS = 20;

export const declaresRedirect = ({ replies }: Pick<ClientOperation, "replies">): boolean =>
  Object.keys(replies).some((status) => /30[12378]|3XX/.test(status));

/**
 * `fetch` follows a redirect that the operation declares. This gives it as a reply, except in a browser, which shows no
 * redirect to a script.
 */
export function returnRedirects(draft: Draft): ClientMiddleware {
  return (first, next, operation) =>
    isBrowser() ? next(first) : follow(first, next, operation as ClientOperation, draft, []);
}

/**
 * `fetch` also takes an API key along to another origin. This leaves the key behind, and in a browser does not follow.
 * A request without a key, of an operation that declares no redirect, is left to `fetch`.
 */
export function followRedirects(draft: Draft): ClientMiddleware {
  return (first, next, called) => {
    const operation = called as ClientOperation;
    const { security = [] } = operation;
    const keys = security.flatMap((schemes) => Object.values(schemes).flatMap(({ header }) => header ?? []));
    const hasKey = keys.some((name) => name.toLowerCase() !== "authorization" && first.headers.has(name));
    const isOurs = hasKey || (declaresRedirect(operation) && !isBrowser());
    return isOurs ? follow(first, next, operation, draft, keys) : next(first);
  };
}

/** `keys` are the headers of API keys. */
async function follow(
  first: Request,
  next: (request: Request) => Promise<Response>,
  { replies }: ClientOperation,
  draft: Draft,
  keys: readonly string[],
): Promise<Response> {
  if (first.redirect !== "follow") return next(first);

  // Every hop has the options, the headers and the body that middleware left.
  const hop: Record<string, unknown> = {};
  for (const key in first) hop[key] = first[key as keyof Request];
  const headers = new Headers(first.headers);
  let { url, method } = first;
  let { body } = draft;
  let isStream = "getReader" in Object(body);
  let copy = first !== draft.request && !isStream && first.body && first.clone();

  let response = await next(new Request(first, { ...hop, body: undefined, redirect: "manual" }));
  for (let count = 0; count < MOST_REDIRECTS; count++) {
    const { status } = response;
    const location = response.headers.get("location");
    if (!/30[12378]/.test(`${status}`) || !location || replies[status] || replies["3XX"]) break;
    const target = new URL(location, url);
    if ((status === 303 && method !== "HEAD") || (status < 303 && method === "POST")) {
      [method, body, copy, isStream] = ["GET", undefined, false, false];
      for (const name of ["type", "length", "encoding", "language", "location"]) headers.delete(`content-${name}`);
    }
    // A stream cannot be sent twice.
    if (isStream || !/^https?:$/.test(target.protocol)) break;
    if (target.origin !== new URL(url).origin) {
      for (const name of [...keys, "authorization", "proxy-authorization", "cookie"]) headers.delete(name);
    }
    url = target.href;
    await response.body?.cancel();
    if (copy !== false) [body, copy] = [await copy?.arrayBuffer(), false];
    response = await next(new Request(url, { ...hop, method, headers, body, redirect: "manual" } as RequestInit));
  }
  return response;
}

/** Only a browser keeps a script from setting this header. */
function isBrowser(): boolean {
  return !new Request("http://a", { headers: { cookie: "a" } }).headers.has("cookie");
}
