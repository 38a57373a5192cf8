import { type Agent, type IncomingHttpHeaders, request as httpRequest } from "node:http";
import type { CaseRequest } from "./build.js";

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** Sends a request such as `GET /a?b=c` to loopback exactly as it is written, which fetch would not do. */
export function send(port: number, line: string, { json, headers, body }: CaseRequest, agent?: Agent): Promise<Answer> {
  const [method, path] = line.split(" ") as [string, string];
  const content = json === undefined ? body : JSON.stringify(json);
  const all = {
    host: `127.0.0.1:${port}`,
    ...(json !== undefined && { "content-type": "application/json" }),
    ...headers,
  };
  const lines = Object.entries(all).flatMap(([name, values]) => [values].flat().flatMap((value) => [name, value]));
  if (!("transfer-encoding" in all) && (content !== undefined || !["GET", "HEAD"].includes(method))) {
    lines.push("content-length", String(Buffer.byteLength(content ?? "")));
  }
  return new Promise((resolve, reject) => {
    const request = httpRequest({ host: "127.0.0.1", port, agent, method, path, headers: lines }, (response) => {
      const chunks: Buffer[] = [];
      response.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
      response.on("end", () => {
        resolve({ status: response.statusCode!, headers: response.headers, text: Buffer.concat(chunks).toString() });
      });
    });
    request.on("error", reject).end(content);
  });
}
