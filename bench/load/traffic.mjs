// The kinds of request in the mix. `status` is the only right answer; a kind without one walks away.
import { request as httpRequest } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const JSON_HEADERS = { "content-type": "application/json", authorization: "Bearer good" };
const BINARY = { method: "PUT", path: "/files", headers: { "content-type": "application/octet-stream" } };
const work = (body, headers) => ({
  method: "POST",
  path: "/work",
  headers: { ...JSON_HEADERS, ...headers },
  parts: [body],
});
const job = (fields, headers) => work(JSON.stringify(fields), headers);
const filler = (bytes) => "x".repeat(bytes);
const range = (text, more) => ({ method: "GET", path: "/files", headers: { range: `bytes=${text}`, ...more } });
const toDisk = (pieces) => ({
  method: "POST",
  path: "/files",
  headers: { "content-type": "multipart/form-data; boundary=b" },
  parts: ['--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n', ...pieces, "\r\n--b--\r\n"],
});

/** The file that is downloaded. */
export const DOWNLOAD = Array.from({ length: 30_000 }, (_, index) => index).join();

/** Each is [weight, function of the request's number]. */
export const KINDS = {
  valid: [40, (id) => ({ ...job({ id }), status: 200, text: String(id) })],
  "slow handler": [4, (id) => ({ ...job({ id, waitMs: 100 }), status: 200, text: String(id) })],
  invalid: [8, () => ({ ...job({ id: "seven" }), status: 400 })],
  malformed: [3, () => ({ ...work('{"id":'), status: 400 })],
  "refused, body unread": [
    3,
    (id) => ({ ...job({ id, pad: filler(30_000) }, { authorization: "Bearer bad" }), status: 401 }),
  ],
  "unknown path": [3, () => ({ method: "GET", path: "/nothing", status: 404 })],
  "wrong type": [2, () => ({ ...work("id=1", { "content-type": "text/plain" }), status: 415 })],
  oversized: [2, (id) => ({ ...job({ id, pad: filler(300_000) }), status: 413 })],
  "oversized, in chunks": [1, () => ({ ...BINARY, parts: Array(6).fill(filler(60_000)), status: 413 })],
  "slow upload": [2, () => ({ ...BINARY, parts: Array(5).fill(filler(1000)), pauseMs: 30, status: 200, text: "5000" })],
  "handler throws": [3, (id) => ({ ...job({ id, fail: "throw" }), status: 500 })],
  "handler rejects": [3, (id) => ({ ...job({ id, fail: "reject" }), status: 500 })],
  "handler refuses": [2, (id) => ({ ...job({ id, fail: "conflict" }), status: 409 })],
  "left while waiting": [2, (id) => ({ ...job({ id, waitMs: 50 }), leaveAfterMs: 10 })],
  "left while sending": [2, () => ({ ...BINARY, parts: Array(5).fill(filler(1000)), pauseMs: 10, leaveAfterMs: 15 })],
  "dropped stream": [2, () => ({ method: "GET", path: "/ticks", leaveAfterMs: 30 })],
  range: [
    3,
    (id, from = id % 100_000) => ({
      ...range(`${from}-${from + 499}`),
      status: 206,
      text: DOWNLOAD.slice(from, from + 500),
    }),
  ],
  "range past the end": [1, () => ({ ...range("999999-"), status: 416 })],
  "range of an old file": [
    1,
    () => ({ ...range("0-9", { "if-range": '"0"' }), status: 200, text: DOWNLOAD.slice(-1000) }),
  ],
  "dropped download": [1, () => ({ ...range("10-"), leaveAfterMs: 3 })],
  "upload to disk": [2, () => ({ ...toDisk(Array(3).fill(filler(50_000))), status: 200, text: "150000" })],
  "oversized upload to disk": [1, () => ({ ...toDisk(Array(6).fill(filler(50_000))), status: 413 })],
  "left while uploading to disk": [
    1,
    () => ({ ...toDisk(Array(5).fill(filler(20_000))), pauseMs: 10, leaveAfterMs: 25 }),
  ],
};

/** Gives `{ status, text }`, or `{ error }` where no whole answer came. `way` is a port and agent, or an HTTP/2 session. */
export function send(way, { method, path, headers: own, parts = [], pauseMs, leaveAfterMs }) {
  return new Promise((resolve) => {
    const headers = { ...own, "x-awaited": leaveAfterMs ? 0 : 1 };
    const signal = AbortSignal.timeout(leaveAfterMs ?? 20_000);
    const fail = (error) => resolve({ error: error.code ?? error.message });
    const read = (content, status) => {
      let text = "";
      content.on("data", (chunk) => (text = (text + chunk).slice(-1000))).on("error", fail);
      content.on("end", () => resolve(content.rstCode ? { error: "reset" } : { status, text }));
    };
    const request = way.session
      ? way.session.request({ ":method": method, ":path": path, ...headers }, { signal })
      : httpRequest({ host: "127.0.0.1", ...way, method, path, headers, signal });
    request.on("error", fail).on("close", () => setImmediate(resolve, { error: "closed" }));
    request.on("response", (head) => (way.session ? read(request, head[":status"]) : read(head, head.statusCode)));

    void (async () => {
      for (const part of parts.slice(0, -1)) {
        request.write(part);
        if (pauseMs) await sleep(pauseMs);
      }
      request.end(parts.at(-1));
    })();
  });
}
