import type { Client } from "./client.js";

/**
 * The base URL of an operation that has `servers` of its own. They belong with the description's first server, `main`.
 * A client of any other deployment keeps to its `baseUrl`, as its credentials are not meant for them.
 */
export function ownServer(url: string, main?: string): (client: Client) => string {
  return ({ baseUrl, servers = {} }) => {
    const chosen = Object.hasOwn(servers, url) ? servers[url] : baseUrl === main ? url : undefined;
    if (chosen === undefined) return baseUrl;
    const base = String(chosen);
    return (base.startsWith("/") ? baseUrl.replace(/^(.*?\/\/[^/]*)?.*/, "$1") + base : base).replace(/\/+$/, "");
  };
}
