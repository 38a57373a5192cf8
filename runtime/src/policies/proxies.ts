import type { Proxies } from "../exchange/settings.js";
import { notPromise } from "../http/awaitable.js";
import type { Incoming } from "../http/incoming.js";

/**
 * Believes the X-Forwarded headers of the proxies before the server. Takes how many there are, or a test of whether
 * an address is one of them.
 *
 * @example proxies: trustProxies(1)
 */
export function trustProxies(trusted: number | ((address: string) => boolean)): Proxies {
  if (typeof trusted !== "function" && !(Number.isInteger(trusted) && trusted >= 0)) {
    throw new TypeError("trustProxies takes the number of proxies, or a function that tests an address.");
  }
  const isTrusted = (address: string | undefined, hop: number): boolean =>
    typeof trusted === "function"
      ? address !== undefined && notPromise(trusted(address), "A test of a proxy")
      : hop < trusted;

  return {
    // From the right, as each proxy appends its peer and the client writes what it likes.
    address(incoming) {
      const chain = forwarded(incoming, "for");
      let address = bare(incoming.address());
      for (let hop = 0; chain.length > 0 && isTrusted(address, hop); hop++) address = bare(chain.pop());
      return address;
    },
    origin(incoming) {
      if (!isTrusted(bare(incoming.address()), 0)) return undefined;
      const [ownScheme, ownHost] = incoming.origin().split("://");
      const scheme = forwarded(incoming, "proto").at(-1)?.toLowerCase() ?? ownScheme;
      const claimed = `${scheme}://${forwarded(incoming, "host").at(-1) ?? ownHost}`;
      return /^https?:\/\/[\w.:[\]-]+$/.test(claimed) && URL.canParse(claimed) ? claimed : undefined;
    },
  };
}

function forwarded(incoming: Incoming, name: string): string[] {
  const items = incoming.header(`x-forwarded-${name}`)?.split(",") ?? [];
  return items.map((item) => item.trim()).filter(Boolean);
}

/** Without the port that some proxies add, and an IPv4 address in its own form. */
function bare(address: string | undefined): string | undefined {
  return address?.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2").replace(/^::ffff:(?=\d+\.)/i, "");
}
