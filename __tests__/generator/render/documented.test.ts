/** Runs the templates on the documentation's page, and holds its tables to what exists. */
import { builtInTemplates } from "../../../generator/render/template-catalog.js";
import { BUILT_IN_HELPERS } from "../../../generator/render/template-helpers.js";
import { examplesOf, read } from "../../docs/pages.js";
import { json, orders, string } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";

const page = read("docs/templates.md");
const blocks = new Map(examplesOf("docs/templates.md").map(({ path = "", text }) => [path, text]));

test("the page's templates and configuration give what it says", async () => {
  const source = blocks.get("viewsmith.config.ts")!.replace(/^import .*/m, "const defineConfig = (given) => given;");
  const { helpers, extraFiles, baseClass } = requireFrom(new Map([["config.ts", source]]))("config").default;
  const templates = [...blocks].filter(([name]) => name.endsWith(".hbs"));
  const { files } = await generateFiles(blocks.get("openapi.yaml")!, {
    helpers,
    extraFiles,
    baseClass: { ...baseClass, from: "../shop-view.js" },
    templates: Object.fromEntries(templates.map(([name, text]) => [name.replace("templates/", ""), text])),
  });
  expect(files.get("tables/order.md")).toBe("- quantity: number, at most 99\n");
  expect(files.get("index.ts")).toMatch(/^\/\/ @generated[^]*\n\/\/ SPDX-License-Identifier: MIT\n/);

  const load = requireFrom(files.set("../shop-view.ts", blocks.get("src/shop-view.ts")!));
  expect(load("views/orders").OrdersViewBase.alerts).toBe("#team-sales");
  const app = load("index").createApp({ notImplemented: () => ({ status: 204 }) });
  const { status, headers } = await app.fetch(new Request("http://localhost/orders"));
  expect([status, headers.get("cache-control")]).toEqual([403, "no-store"]);
});

test("the page names every hook and helper", () => {
  const hooks = builtInTemplates().flatMap(({ name, isHook }) =>
    isHook ? `\`${name.replace("partials/", "")}\`` : [],
  );
  const helpers = Object.keys(BUILT_IN_HELPERS).map((name) => `\`${name} `);
  expect([...hooks, ...helpers].filter((name) => !page.includes(name))).toEqual([]);
});

test("the page lists exactly the fields of each context", async () => {
  const { api } = (await generateFiles({ ...orders, webhooks: { made: { post: { requestBody: json(string) } } } }))
    .contexts;
  const contexts = {
    ApiContext: api,
    SecuritySchemeContext: api.securitySchemes[0],
    RouteContext: api.routes[0],
    ViewContext: api.views[0],
    OperationContext: api.operations[0],
    ParameterContext: api.operations[0]!.parameters[0],
    BodyContext: api.operations[1]!.body,
    ReplyContext: api.operations[0]!.replies[0],
    ContentContext: api.operations[0]!.replies[0]!.contents[0],
    HeaderContext: api.operations[1]!.replies[0]!.headers[0],
    PropertyContext: api.schemas[0]!.properties[0],
    SchemaModuleContext: api.schemas[0],
    WebhookContext: api.webhooks[0],
    PayloadContext: api.webhooks[0]!.payloads[0],
  };
  const fieldsOf = (type: string): string[] =>
    new RegExp(`^\\| \`${type}\` \\| (.*) \\|$`, "m")
      .exec(page)![1]!
      .replace(/ \(.*?\)|\*|(?<=, )and /g, "")
      .split(", ")
      .flatMap((field) => (/^[Tt]hose of `\w+`$/.test(field) ? fieldsOf(field.slice(10, -1)) : field));
  for (const [type, context] of Object.entries(contexts)) {
    expect([type, ...fieldsOf(type).sort()]).toEqual([type, ...Object.keys(context!).sort()]);
    expect(Object.values(context!)).not.toContain(undefined);
  }
});
