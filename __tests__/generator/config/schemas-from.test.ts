import { example } from "../../docs/pages.js";
import { requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { Project } from "../cli/scratch-project.js";

const document = (schemas: object, paths: object = {}): object => ({
  openapi: "3.1.0",
  info: { title: "T", version: "1" },
  paths,
  components: { schemas },
});
const shared = (name: string) => ({ $ref: `common.json#/components/schemas/${name}` });
const json = (schema: object) => ({ description: "It", content: { "application/json": { schema } } });

const COMMON = document({
  Currency: { enum: ["EUR", "USD"] },
  Money: {
    type: "object",
    required: ["cents"],
    properties: {
      cents: { type: "integer" },
      currency: { $ref: "#/components/schemas/Currency", default: "EUR" },
      set: { type: "string", format: "date-time", readOnly: true },
    },
  },
  Price: { type: "object", properties: { net: { $ref: "#/components/schemas/Money" }, note: { type: "string" } } },
  Tax: { $ref: "tax.json" },
});
const SHOP = document(
  { Offer: { allOf: [shared("Price"), { properties: { tax: { $ref: "tax.json" } } }] } },
  {
    "/offers": {
      post: { requestBody: json({ $ref: "#/components/schemas/Offer" }), responses: { 200: json(shared("Price")) } },
    },
  },
);
const BANK = document({}, { "/balance": { get: { responses: { 200: json(shared("Money")) } } } });
const OPTIONS = {
  undeclared: "drop",
  dates: "date",
  nulls: "omit",
  legacyExports: false,
  runtime: "@viewsmith/runtime",
};

const api = (name: string, more: object = {}) => ({
  spec: `${name}.json`,
  out: `${name}/api`,
  client: `${name}/web`,
  ...more,
});

function monorepo(apis: object = {}, files: Record<string, object> = {}): Project {
  const schemasFrom = ["common"];
  return new Project({
    "common.json": COMMON,
    "tax.json": { type: "number" },
    "shop.json": SHOP,
    "bank.json": BANK,
    "viewsmith.config.json": {
      ...OPTIONS,
      apis: { common: api("common"), shop: api("shop", { schemasFrom }), bank: api("bank", { schemasFrom }), ...apis },
    },
    ...files,
  });
}

const codeOf = (project: Project) => new Map(Object.entries(project.files()).filter(([path]) => path.endsWith(".ts")));
const declaring = (project: Project, name: string): string[] =>
  [...codeOf(project)]
    .flatMap(([path, text]) => (new RegExp(`(interface|type) ${name} [{=]`).test(text) ? path : []))
    .sort();

test("two APIs and their clients import a shared file's schemas, compile, and keep the boundary", async () => {
  const project = monorepo();
  expect(await project.run("generate --strict")).toMatchObject({ code: 0, stderr: "" });
  for (const name of ["Money", "Currency", "Price", "Tax"]) {
    const file = `schemas/${name.toLowerCase()}.ts`;
    expect(declaring(project, name)).toEqual([`common/api/${file}`, `common/web/${file}`]);
  }
  expect(typeErrors(codeOf(project))).toEqual([]);

  const load = requireFrom(codeOf(project));
  let seen;
  const notImplemented = ({ body }) => {
    seen = body;
    return { status: 200, body: { net: { cents: 1, set: new Date(0), secret: 1 }, note: null } };
  };
  const { fetch } = load("shop/api/index").createApp({ notImplemented });
  const { createClient, postOffers } = load("shop/web/index");
  const reply = await postOffers(createClient({ baseUrl: "http://localhost", fetch }), {
    body: { net: { cents: 2, other: 1 } },
  });
  expect([seen, reply.body]).toEqual([{ net: { cents: 2, currency: "EUR" } }, { net: { cents: 1, set: new Date(0) } }]);
});

test("the manual's configuration", async () => {
  const asYaml = (spec: object): string => JSON.stringify(spec).replaceAll("common.json", "common.yaml");
  const project = new Project({
    "viewsmith.config.ts": example("docs/monorepos.md", "viewsmith.config.ts"),
    "common.yaml": asYaml(COMMON),
    "shop.yaml": asYaml(SHOP),
    "tax.json": { type: "number" },
  });
  expect(await project.run("generate --strict")).toMatchObject({ code: 0, stderr: "" });
  expect(project.read("shop/api/schemas/money.ts")).toContain('"@shop/common/server/schemas/money.js"');
  expect(project.read("web/shop/schemas/money.ts")).toContain('"@shop/common/client/schemas/money.js"');
});

test("another configuration's API is imported by its package's names", async () => {
  const packages = { outPackage: "@acme/common/server", clientPackage: "@acme/common/web/*" };
  const project = monorepo(
    { bank: api("bank", { schemasFrom: ["./lib/viewsmith.config.json"] }) },
    { "lib/viewsmith.config.json": { ...OPTIONS, ...api("common", packages), spec: "../common.json" } },
  );
  await project.run("generate --api bank");
  expect(project.read("bank/api/schemas/money.ts")).toContain('export * from "@acme/common/server/schemas/money.js";');
  expect(project.read("bank/web/schemas/money.ts")).toContain('export * from "@acme/common/web/schemas/money";');
});

test("a schema whose code would differ stays, with those that need it, and with a warning", async () => {
  const project = monorepo({}, { "shop.json": { ...SHOP, components: { schemas: { Offer: shared("Money") } } } });
  expect((await project.run("generate")).stderr).toMatch(/"Offer" is not imported from common[^]*"Price"/);
  expect([declaring(project, "Price").length, declaring(project, "Currency").length]).toEqual([4, 2]);
  expect(typeErrors(codeOf(project))).toEqual([]);
});

test.each([
  [{ bank: api("bank", { schemasFrom: ["commn"] }) }, "common"],
  [{ bank: api("bank", { schemasFrom: ["./none.json"] }) }, "none.json does not exist"],
  [{ common: api("common", { schemasFrom: ["shop"] }) }, "takes schemas from an API itself"],
  [{ common: api("common", { undeclared: "keep" }) }, "`undeclared` is different"],
])("%j is refused", async (apis, message) => {
  expect(await monorepo(apis).run("generate")).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
