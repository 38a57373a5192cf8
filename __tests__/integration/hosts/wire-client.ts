import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { until } from "../../runtime/hosts/handlers.js";

export interface WireReply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

/** An HTTP/1.1 client that sends exactly what it is told, on one loopback connection. */
export class WireClient {
  readonly socket: Socket;
  /** As Latin-1, without the replies that have been taken. */
  received = "";
  closed = false;

  private constructor(socket: Socket) {
    this.socket = socket;
    socket.on("data", (data) => (this.received += data.toString("latin1")));
    socket.on("error", () => {}).on("close", () => (this.closed = true));
  }

  static async open(port: number): Promise<WireClient> {
    const client = new WireClient(connect({ port, host: "127.0.0.1", noDelay: true }));
    await once(client.socket, "connect");
    return client;
  }

  /** Resolves when the system has taken all of it. */
  send(data: string): Promise<void> {
    return new Promise((resolve, reject) => {
      this.socket.write(data, "latin1", (error) => (error ? reject(error) : resolve()));
    });
  }

  async ask(request: string): Promise<WireReply> {
    await this.send(request);
    return this.reply();
  }

  /** Takes the next reply. A chunked body, and the length stated to HEAD, are left to the caller. */
  async reply(method: string = "GET"): Promise<WireReply> {
    await this.#need(() => this.received.includes("\r\n\r\n"));
    const start = this.received.indexOf("\r\n\r\n") + 4;
    const [first = "", ...lines] = this.received.slice(0, start - 4).split("\r\n");
    const headers = Object.fromEntries(
      lines.map((line) => [line.split(":")[0]!.toLowerCase(), line.replace(/^.*?: ?/, "")]),
    );
    const end = start + (method === "HEAD" ? 0 : Number(headers["content-length"] ?? 0));
    await this.#need(() => this.received.length >= end);
    const body = this.received.slice(start, end);
    this.received = this.received.slice(end);
    return { status: Number(first.split(" ")[1]), headers, body };
  }

  async #need(isThere: () => boolean): Promise<void> {
    await until(() => isThere() || this.closed);
    if (!isThere()) throw new Error(`The connection closed after ${JSON.stringify(this.received.slice(0, 300))}`);
  }
}

export function head(methodAndTarget: string, ...lines: string[]): string {
  return [`${methodAndTarget} HTTP/1.1`, "Host: localhost", ...lines, "", ""].join("\r\n");
}

export function chunk(data: string): string {
  return `${data.length.toString(16)}\r\n${data}\r\n`;
}
