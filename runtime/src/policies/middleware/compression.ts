import { essence } from "../../http/media-type.js";
import type { Incoming } from "../../http/incoming.js";
import type { RenderedReply } from "../../http/reply.js";
import { exchangeOf } from "../../exchange/exchange.js";
import { type Coding, CODINGS, compress, compressStream } from "../../wire/replies/compress.js";
import { isStream, toBytes } from "../../wire/replies/streams.js";
import type { Middleware } from "../../exchange/policies.js";

export interface CompressionOptions {
  /** What may be used, the preferred one first. By default `["br", "gzip"]`. */
  encodings?: readonly Coding[] | undefined;
  /** Content that is known to be shorter is sent as it is. By default 1024. */
  minBytes?: number | undefined;
  /** Which media types to compress, given in lower case and without parameters. By default text, JSON, XML and YAML. */
  mediaTypes?: RegExp | readonly string[] | undefined;
}

const TEXTUAL = /^text\/|[/+](json|xml|yaml)$|\/(jsonl|x-ndjson|json-seq|x-yaml|javascript|wasm)$/;
/** The end of the entity tag of compressed content, such as `"v1~gzip"`. */
const TAG_SUFFIX = /~(br|gzip)"/g;
/** These describe the bytes as they were. */
const OUTDATED = ["content-length", "content-digest", "repr-digest", "digest", "content-md5"];

/**
 * Compresses replies with Brotli or gzip, for clients that accept it. Each item of a stream still goes out when it is
 * ready. Put it before middleware that reads the body.
 *
 * @example createApp({ views, middleware: [compression()] });
 */
export function compression<Types = unknown>(options: CompressionOptions = {}): Middleware<Types> {
  const { encodings = CODINGS, minBytes = 1024, mediaTypes = TEXTUAL } = options;
  const unknown = encodings.find((coding) => !CODINGS.includes(coding));
  if (unknown !== undefined) throw new TypeError(`compression knows the encodings br and gzip, not "${unknown}".`);
  if (!(minBytes >= 0)) throw new RangeError("compression needs a `minBytes` of 0 or more.");
  const isWanted = (type: string): boolean =>
    "includes" in mediaTypes ? mediaTypes.includes(type) : type.search(mediaTypes) >= 0;

  return async (request, next) => {
    const coding = chooseCoding(request.header("accept-encoding") ?? "", encodings);
    const knownTags = request.header("if-none-match");
    hideTagSuffixes(exchangeOf(request).incoming, coding);
    const reply = await next();
    const { headers, body } = reply;

    // RFC 9110 §15.4.5: a 304 has the Vary and ETag of the reply that the client holds.
    if (reply.status === 304) {
      reply.vary("Accept-Encoding");
      const tag = coding && tagFor(headers["etag"], coding);
      if (tag && knownTags?.includes(tag.replace(/^W\//, ""))) headers["etag"] = tag;
      return reply;
    }
    if (body === undefined || !mayChange(reply) || !isWanted(essence(String(headers["content-type"])))) return reply;
    reply.vary("Accept-Encoding");
    if (!coding) return reply;

    const content = isStream(body) ? body : toBytes(body);
    if ((isStream(content) ? Number(headers["content-length"]) : content.length) < minBytes) return reply;
    reply.body = isStream(content) ? compressStream(content, coding) : await compress(content, coding);
    headers["content-encoding"] = coding;
    for (const name of OUTDATED) delete headers[name];
    const tag = tagFor(headers["etag"], coding);
    if (tag) headers["etag"] = tag;
    return reply;
  };
}

/** A range counts bytes as they are sent, so content that a client may resume is left alone. */
function mayChange({ status, headers }: RenderedReply): boolean {
  if (status === 206 || headers["content-encoding"] || (headers["accept-ranges"] ?? "none") !== "none") return false;
  return !/\bno-transform\b/i.test(String(headers["cache-control"]));
}

/** RFC 9110 §12.5.3. Undefined is no coding, which is also the answer to a client that refuses all. */
function chooseCoding(header: string, offered: readonly Coding[]): Coding | undefined {
  const qualities = new Map<string, number>();
  for (const element of header.toLowerCase().split(",")) {
    const [name = "", weight = "q=1"] = element.split(";").map((part) => part.trim());
    qualities.set(name === "x-gzip" ? "gzip" : name, Number(weight.slice(2)) || 0);
  }
  const qualityOf = (name: string): number => qualities.get(name) ?? qualities.get("*") ?? 0;
  const [best] = [...offered].sort((a, b) => qualityOf(b) - qualityOf(a));
  return best && qualityOf(best) > 0 && qualityOf(best) >= qualityOf("identity") ? best : undefined;
}

/** Other bytes need another tag (RFC 9110 §8.8.3.3). A weak one would do for caches, but could never meet If-Match. */
function tagFor(etag: string | string[] | undefined, coding: Coding): string | undefined {
  return typeof etag === "string" ? etag.replace(/"?$/, (quote) => `~${coding}${quote}`) : undefined;
}

/**
 * Lets the view compare conditions with its own tags. If-Range keeps its suffix, and so fails, as a range is never
 * compressed. So does the tag of a cached reply in a coding that this request will not get.
 */
function hideTagSuffixes(incoming: Incoming, coding: Coding | undefined): void {
  const header = incoming.header.bind(incoming);
  if (header("if-match") === undefined && header("if-none-match") === undefined) return;
  const isRead = ["GET", "HEAD", "QUERY"].includes(incoming.method);
  incoming.header = (name) => {
    if (name !== "if-match" && name !== "if-none-match") return header(name);
    const takesAny = name === "if-match" || !isRead;
    return header(name)?.replace(TAG_SUFFIX, (suffix, used) => (takesAny || used === coding ? '"' : suffix));
  };
}
