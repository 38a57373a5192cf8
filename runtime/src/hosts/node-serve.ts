import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Hostable } from "../http/handler.js";
import { Connections } from "./node-connections.js";
import { createListener } from "./node-listener.js";
import { closeOnSignals } from "./node-signals.js";

export interface ServeOptions {
  /** By default 3000. With 0, the system chooses a free one. */
  port?: number | undefined;
  /** By default `127.0.0.1`, which only this machine can reach. In a container, use `0.0.0.0`. */
  host?: string | undefined;
  /** Milliseconds that closing waits for requests and streams. By default 8,000: Docker kills after 10,000. */
  grace?: number | undefined;
  /** The signals that close the server and then end the process. By default SIGTERM and SIGINT. */
  signals?: readonly NodeJS.Signals[] | undefined;
  /** Runs after the last connection has closed: the place to close a database. */
  onClose?: (() => unknown) | undefined;
  /** A server of your own with no request listener, for HTTPS or other time limits. */
  server?: Server | undefined;
}

export interface RunningServer {
  /** Without a trailing slash: `http://127.0.0.1:3000`. */
  readonly url: string;
  readonly port: number;
  readonly server: Server;
  /** Takes no more connections, lets requests finish within the grace time, then runs `onClose`. */
  close(): Promise<void>;
}

/**
 * Serves an app on `node:http`, and closes gracefully on SIGTERM and SIGINT.
 *
 * @example
 * const { url } = await serve(app, { port: 3000, onClose: () => pool.end() });
 */
export async function serve(app: Hostable, options: ServeOptions = {}): Promise<RunningServer> {
  const { port = 3000, host = "127.0.0.1", grace = 8000, signals = ["SIGTERM", "SIGINT"], onClose } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new RangeError(`The port must be a whole number from 0 to 65535, not ${typeof port} ${port}.`);
  }
  if (!(grace >= 0)) throw new RangeError(`The grace time must be 0 or more milliseconds, not ${grace}.`);

  const listener = createListener(app);
  const server = options.server ?? defaultServer();
  const connections = new Connections(server);
  server.on("request", (request, response) => {
    if (connections.admit(request, response)) listener(request, response);
  });
  server.on("checkContinue", (request, response) => {
    if (connections.admit(request, response)) listener.checkContinue(request, response);
  });
  await once(server.listen(port, host), "listening");

  let closing: Promise<void> | undefined;
  const shutDown = async (): Promise<void> => {
    try {
      await connections.close(grace);
      await onClose?.();
    } finally {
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

function urlOf(server: Server, host: string, port: number): string {
  const name = host === "0.0.0.0" || host === "::" ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return `${"addContext" in server ? "https" : "http"}://${name}:${port}`;
}
