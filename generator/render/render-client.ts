import type { ClientContext } from "./context/client.js";
import type { ApiContext } from "./context/contexts.js";
import { renderExtraFiles, type Subjects } from "./extra-files.js";
import { fileMaker, formatAll, type RenderOptions, schemaFiles, templatesFor } from "./render.js";
import type { Rendered } from "./rendered.js";
import { tagsOf } from "./tags.js";

/** Makes the files of a client in memory. Its templates can reach `api` as `@api`. */
export async function renderClient(api: ApiContext, client: ClientContext, options: RenderOptions): Promise<Rendered> {
  const { run, runOwn, warnings } = templatesFor(api, options);
  const file = fileMaker(run, options);
  const files = [
    file("index", "client-index", client, true),
    file("client", "client-setup", client),
    ...client.operations.map((operation) => file(`operations/${operation.file}`, "client-operation", operation)),
    ...(client.schemas.length > 0 ? [file("schemas/index", "schema-index", { ...api, ...client }, true)] : []),
    ...schemaFiles(client.schemas, "client-schema", file, options),
    ...client.responses.map((response) => file(`responses/${response.file}`, "shared-module", response)),
    ...client.headers.map((header) => file(`headers/${header.file}`, "shared-module", header)),
  ];
  const subjects: Subjects = {
    document: () => [client],
    view: () => [],
    operation: () => client.operations,
    schema: () => client.schemas,
    tag: () => tagsOf(client.operations, api.tags),
  };
  const { generated, started } = renderExtraFiles(options.extraFiles ?? [], "client", subjects, runOwn, files);
  files.push(...generated);
  if (options.format) await formatAll(files, options.format);
  return { files, started, warnings };
}
