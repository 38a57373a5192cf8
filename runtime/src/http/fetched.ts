import { isDecompressedByFetch, isWorker } from "./platform.js";
import type { RenderedReply } from "./reply.js";

/** These describe one connection, and are not passed on to another (RFC 9110 §7.6.1, RFC 9113 §8.2.2). */
export const HOP_BY_HOP = /^(connection|keep-alive|proxy-connection|te|trailer|upgrade|http2-settings)$/;

/** Takes from the headers of a `Response` what `fetch` has made untrue. */
export function dropStaleHeaders({ url }: Response, headers: RenderedReply["headers"]): void {
  const coding = headers["content-encoding"];
  // A worker's copy of a fetched Response has no URL. Brotli has no signature by which the host could tell.
  if (coding && (url ? isDecompressedByFetch(String(coding)) : coding === "br" && isWorker())) {
    delete headers["content-encoding"];
    delete headers["content-length"];
  }
  if (!url) return;
  const named = String(headers["connection"])
    .toLowerCase()
    .split(/\s*,\s*/);
  for (const name in headers) if (HOP_BY_HOP.test(name) || named.includes(name)) delete headers[name];
}
