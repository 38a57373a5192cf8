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
};

/** Gives `{ status, text }`, or `{ error }` where no whole answer came. */
export function send(port, agent, { method, path, headers, parts = [], pauseMs, leaveAfterMs }) {
  return new Promise((resolve) => {
    const awaited = { "x-awaited": leaveAfterMs ? 0 : 1 };
    const signal = AbortSignal.timeout(leaveAfterMs ?? 20_000);
    const options = { host: "127.0.0.1", port, agent, method, path, headers: { ...headers, ...awaited }, signal };
    const fail = (error) => resolve({ error: error.code ?? error.message });
    const request = httpRequest(options, (response) => {
      let text = "";
      response.on("data", (chunk) => (text = (text + chunk).slice(-1000))).on("error", fail);
      response.on("end", () => resolve({ status: response.statusCode, text }));
    }).on("error", fail);

    void (async () => {
      for (const part of parts.slice(0, -1)) {
        request.write(part);
        if (pauseMs) await sleep(pauseMs);
      }
      request.end(parts.at(-1));
    })();
  });
}
