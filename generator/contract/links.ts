/** The description's Link Objects: which value of one exchange a later request takes. */
import type { Description, Json } from "../load/document.js";
import { pathOf, percentDecoded } from "../load/json-pointer.js";
import { isJsonObject, type JsonObject, valueAt } from "../values/parts.js";
import type { Endpoint } from "./endpoints.js";
import type { Exchange } from "./exchange.js";

export interface Link {
  source: Endpoint;
  target: Endpoint;
  /** Of a parameter of the target, or of a property of its body. */
  name: string;
  expression: Json;
}

export async function linksOf(description: Description, endpoints: readonly Endpoint[]): Promise<Link[]> {
  const root = await description.bundle();
  const resolved = (value: Json | undefined, hops: number = 0): JsonObject => {
    if (!isJsonObject(value) || hops > 16) return {};
    return typeof value["$ref"] === "string" ? resolved(local(value["$ref"]), hops + 1) : value;
  };
  const local = (reference: string): Json | undefined => valueAt(root, pathOf(percentDecoded(reference)));
  const operations = new Map(
    endpoints.map((endpoint) => {
      const item = resolved(valueAt(root, ["paths", endpoint.path]));
      return [endpoint, resolved(item[endpoint.method.toLowerCase()])];
    }),
  );

  return [...operations].flatMap(([source, operation]) =>
    Object.entries(resolved(operation["responses"]))
      .filter(([status]) => /^[23]/.test(status))
      .flatMap(([, response]) => Object.values(resolved(resolved(response)["links"])))
      .flatMap((given): Link[] => {
        const { operationId, operationRef, parameters, requestBody } = resolved(given);
        const target = endpoints.find((one) =>
          typeof operationRef === "string"
            ? operations.get(one) === local(operationRef)
            : operationId !== undefined && one.model.source.operationId === operationId,
        );
        if (!target) return [];
        return [parameters, requestBody]
          .flatMap((values) => Object.entries(isJsonObject(values) ? values : {}))
          .map(([name, expression]) => {
            return { source, target, name: name.replace(/^(?:path|query|header|cookie)\./, ""), expression };
          });
      }),
  );
}

/** A runtime expression (OpenAPI §4.8.20.4), text with such in braces, or a constant. */
export function evaluate(expression: Json, exchange: Exchange): Json | undefined {
  if (typeof expression !== "string") return expression;
  if (!expression.startsWith("$"))
    return expression.replace(/\{(\$[^{}]+)\}/g, (_, inner: string) => String(evaluate(inner, exchange)));
  const [, side, place, rest = ""] =
    /^\$(request|response)\.(body|header|path|query)[.#]?(.*)$/s.exec(expression) ?? [];
  if (place === "body") return valueAt(side === "request" ? exchange.sent["body"] : exchange.json, pathOf(rest));
  if (side === "request") return valueAt(exchange.sent, [place!, rest]);
  return [...exchange.headers].find(([name]) => place === "header" && name === rest.toLowerCase())?.[1];
}
