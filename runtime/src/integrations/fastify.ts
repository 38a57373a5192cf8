import { Buffer } from "node:buffer";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import { handlerOf, type Hostable } from "../http/handler.js";
import { allowsContent, contentLength, isStream, serverError } from "../hosts/framing.js";
import { type ContentHolder, mergedHeaders, MountedIncoming, rememberPeer, writeSharedHead } from "./mounted.js";
import { discardContent, send, sendable } from "../hosts/node-reply.js";
import { originForm } from "../hosts/node-target.js";
import { pendingWork } from "../hosts/pending-work.js";
import type { RenderedReply } from "../http/reply.js";

/** The parts of Fastify that are used here, so that neither it nor its types need be installed. */
interface Fastify {
  readonly prefix: string;
  readonly supportedMethods: string[];
  hasConstraintStrategy(name: string): boolean;
  addConstraintStrategy(strategy: object): void;
  addHook(name: "onClose", hook: () => Promise<void>): void;
  removeAllContentTypeParsers(): void;
  addContentTypeParser(
    type: string,
    parse: (request: Request, payload: Readable, done: (error: null) => void) => void,
  ): void;
  route(options: {
    method: string[];
    url: string;
    constraints: object;
    handler: (request: Request, reply: Reply) => unknown;
  }): void;
}

interface Request extends ContentHolder {
  readonly raw: IncomingMessage;
}

interface Reply {
  readonly raw: ServerResponse;
  readonly sent: boolean;
  code(status: number): Reply;
  header(name: string, value: unknown): Reply;
  removeHeader(name: string): Reply;
  getHeader(name: string): string | number | string[] | undefined;
  getHeaders(): Record<string, string | number | string[] | undefined>;
  send(payload?: unknown): Reply;
  hijack(): Reply;
}

/**
 * The app as a plugin for Fastify 5. Other paths stay Fastify's; `request.raw` is Fastify's request.
 *
 * @example await server.register(toFastify(app), { prefix: "/api" });
 */
export function toFastify(app: Hostable): (fastify: object) => Promise<void> {
  const handler = handlerOf(app);
  return async function viewsmith(instance) {
    const fastify = instance as Fastify;
    const depth = fastify.prefix.split("/").filter(Boolean).length;
    const payloads = new WeakMap<Request, Readable>();
    // This plugin has its own context, so the host's other routes keep their parsers.
    fastify.removeAllContentTypeParsers();
    fastify.addContentTypeParser("*", (request, payload, done) => {
      payloads.set(request, payload);
      done(null);
    });

    fastify.addHook("onClose", () => pendingWork(app));

    const serve = async (request: Request, reply: Reply): Promise<Reply> => {
      const at = split(request.raw, depth);
      const incoming = new MountedIncoming(handler, request.raw, reply.raw, at, request, payloads.get(request));
      if (incoming.isUntraceable()) reply.hijack().raw.destroy();
      else await answer(await incoming.handle(), reply, incoming);
      return reply;
    };
    const constraints = {
      [addConstraint(fastify, (request) => handler.owns(split(request, depth).target, request.method))]: true,
    };
    for (const url of depth > 0 ? ["/", "/*"] : ["/*"]) {
      fastify.route({ method: fastify.supportedMethods, url, constraints, handler: serve });
    }
  };
}

/** By segments, as a prefix may have variables. */
function split(request: IncomingMessage, depth: number): { mountPath: string; target: string } {
  const whole = originForm(request.url ?? "/") ?? "/";
  let end = 0;
  for (let left = depth; left > 0 && whole[end] === "/"; left--) {
    do end++;
    while (end < whole.length && whole[end] !== "/" && whole[end] !== "?");
  }
  return { mountPath: whole.slice(0, end), target: whole[end] === "/" ? whole.slice(end) : `/${whole.slice(end)}` };
}

/** With a constraint, our wildcard matches only our paths, and can stand beside the host's own or another app's. */
function addConstraint(fastify: Fastify, isOurs: (request: IncomingMessage) => boolean): string {
  let name = "viewsmith";
  for (let count = 2; fastify.hasConstraintStrategy(name); count++) name = `viewsmith${count}`;
  fastify.addConstraintStrategy({
    name,
    storage: () => new Map(),
    deriveConstraint: (request: IncomingMessage) => {
      if (!isOurs(request)) return undefined;
      // Routing comes before every hook.
      rememberPeer(request);
      return true;
    },
  });
  return name;
}

/** Text and bytes go through Fastify, with its `onSend` hooks. Streams do not: it would hold their headers back. */
async function answer(rendered: RenderedReply, reply: Reply, incoming: MountedIncoming): Promise<void> {
  const { body, status } = rendered;
  if (isStream(body)) {
    if (!reply.sent) {
      for (const [name, value] of Object.entries(reply.getHeaders()))
        if (value !== undefined) reply.raw.setHeader(name, value);
    }
    reply.hijack();
    return send(rendered, incoming, writeSharedHead);
  }
  const bytes =
    typeof body === "string" ? Buffer.from(body) : body && Buffer.from(body.buffer, body.byteOffset, body.length);
  try {
    const length = contentLength(rendered, incoming.method, bytes?.length);
    const headers = sendable(incoming, mergedHeaders(rendered, reply));
    for (const [name, value] of headers) reply.removeHeader(name).header(name, value);
    if (length !== undefined) reply.header("content-length", length);
  } catch (error) {
    incoming.handler.report(error, incoming);
    return answer(serverError(), reply, incoming);
  }
  incoming.replied = true;
  // Where the reply closes the connection, a client that is still sending would be reset before it could read it.
  if (incoming.isSending() && !incoming.stream && !reply.raw.shouldKeepAlive)
    await new Promise<void>((done) => discardContent(incoming, done));
  else if (incoming.isSending()) discardContent(incoming);
  reply.code(status).send(allowsContent(status) ? bytes : undefined);
}
