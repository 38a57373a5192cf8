import { Buffer } from "node:buffer";
import { type ServerResponse, STATUS_CODES, validateHeaderName, validateHeaderValue } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isPromise } from "../http/awaitable.js";
import { HOP_BY_HOP } from "../http/fetched.js";
import type { RenderedReply } from "../http/reply.js";
import { allowsContent, contentLength, isFraming, isStream, serverError } from "./framing.js";
import type { NodeIncoming } from "./node-incoming.js";
import { cut } from "./node-messages.js";
import { ReplyStream } from "./reply-stream.js";

/** Emitted on a response when the server will wait for it no longer. */
export const TIME_IS_UP: unique symbol = Symbol("time is up");

/** How long unwanted content is read and dropped: in all, between two pieces, and if it was never asked for. */
const LINGER = { total: 30_000, idle: 5000, unasked: 1000 };

/** The most bytes that are sent as text. See `asText`. */
const LONGEST_JOINED = 2048;

export type HeadWriter = (incoming: NodeIncoming, reply: RenderedReply, length: string | undefined) => void;

/** A flat list is the form that Node sends with the least work. */
export const writeOwnHead: HeadWriter = (incoming, reply, length) => {
  if (incoming.stream) return writeHeaderList(incoming, reply.status, Object.entries(reply.headers), length);
  const { status, headers } = reply;
  const lines: (string | string[])[] = [];
  for (const name in headers) if (!isFraming(name)) lines.push(name, headers[name]!);
  if (length !== undefined) lines.push("content-length", length);
  incoming.response.writeHead(status, STATUS_CODES[status] ?? "", lines);
};

export type HeaderList = [name: string, value: string | string[]][];

export function writeHeaderList(
  incoming: NodeIncoming,
  status: number,
  headers: HeaderList,
  length: string | undefined,
): void {
  const { response } = incoming;
  for (const [name, value] of sendable(incoming, headers)) response.setHeader(name, value);
  if (length !== undefined) response.setHeader("content-length", length);
  response.writeHead(status);
}

/** Throws for a header that is not valid, which Node's HTTP/2 would drop in silence or reset the stream for. */
export function sendable({ stream }: NodeIncoming, headers: HeaderList): HeaderList {
  for (const [name, value] of headers) {
    validateHeaderName(name);
    validateHeaderValue(name, String(value));
  }
  return headers.filter(([name]) => !isFraming(name) && !(stream && HOP_BY_HOP.test(name)));
}

export function respond(incoming: NodeIncoming, writeHead: HeadWriter): void {
  if (incoming.isUntraceable()) return void incoming.response.destroy();
  const reply = incoming.handle();
  if (isPromise(reply)) void reply.then((settled) => send(settled, incoming, writeHead));
  else send(reply, incoming, writeHead);
}

/** Never throws: a reply that Node refuses, say for a line break in a header, becomes a 500. */
export function send(reply: RenderedReply, incoming: NodeIncoming, writeHead: HeadWriter): void {
  try {
    write(reply, incoming, writeHead);
  } catch (error) {
    incoming.handler.report(error, incoming);
    if (isStream(reply.body)) void new ReplyStream(reply.body, incoming).stop();
    // Whoever sent them, such as a host's timeout, also ends the response.
    if (incoming.response.headersSent) return;
    for (const name of Object.keys(reply.headers ?? {})) incoming.response.removeHeader(name);
    const failure = serverError();
    // Node keeps part of the refused head's framing, such as that it allows no content.
    if (!(reply.status >= 200 && allowsContent(reply.status))) failure.body = undefined;
    failure.headers["connection"] = "close";
    write(failure, incoming, writeOwnHead);
  }
}

function write(reply: RenderedReply, incoming: NodeIncoming, writeHead: HeadWriter): void {
  const { method } = incoming;
  const { body } = reply;
  const sendsContent = method !== "HEAD" && allowsContent(reply.status);
  if (isStream(body)) {
    const length = contentLength(reply, method, undefined);
    // The stream may be made from the content, and it is too late to ask for that once the head is out.
    if (incoming.awaitsContinue && reply.status < 300) incoming.askForContent();
    writeHead(incoming, reply, length);
    const stream = new ReplyStream(body, incoming, length);
    if (sendsContent) return void pump(stream, incoming, reply);
    incoming.leave();
    void stream.stop();
    return finish(incoming, undefined);
  }
  const size = typeof body === "string" ? Buffer.byteLength(body) : body?.byteLength;
  writeHead(incoming, reply, contentLength(reply, method, size));
  if (!sendsContent) return finish(incoming, undefined);
  // Node writes the head in a text body's encoding, and only Latin-1 is right for it. ASCII is the same in both.
  finish(incoming, typeof body === "string" && size !== body.length ? Buffer.from(body) : body);
}

/** Text must be ASCII. */
function finish(incoming: NodeIncoming, content: string | Uint8Array | undefined): void {
  const { response } = incoming;
  incoming.replied = true;
  if (incoming.stream) return endStream(incoming, content);
  if (!incoming.isSending()) return end(response, content);
  // Ending may close the connection, and that resets a client that is still sending before it has read the reply
  // (RFC 9112 §9.6). So the whole reply goes out now, and the end waits for the rest of the content.
  if (content === undefined) response.flushHeaders();
  else response.write(content, "latin1");
  flush(response);
  discardContent(incoming, () => response.end());
}

/** The reply's half of an HTTP/2 stream ends on its own, whatever the client still sends. */
function endStream(incoming: NodeIncoming, content: string | Uint8Array | undefined): void {
  if (incoming.isSending()) discardContent(incoming);
  incoming.response.end(content);
}

/** `end(content)` adds an empty second write, and sending two at once costs more than sending one. */
function end(response: ServerResponse, content: string | Uint8Array | undefined): void {
  const { socket } = response;
  if (content === undefined || !socket) return void response.end(content, "latin1");
  socket.cork();
  response.write(asText(content), "latin1");
  socket.uncork();
  response.end();
}

/** Node joins text to the head, and for a small body the copy costs less than a write of two pieces. */
function asText(content: string | Uint8Array): string | Uint8Array {
  if (typeof content === "string" || content.length > LONGEST_JOINED) return content;
  return Buffer.from(content.buffer, content.byteOffset, content.length).toString("latin1");
}

/** Drops the rest of the content, so that the next request can be read. Closes the connection if that takes long. */
export function discardContent({ request, stream, awaitsContinue }: NodeIncoming, done?: () => void): void {
  const socket = stream ?? request.socket;
  if (request.readableEnded || request.destroyed || socket.destroyed) return done?.();
  // RFC 9113 §8.1: a reset with NO_ERROR asks the client to stop sending, and leaves it its reply.
  const close = (): void => void (stream ? stream.close() : request.destroy());
  const total = setTimeout(close, LINGER.total).unref();
  const idle = setTimeout(close, awaitsContinue ? LINGER.unasked : LINGER.idle).unref();
  const over = (): void => {
    clearTimeout(total);
    clearTimeout(idle);
    request.off("end", over);
    socket.off("close", over);
    done?.();
  };
  request.on("end", over);
  socket.on("close", over);
  request.unpipe();
  request.on("data", () => idle.refresh()).resume();
}

/** Compression middleware adds `flush`, and holds events back without it. */
function flush(response: ServerResponse & { flush?: () => void }): void {
  response.flush?.();
}

async function pump(stream: ReplyStream, incoming: NodeIncoming, reply: RenderedReply): Promise<void> {
  const { response } = incoming;
  const signal = incoming.signal();
  if (signal.aborted) return stream.stop();
  let wake: (() => void) | undefined;
  response.on("drain", () => wake?.());
  signal.addEventListener("abort", () => {
    void stream.stop();
    wake?.();
  });
  // Events may end at any point. Other content is cut instead, so that no client takes a part for the whole.
  if (String(reply.headers["content-type"]).startsWith("text/event-stream")) {
    response.once(TIME_IS_UP, () => {
      incoming.leave();
      response.end();
    });
  }
  try {
    // `flushHeaders` alone would send them as UTF-8.
    if (!incoming.stream) response.write("", "latin1");
    response.flushHeaders();
    for (let chunk = await stream.next(); chunk && !signal.aborted; chunk = await stream.next()) {
      const hasRoom = response.write(chunk);
      flush(response);
      if (hasRoom) continue;
      await new Promise<void>((resolve) => (wake = resolve));
      // A fast client drains without the event loop turning, which would starve every other request.
      await nextTurn();
    }
    if (signal.aborted) return;
    incoming.replied = true;
    if (incoming.isSending()) discardContent(incoming);
    response.end();
  } catch {
    // The stream has logged the cause. What it gave so far goes out, and the cut tells the client of the fault.
    await nextTurn();
    cut(response);
  }
}
