import type { Parameter, Response } from "../document.js";
import { compareText, isExtension, type RawObject, shown, textsOf } from "../raw.js";
import { TOKEN } from "../structure/checks.js";
import { readContent } from "./content.js";
import { readParameter } from "./parameters.js";
import { objectAt, once, type Reading } from "./reading.js";
import { swaggerResponseContent } from "./swagger-content.js";

/** In order of status, with each range after its exact statuses and `default` last. */
export function readResponses(operation: RawObject, reading: Reading): Response[] {
  const map = objectAt(operation, "responses", reading);
  const responses = new Map<string, Response>();
  for (const key in map) {
    if (isExtension(key)) continue;
    const status = /^default$/i.test(key) ? "default" : key.toUpperCase();
    if (!/^(default|[1-5](\d\d|XX))$/.test(status) || responses.has(status)) {
      const message = `${shown(key)} is ${responses.has(status) ? "repeated" : "not a status"}, so this response is ignored.`;
      const hint = "Write a code from 100 to 599, a range such as 4XX, or default.";
      reading.reporter.warn({ code: "invalid-value", message, hint, node: map, key });
      continue;
    }
    const node = objectAt(map, key, reading) ?? reading.reporter.deriveAt<RawObject>({}, { node: map, key });
    const response = { status, ...readResponse(node, reading) };
    if (reading.version === 2 && node["content"] === undefined)
      response.content = swaggerResponseContent(node, operation, reading);
    responses.set(status, reading.reporter.derive(response, node));
  }
  return [...responses.values()].sort((a, b) => compareText(a.status, b.status));
}

const readResponse = once((node, reading): Omit<Response, "status"> => {
  const map = objectAt(node, "headers", reading);
  const headers = new Map<string, Parameter>();
  for (const name in map) {
    const header = TOKEN.test(name) && name.toLowerCase() !== "content-type" ? objectAt(map, name, reading) : undefined;
    if (!header) continue;
    if (headers.has(name.toLowerCase())) {
      const message = `The header ${name} replaces an earlier one that differs only in letter case.`;
      reading.reporter.warn({ code: "repeated-parameter", message, node: map, key: name });
    }
    headers.set(name.toLowerCase(), readParameter(header, name, "header", reading));
  }
  return { ...textsOf(node, "description"), headers: [...headers.values()], content: readContent(node, reading) };
});
