import type { ClientOperation, Draft, Send } from "./operation.js";
import { requestOf } from "./write-request.js";

/** Fetch Standard §4.5. */
const MOST_REDIRECTS = 20;

/**
 * `fetch` follows a redirect that the operation declares, and takes an API key along to another origin. This gives the
 * first as a reply, and leaves the key behind. A browser shows no redirect to a script, so there a request without a key
 * is left to `fetch`, and one with a key is not followed.
 */
export function followRedirects(send: Send, draft: Draft, { replies, security = [] }: ClientOperation): Send {
  const keys = security.flatMap((schemes) => Object.values(schemes).flatMap(({ header }) => header ?? []));
  return async (first) => {
    const hasKey = keys.some((name) => name.toLowerCase() !== "authorization" && first.headers.has(name));
    if (first.redirect !== "follow" || (isBrowser() && !hasKey)) return send(first);

    const { url, method, headers, signal } = first;
    const hop = { ...draft, url, method, headers: new Headers(headers) };
    let response = await send(new Request(first, { redirect: "manual" }));
    for (let count = 0; count < MOST_REDIRECTS; count++) {
      const { status } = response;
      const location = response.headers.get("location");
      if (!/30[12378]/.test(`${status}`) || !location || replies[status] || replies["3XX"]) break;
      const next = new URL(location, hop.url);
      if ((status === 303 && hop.method !== "HEAD") || (status < 303 && hop.method === "POST")) {
        Object.assign(hop, { method: "GET", body: undefined }).headers.delete("content-type");
      }
      // A stream cannot be sent twice.
      if (hop.body instanceof ReadableStream || !/^https?:$/.test(next.protocol)) break;
      if (next.origin !== new URL(hop.url).origin) {
        for (const name of [...keys, "authorization", "proxy-authorization", "cookie"]) hop.headers.delete(name);
      }
      hop.url = next.href;
      await response.body?.cancel();
      response = await send(requestOf(hop, hop, { signal, redirect: "manual" }));
    }
    return response;
  };
}

/** Only a browser keeps a script from setting this header. */
function isBrowser(): boolean {
  return !new Request("http://a", { headers: { cookie: "a" } }).headers.has("cookie");
}
