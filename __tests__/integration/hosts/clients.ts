import { spawn } from "node:child_process";
import { once } from "node:events";
import { type IncomingHttpHeaders, request as httpRequest } from "node:http";
import { connect, constants } from "node:http2";
import type { Readable, Writable } from "node:stream";

export type Protocol = "HTTP/1.1" | "HTTP/2";

export interface RawReply {
  status: number;
  headers: IncomingHttpHeaders;
  /** As it was sent, and so still packed. */
  body: Buffer;
  /** False if the protocol told the client that the reply broke off, or none came. */
  isWhole: boolean;
}

export interface Call {
  readonly content: Writable;
  readonly reply: Promise<RawReply>;
  received(): Buffer;
  /** Gives up as a browser does: closes the connection, or resets the stream. */
  cancel(): void;
}

/** Starts a request on a loopback connection of its own. Content has no length unless the headers state one. */
export function begin(
  protocol: Protocol,
  url: string,
  method = "GET",
  headers: Record<string, string | string[]> = {},
): Call {
  const pieces: Buffer[] = [];
  const leaving = new AbortController();
  const head = { status: 0, headers: {} as IncomingHttpHeaders };
  let settle: (isWhole: boolean) => void;
  const reply = new Promise<RawReply>((resolve) => {
    settle = (isWhole) => resolve({ ...head, body: Buffer.concat(pieces), isWhole });
  });
  const read = (body: Readable): Readable => body.on("data", (piece) => pieces.push(piece)).on("error", () => {});
  const call = { reply, received: () => Buffer.concat(pieces), cancel: () => leaving.abort() };

  if (protocol === "HTTP/1.1") {
    const content = httpRequest(url, { method, headers, agent: false, signal: leaving.signal }, (response) => {
      Object.assign(head, { status: response.statusCode, headers: response.headers });
      read(response).on("close", () => settle(response.complete));
    });
    return { ...call, content: content.on("error", () => head.status || settle(false)) };
  }
  const { origin } = new URL(url);
  const session = connect(origin, { rejectUnauthorized: false }).on("error", () => {});
  const fields = { ":method": method, ":path": url.slice(origin.length), ...headers };
  const content = session.request(fields, { signal: leaving.signal });
  content.on("response", ({ ":status": status, ...rest }) => Object.assign(head, { status, headers: rest }));
  read(content).on("close", () => {
    settle(head.status > 0 && content.rstCode === constants.NGHTTP2_NO_ERROR);
    session.close();
  });
  return { ...call, content };
}

/** `fetch`, which in Node speaks no HTTP/2 without TLS. It follows no redirect. */
export async function fetchOver(protocol: Protocol, url: string, init: RequestInit = {}): Promise<Response> {
  if (protocol === "HTTP/1.1") return fetch(url, { redirect: "manual", ...init });
  const request = new Request(url, init);
  const bytes = Buffer.from(await request.arrayBuffer());
  const length = bytes.length > 0 && !init.duplex && { "content-length": `${bytes.length}` };
  const { content, reply } = begin(protocol, url, request.method, {
    ...Object.fromEntries(request.headers),
    ...length,
  });
  if (!content.writableEnded) content.end(bytes);
  const { status, headers, body, isWhole } = await reply;
  if (!isWhole) throw new Error(`The reply to ${url} broke off.`);
  const lines = Object.entries(headers).flatMap(([name, value = []]) => [value].flat().map((line) => [name, line]));
  return new Response(body.length > 0 ? body : null, { status, headers: lines });
}

/** curl's exit code when the connection is reset. */
export const RESET = 56;

/** Gives curl's exit code. Node's own sockets take a reset that arrives together with data for an orderly end. */
export async function overHttp10(url: string): Promise<unknown> {
  const curl = spawn("curl", ["--http1.0", "--no-alpn", "--insecure", "--fail", "--noproxy", "*", url], {
    stdio: "ignore",
  });
  return (await once(curl, "exit"))[0];
}
