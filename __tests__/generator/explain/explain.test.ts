import { explain } from "../../../generator/explain/explain.js";
import { Scratch } from "../output/scratch.js";

const RUNTIME = "node_modules/@viewsmith/runtime";
const FILES = {
  [`${RUNTIME}/package.json`]: '{ "name": "@viewsmith/runtime", "exports": { "./codegen/v1": "./dist/v1.js" } }',
  [`${RUNTIME}/dist/v1.d.ts`]: 'export { View } from "./view.js";',
  [`${RUNTIME}/dist/view.d.ts`]: `export declare class View<Types> {
    #private;
    private hidden;
    /** Who may <call>. */
    permissions: readonly object[];
    limit: number;
    etag?(request: object): string;
    finalize(reply: object): object;
    static asView(fields: object): object;
}`,
  [`${RUNTIME}/dist/view.js`]: `export class View {
    permissions = [];
    limit = 10;
    finalize(reply) {
        return reply;
    }
    static asView(fields) { return fields; }
}`,
  "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
  "api/routes.ts": `export const routes = {
  "/orders": { methods: { GET: "listOrders" }, load: () => import("./views/orders.js").then((module) => module.OrdersViewBase) },
  "/items": { methods: { GET: "listItems" }, load: () => import("./views/items.js").then((module) => module.ItemsViewBase) },
} as const;`,
  "api/views/orders.ts": `import { View } from "@viewsmith/runtime/codegen/v1";
export abstract class OrdersViewBase extends View<object> {
  static readonly path = "/orders";
  /** </p><script>alert(1)</script> */
  abstract get(request: object): object;
  abstract post(request: object): object;
}`,
  "api/views/items.ts": 'import { Lost } from "not-installed";\nexport abstract class ItemsViewBase extends Lost {}',
  "lib/audited.ts": `import type { View } from "@viewsmith/runtime/codegen/v1";
export function audited<Base extends abstract new (...args: any[]) => View<object>>(base: Base) {
  abstract class Audited extends base {
    override finalize(reply: object): object { return super.finalize(reply); }
  }
  return Audited;
}`,
  "views/shop/orders.ts": `import { OrdersViewBase as Generated } from "../../api/views/orders.js";
import { audited } from "@/lib/audited";
abstract class Shop extends audited(Generated) {
  override permissions = [{ staff: true }];
}
export class Orders extends Shop {
  override async get(
    request: object,
  ) {
    return { html: "</pre><img src=x>" };
  }
  override finalize = (reply: object) => reply;
}`,
};

function run(view: string, format: "text" | "html" = "text", more: Record<string, string> = {}): Promise<string> {
  const project = new Scratch({ ...FILES, ...more });
  return explain({ view, format, views: project.at("views"), out: project.at("api"), cwd: project.root });
}

test("flattens a class through mixins and aliases, down to the installed View", async () => {
  const library = "View (view.d.ts";
  expect(await run("Orders")).toBe(`Orders                    views/shop/orders.ts:6
  extends Shop            views/shop/orders.ts:3
  extends Audited         lib/audited.ts:3
  extends OrdersViewBase  api/views/orders.ts:2
  extends View            @viewsmith/runtime/dist/view.d.ts:1

Static members
  static readonly path = "/orders"
      from OrdersViewBase (api/views/orders.ts:3)
  static asView(fields: object): object
      from ${library}:9)

Fields
  permissions = [{ staff: true }]
      from Shop (views/shop/orders.ts:4)
      overrides ${library}:5)
  limit: number = 10
      from ${library}:6)

Methods
  async get(request: object)
      from Orders (views/shop/orders.ts:7)
      implements OrdersViewBase (api/views/orders.ts:5)
  finalize = (reply: object) => reply
      from Orders (views/shop/orders.ts:12)
      overrides Audited (lib/audited.ts:4)
      overrides ${library}:8)
  abstract post(request: object): object
      from OrdersViewBase (api/views/orders.ts:6), not implemented
  etag?(request: object): string
      from ${library}:7), not set
`);
});

test.each([
  ["/orders", "Orders"],
  ["listOrders", "Orders"],
  ["views/shop/orders.ts", "Orders"],
  ["views/shop/orders.ts#Shop", "Shop"],
  ["OrdersViewBase", "OrdersViewBase"],
])("%s means %s", async (view, name) => {
  expect((await run(view)).split(" ")[0]).toBe(name);
});

test("a path with no class gives the generated one, and a lost ancestor is named", async () => {
  expect(await run("/items")).toMatch(/^ItemsViewBase .*\n {2}extends Lost, which cannot be found/);
});

test("the page holds the installed code, escapes all text and fetches nothing", async () => {
  const page = await run("Orders", "html");
  expect(page).toContain("<pre>finalize(reply) {\n    return reply;\n}</pre>");
  expect(page).toContain("&lt;/p&gt;&lt;script&gt;alert(1)&lt;/script&gt;");
  expect(page).toContain("&quot;&lt;/pre&gt;&lt;img src=x&gt;&quot;");
  expect(page).not.toMatch(/<(?:script|img|link|call)|url\(/);
});

test.each([
  ["Ordrs", {}, { code: "unknown-view", hint: "Did you mean Orders?" }],
  [
    "Orders",
    { "views/b.ts": "export class Orders {}" },
    { code: "ambiguous-view", hint: "Name one of them: views/b.ts#Orders, views/shop/orders.ts#Orders" },
  ],
  ["Cut", { "views/b.ts": "export class Cut {" }, { code: "unparsable-view", file: "views/b.ts", line: 1 }],
])("%s is a clear error", async (view, more, diagnostic) => {
  await expect(run(view, "text", more)).rejects.toMatchObject({ diagnostics: [diagnostic] });
});
