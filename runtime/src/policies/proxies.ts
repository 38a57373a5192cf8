import type { Incoming } from "../incoming.js";

/** How many proxies stand before the server, or a test of whether an address is one of them. */
export type TrustProxies = number | ((address: string) => boolean);

function isTrusted(trust: TrustProxies | undefined, address: string | undefined, hop: number): boolean {
  return typeof trust === "function" ? address !== undefined && trust(address) : hop < (trust ?? 0);
}

function forwarded(incoming: Incoming, name: string): string[] {
  const items = incoming.header(`x-forwarded-${name}`)?.split(",") ?? [];
  return items.map((item) => item.trim()).filter(Boolean);
}

/** Some proxies add the port, and a socket that takes both families gives IPv4 addresses in IPv6 form. */
function bare(address: string | undefined): string | undefined {
  return address?.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2").replace(/^::ffff:(?=\d+\.)/i, "");
}

/** Reads X-Forwarded-For from the right, as each proxy appends its peer and the client writes what it likes. */
export function clientAddress(incoming: Incoming, trust: TrustProxies | undefined): string | undefined {
  const chain = trust ? forwarded(incoming, "for") : [];
  let address = bare(incoming.address());
  for (let hop = 0; chain.length > 0 && isTrusted(trust, address, hop); hop++) address = bare(chain.pop());
  return address;
}

export function clientUrl(incoming: Incoming, trust: TrustProxies | undefined): URL {
  let origin = incoming.origin();
  if (isTrusted(trust, bare(incoming.address()), 0)) {
    const [ownScheme, ownHost] = origin.split("://");
    const scheme = forwarded(incoming, "proto").at(-1)?.toLowerCase() ?? ownScheme;
    const claimed = `${scheme}://${forwarded(incoming, "host").at(-1) ?? ownHost}`;
    if (/^https?:\/\/[\w.:[\]-]+$/.test(claimed) && URL.canParse(claimed)) origin = claimed;
  }
  // Joined as text, since a target that starts with two slashes would otherwise name another host.
  return new URL(origin + incoming.mountPath + incoming.target);
}
