import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Http2SecureServer, Http2Server } from "node:http2";
import type { AddressInfo, Server as NetServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Hostable } from "../http/handler.js";
import { Connections } from "./node-connections.js";
import { createListener } from "./node-listener.js";
import { closeOnSignals } from "./node-signals.js";
import { pendingWork } from "./pending-work.js";

/** The longest that a timer can wait. */
const MAX_DELAY = 2 ** 31 - 1;

export interface ServeOptions<Own = Server> {
  /** By default 3000. With 0, the system chooses a free one. */
  port?: number | undefined;
  /** By default `127.0.0.1`, which only this machine can reach. In a container, use `0.0.0.0`. */
  host?: string | undefined;
  /**
   * Milliseconds between `onClosing` and the closing of the port, in which requests are served as usual. It gives a load
   * balancer the time to see a readiness check fail. By default 0. `grace` starts after it.
   */
  drain?: number | undefined;
  /** Milliseconds that closing waits for requests, streams and `waitUntil`. By default 8,000: Docker kills after 10,000. */
  grace?: number | undefined;
  /** The signals that close the server and then end the process. By default SIGTERM and SIGINT. */
  signals?: readonly NodeJS.Signals[] | undefined;
  /** Runs when closing begins: the place to fail a readiness check, and to close WebSockets. */
  onClosing?: (() => unknown) | undefined;
  /** Runs after the last connection has closed: the place to close a database. */
  onClose?: (() => unknown) | undefined;
  /** A server of your own with no request listener, for HTTPS, HTTP/2 or other time limits. */
  server?: Own | undefined;
}

export interface RunningServer<Own = Server> {
  /** Without a trailing slash: `http://127.0.0.1:3000`. */
  readonly url: string;
  readonly port: number;
  readonly server: Own;
  /** Takes no more connections, lets requests finish within the grace time, then runs `onClose`. */
  close(): Promise<void>;
}

/**
 * Serves an app over HTTP/2, and closes gracefully on SIGTERM and SIGINT.
 *
 * @example await serve(app, { server: createSecureServer({ key, cert, allowHTTP1: true }) });
 */
export function serve<Own extends Http2Server | Http2SecureServer>(
  app: Hostable,
  options: ServeOptions<Own> & { server: Own },
): Promise<RunningServer<Own>>;
/**
 * Serves an app on `node:http`, and closes gracefully on SIGTERM and SIGINT.
 *
 * @example
 * const { url } = await serve(app, { port: 3000, onClose: () => pool.end() });
 */
export function serve(app: Hostable, options?: ServeOptions): Promise<RunningServer>;
export async function serve(app: Hostable, options: ServeOptions<NetServer> = {}): Promise<RunningServer<NetServer>> {
  const {
    port = 3000,
    host = "127.0.0.1",
    drain = 0,
    grace = 8000,
    signals = ["SIGTERM", "SIGINT"],
    onClosing,
    onClose,
  } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new RangeError(`The port must be a whole number from 0 to 65535, not ${typeof port} ${port}.`);
  }
  if (!(grace >= 0)) throw new RangeError(`The grace time must be 0 or more milliseconds, not ${grace}.`);
  if (!(drain >= 0 && drain <= MAX_DELAY)) {
    throw new RangeError(`The drain time must be from 0 to ${MAX_DELAY} milliseconds, not ${drain}.`);
  }

  const listener = createListener(app);
  const server: NetServer = options.server ?? defaultServer();
  const connections = new Connections(server);
  server.on("request", (request: IncomingMessage, response: ServerResponse) =>
    connections.handle(request, response, listener),
  );
  server.on("checkContinue", (request: IncomingMessage, response: ServerResponse) =>
    connections.handle(request, response, listener.checkContinue),
  );
  await once(server.listen(port, host), "listening");

  let closing: Promise<void> | undefined;
  const shutDown = async (): Promise<void> => {
    const told = (async () => onClosing?.())();
    // Its failure is thrown last, so that all is closed first.
    told.catch(() => {});
    if (drain > 0) await sleep(drain);
    let timer: NodeJS.Timeout | undefined;
    const timeIsUp = new Promise<void>((resolve) => (timer = setTimeout(resolve, Math.min(grace, MAX_DELAY))));
    try {
      await connections.close(timeIsUp);
      await Promise.race([Promise.allSettled([told, pendingWork(app)]), timeIsUp]);
      await onClose?.();
      await Promise.race([told, timeIsUp]);
    } finally {
      clearTimeout(timer);
      ignoreSignals();
    }
  };
  const close = (): Promise<void> => (closing ??= shutDown());
  const ignoreSignals = closeOnSignals(signals, close);
  const address = server.address() as AddressInfo;
  return { url: urlOf(server, host, address.port), port: address.port, server, close };
}

function defaultServer(): Server {
  // Load balancers reuse a connection for 60 s; closing it sooner gives their clients a 502 now and then.
  // The listener checks Host, and says what is wrong with it.
  const server = createServer({ keepAliveTimeout: 72_000, requireHostHeader: false });
  // Node would silently drop headers past a count. Their size is limited all the same.
  server.maxHeadersCount = 0;
  return server;
}

function urlOf(server: NetServer, host: string, port: number): string {
  const name = host === "0.0.0.0" || host === "::" ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return `${"addContext" in server ? "https" : "http"}://${name}:${port}`;
}
