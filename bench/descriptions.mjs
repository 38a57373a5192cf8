import yaml from "js-yaml";
import { readBenchFile } from "./project.mjs";

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A description with one POST for each schema, at the path of its name. */
export function accepting(names, schemas) {
  const post = (name) => ({
    operationId: `take${name}`,
    requestBody: { required: true, content: { "application/json": { schema: ref(name) } } },
    responses: { 204: { description: "Taken" } },
  });
  const paths = Object.fromEntries(names.map((name) => [`/${name}`, { post: post(name) }]));
  return { openapi: "3.1.0", info: { title: "Bench", version: "1" }, paths, components: { schemas } };
}

/** orders.yaml, with copies of its two paths and two schemas under other names. */
export function orders(copies = 0) {
  const document = yaml.load(readBenchFile("orders.yaml"));
  const original = JSON.stringify({ paths: document.paths, schemas: document.components.schemas });
  for (let index = 0; index < copies; index++) {
    const copy = JSON.parse(
      original.replaceAll('Order"', `Order${index}"`).replaceAll('"/orders', `"/orders-${index}`),
    );
    Object.assign(document.paths, copy.paths);
    Object.assign(document.components.schemas, copy.schemas);
  }
  return document;
}
