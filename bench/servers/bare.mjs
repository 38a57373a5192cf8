// The ceiling: it parses and writes JSON, and neither routes nor validates.
import { createServer } from "node:http";
import { orderWith, pick, rows } from "./replies.mjs";

function answer(response, status, value) {
  const body = JSON.stringify(value);
  response.writeHead(status, { "content-type": "application/json", "content-length": Buffer.byteLength(body) });
  response.end(body);
}

const server = createServer((request, response) => {
  if (request.url === "/invoices") return answer(response, 200, rows.map(pick));
  if (request.method === "GET") return answer(response, 200, orderWith(42, 10));
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => answer(response, 201, orderWith(1, JSON.parse(Buffer.concat(chunks).toString()).qty)));
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
