import { type Agent, request } from "node:http";
import { type ClientHttp2Session, constants } from "node:http2";
import type { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { type Outcome, type Plan, planHeaders } from "./reply-mix.js";

/** A server on loopback, by its port for HTTP/1.1, or by an open session for HTTP/2. */
export type Way = { port: number; agent?: Agent } | { session: ClientHttp2Session };

/** Sends a plan over a real socket, and leaves where it says so. */
export function sendPlan(way: Way, plan: Plan, extraHeaders: Record<string, string> = {}): Promise<Outcome> {
  const { method, leaves } = plan;
  const headers = { ...planHeaders(plan), ...extraHeaders };
  const body = method === "POST" ? "unread".repeat(5000) : undefined;
  return new Promise((resolve) => {
    let status: number | undefined;
    const cut = (): void => resolve({ status, text: undefined });
    let leave: () => void;
    const read = (content: Readable, isPacked: boolean, isWhole: () => boolean): void => {
      const chunks: Buffer[] = [];
      content.on("data", (chunk) => (leaves === "never" ? chunks.push(chunk) : leave())).on("error", cut);
      content.on("close", () => {
        if (leaves !== "never" || !isWhole()) return cut();
        const bytes = Buffer.concat(chunks);
        resolve({ status, text: (isPacked && bytes.length > 0 ? gunzipSync(bytes) : bytes).toString() });
      });
    };

    if ("session" in way) {
      const stream = way.session.request({ ":method": method, ":path": "/mix", ...headers });
      leave = () => stream.close(constants.NGHTTP2_CANCEL);
      stream.on("error", cut).on("close", () => status ?? cut());
      stream.on("response", (head) => {
        status = head[":status"];
        read(stream, "content-encoding" in head, () => !stream.rstCode);
      });
      stream.end(body);
    } else {
      const sent = request({ host: "127.0.0.1", ...way, path: "/mix", method, headers }, (response) => {
        status = response.statusCode;
        read(response, "content-encoding" in response.headers, () => response.complete);
      });
      leave = () => void sent.destroy();
      sent.on("error", cut).end(body);
    }
    if (leaves === "before the reply") setTimeout(leave, 2);
  });
}
