/** A description's client, and its server, generated in memory. */
import { Readable } from "node:stream";
import { loadDescription } from "../../generator/schema/load-description.js";
import { buildModel } from "../../generator/model/build-model.js";
import { buildContexts } from "../../generator/render/context/api.js";
import { buildClientContext } from "../../generator/render/context/client.js";
import { renderClient } from "../../generator/render/render-client.js";
import { type Exports, type GenerateOptions, requireFrom } from "../support/generated.js";

export type ClientOptions = GenerateOptions & { checkReplies?: boolean };

export const documentOf = (paths: object, more: object = {}): object => ({
  openapi: "3.2.0",
  info: { title: "Shop", version: "1" },
  paths,
  ...more,
});

/** By path from the client's folder. */
export async function clientFiles(document: object, options: ClientOptions = {}): Promise<Map<string, string>> {
  const stdin = Readable.from([JSON.stringify(document)]);
  const { description, reporter } = await loadDescription({ spec: "-", cwd: __dirname, stdin });
  const model = buildModel(description, options, reporter);
  const templates = Object.entries(options.templates ?? {}).map(([name, source]) => ({ name, file: name, source }));
  const { api } = buildContexts(model, options);
  const { files } = await renderClient(api, buildClientContext(model, options), {
    runtime: "@viewsmith/runtime",
    templates,
  });
  return new Map(files.map(({ path, content }) => [path, content]));
}

export async function loadClient(document: object, options?: ClientOptions): Promise<Exports> {
  return requireFrom(await clientFiles(document, options))("index");
}

export async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}
