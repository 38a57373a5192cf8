import type { Component, Parameter, Response } from "../document.js";
import { compareText, extensionsOf, isExtension, isObject, type RawObject, shown, textsOf } from "../raw.js";
import type { Target } from "../references/scopes.js";
import { nameOf, placeOf } from "../schemas/components.js";
import { TOKEN } from "../structure/checks.js";
import { readContent } from "./content.js";
import { readParameter } from "./parameters.js";
import { objectAt, once, type ReadContext } from "./read-context.js";
import { swaggerResponseContent } from "./swagger-content.js";

/** In order of status, with each range after its exact statuses and `default` last. */
export function readResponses(operation: RawObject, context: ReadContext): Response[] {
  const map = objectAt(operation, "responses", context);
  const responses = new Map<string, Response>();
  for (const key in map) {
    if (isExtension(key)) continue;
    const status = /^default$/i.test(key) ? "default" : key.toUpperCase();
    if (!/^(default|[1-5](\d\d|XX))$/.test(status) || responses.has(status)) {
      const message = `${shown(key)} is ${responses.has(status) ? "repeated" : "not a status"}, so this response is ignored.`;
      const hint = "Write a code from 100 to 599, a range such as 4XX, or default.";
      context.reporter.warn({ code: "invalid-value", message, hint, node: map, key });
      continue;
    }
    const node = objectAt(map, key, context) ?? context.reporter.deriveAt<RawObject>({}, { node: map, key });
    const response = { status, ...readResponse(node, context) };
    const component = componentOf(map[key], ["summary", "description"], context);
    if (component) response.component = component;
    if (context.version === 2 && node["content"] === undefined)
      response.content = swaggerResponseContent(node, operation, context);
    responses.set(status, context.reporter.derive(response, node));
  }
  return [...responses.values()].sort((a, b) => compareText(a.status, b.status));
}

const readResponse = once((node, context): Omit<Response, "status"> => {
  const map = objectAt(node, "headers", context);
  const headers = new Map<string, Parameter>();
  for (const name in map) {
    const header = TOKEN.test(name) && name.toLowerCase() !== "content-type" ? objectAt(map, name, context) : undefined;
    if (!header) continue;
    if (headers.has(name.toLowerCase())) {
      const message = `The header ${name} replaces an earlier one that differs only in letter case.`;
      context.reporter.warn({ code: "repeated-parameter", message, node: map, key: name });
    }
    const parameter = readParameter(header, name, "header", context);
    const component = componentOf(map[name], [], context);
    if (component) parameter.component = component;
    headers.set(name.toLowerCase(), parameter);
  }
  return {
    ...textsOf(node, "description"),
    headers: [...headers.values()],
    content: readContent(node, context),
    extensions: extensionsOf(node),
  };
});

/** What a reference leads to, unless keys beside a `$ref`, other than the `harmless` ones, make something else of it. */
function componentOf(
  reference: unknown,
  harmless: readonly string[],
  { references }: ReadContext,
): Component | undefined {
  const passed: Target[] = [];
  for (let node = reference; isObject(node) && node["$ref"] !== undefined; node = passed.at(-1)!.value) {
    const target = references.targetAt(node, "$ref");
    if (!target || passed.some(({ value }) => value === target.value)) return undefined;
    if (Object.keys(node).some((key) => key !== "$ref" && !harmless.includes(key))) return undefined;
    passed.push(target);
  }
  const [first] = passed;
  if (!first) return undefined;
  const isListed = first.path[0] === "components" && first.path.length === 3;
  return { id: placeOf(first), name: isListed ? first.path[2]! : nameOf(first) };
}
