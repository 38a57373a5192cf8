import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { applyPlan } from "../../../generator/output/apply.js";
import { planProject } from "../../../generator/user-code/plan-project.js";
import { isMendable, isCurrent } from "../../../generator/output/plan.js";
import type { OutputSummary } from "../../../generator/output/summary.js";
import { faultOf, parse } from "../../../generator/user-code/parse.js";
import type { Rendered } from "../../../generator/render/rendered.js";
import { Scratch } from "../output/scratch.js";
import { api } from "./starters.js";

const GET = api({ orders: ["get"] });
const GET_POST = api({ orders: ["get", "post"] });
const BASE = 'import { OrdersViewBase } from "../api/views/orders.js";\n';
const REGISTRY = 'export const views = {\n  "/orders": View,\n};\n';

/** Generates over the given views, and holds that it only inserted, and that nothing is left to do. */
async function run(
  rendered: Rendered,
  views: Record<string, string>,
): Promise<OutputSummary & { after: typeof views }> {
  const project = new Scratch(Object.fromEntries(Object.entries(views).map(([path, text]) => [`views/${path}`, text])));
  const summary = await project.generate(rendered);
  const after = project.tree("views");
  for (const [path, text] of Object.entries(views)) {
    let at = 0;
    for (const character of after[path]!) if (text.startsWith(character, at)) at += character.length;
    expect(text.slice(at)).toBe("");
    if (after[path] !== text) expect(faultOf(parse(after[path]!))).toBeUndefined();
  }
  expect(isMendable(await project.plan(rendered))).toBe(false);
  return { ...summary, after };
}

const added = ({ addedMethods }: OutputSummary): string[] =>
  addedMethods.map(({ file, className, name }) => `${file.slice(6)} ${className}.${name}`);

describe("a new operation", () => {
  test("leaves an untouched starter as it would have been started", async () => {
    const { after } = await run(api({ orders: ["get", "put"] }), {});
    const all = api({ orders: ["delete", "get", "post", "put"] });
    const { after: grown } = await run(all, after);
    const body = (text: string): string => text.slice(text.indexOf("export class"));
    expect(body(grown["orders.ts"]!)).toBe(body(all.starters!.views[0]!.content()));
  });

  test("follows tabs, single quotes, no semicolons, CRLF and a byte-order mark", async () => {
    const file = (...lines: string[]): string => `\uFEFF${lines.join("\r\n")}\r\n`;
    const head = ["import {", "\tOrdersViewBase", "} from '../api/views/orders.js'"];
    const start = ["", "export class View extends OrdersViewBase {", "\tget() { return 1 } // é 🎉"];
    const { after } = await run(GET_POST, { "orders.ts": file(...head, ...start, "}"), "index.ts": REGISTRY });
    expect(after["orders.ts"]).toBe(
      file(
        "import { NotImplemented } from 'viewsmith/runtime'",
        ...["import {", "\tOrdersViewBase,", "\ttype PostOrdersRequest", "} from '../api/views/orders.js'"],
        ...start,
        ...["", "\t/**", '\t * It\'s "new";', "\t */", "\toverride post(_request: PostOrdersRequest) {"],
        ...["\t\tthrow new NotImplemented('it\\'s')", "\t}", "}"],
      ),
    );
  });

  test("an empty class takes its indentation from the registry", async () => {
    const { after } = await run(GET, {
      "orders.ts": `${BASE}export class View extends OrdersViewBase {}\n`,
      "index.ts": REGISTRY.replace("  ", "    "),
    });
    expect(after["orders.ts"]).toMatch(
      /Base \{\n {4}\/\*\*\n {5}\*.*\n {5}\*\/\n {4}over.*\n {8}throw.*\n {4}\}\n\}\n$/,
    );
  });

  test.each([
    ['import { NotImplemented as Later } from "viewsmith/runtime";', "new Later(", "as Later } from"],
    ['import { NotFound, View } from "viewsmith/runtime";', "new NotImplemented(", "NotFound, NotImplemented, View"],
    ["class NotImplemented {}", "new NotImplemented_(", "{ NotImplemented as NotImplemented_ }"],
    ['import type { Reply } from "viewsmith/runtime";', "{ Reply }", 'import { NotImplemented } from "viewsmith/'],
    ['import type { A } from "../api/views/orders.js";', "type { A, GetOrdersRequest }", "{ OrdersViewBase }"],
    ['import "polyfill";', "new NotImplemented(", 'import "polyfill";\nimport { NotImplemented }'],
  ])("its imports fit in with %s", async (line, ...parts) => {
    const text = `${line}\n${BASE}export class Mine extends OrdersViewBase {}\n`;
    const { after } = await run(GET, { "orders.ts": text, "index.ts": REGISTRY });
    for (const part of parts) expect(after["orders.ts"]).toContain(part);
  });

  test("keeps the file's mode and a link to it, and yields to a save in between", async () => {
    const project = new Scratch({ "real.ts": `${BASE}export class View extends OrdersViewBase {}\n` });
    project.write("views/index.ts", REGISTRY);
    chmodSync(project.at("real.ts"), 0o640);
    symlinkSync(project.at("real.ts"), project.at("views/orders.ts"));
    await project.generate(GET);
    expect(project.read("real.ts")).toContain("override get");
    expect(statSync(project.at("real.ts")).mode & 0o777).toBe(0o640);
    expect(lstatSync(project.at("views/orders.ts")).isSymbolicLink()).toBe(true);

    const plan = await project.plan(GET_POST);
    project.edit("real.ts", (text) => `${text}// just saved\n`);
    await expect(applyPlan(plan)).rejects.toThrow("changed while viewsmith was working");
    expect(project.read("real.ts")).toContain("just saved");
  });

  test("any mix of members and layouts gets exactly the methods that it lacks", async () => {
    const members = {
      "get() {}": "get",
      "readonly post = async (request: Request) => {};": "post",
      '@log("}") async put<T>() { return `${{ a: "`" }.a}}`; }': "put",
      "'delete'() { return /[/}]/.test('{'); }": "delete",
      "static get() {}": "",
      "/* post() {} */": "",
      "// put() {\n": "",
      'table = { delete() {} }; text = "get() {";': "",
      "helper() { get(); return (4) / 2 / 1; };": "",
    };
    const parts = fc.shuffledSubarray(Object.keys(members) as (keyof typeof members)[]);
    const property = fc.asyncProperty(parts, fc.constantFrom(" ", "\n", "\n\t", "\r\n    "), async (chosen, gap) => {
      const text = `${BASE}export class View extends OrdersViewBase {${gap}${chosen.join(gap)}${gap}}`;
      const all = ["get", "post", "put", "delete"];
      const { addedMethods } = await run(api({ orders: all }), { "orders.ts": text, "index.ts": REGISTRY });
      const lacking = all.filter((name) => !chosen.some((part) => members[part] === name));
      expect(addedMethods.map(({ name }) => name)).toEqual(lacking);
    });
    await fc.assert(property, { seed: 6, numRuns: 15 });
  });
});

describe("the class is found", () => {
  const deep = BASE.replace("../", "../../");
  test.each<[string, Record<string, string>, string[]]>([
    [
      "renamed and moved",
      { "shop/a.ts": `${deep}export class A extends OrdersViewBase { get() {} }` },
      ["shop/a.ts A.post"],
    ],
    [
      "moved with its import unmended",
      { "x/a.ts": `${BASE}export class A extends OrdersViewBase { get() {} }` },
      ["x/a.ts A.post"],
    ],
    [
      "through an import alias",
      { "a.ts": `${BASE.replace("Base }", "Base as B }")}export default class extends B { get = () => 1 }` },
      ["a.ts default.post"],
    ],
    [
      "through a namespace and a path alias",
      {
        "a.ts":
          'import * as api from "@/api/views/orders";\nexport const A = class extends api.OrdersViewBase { get() {} };',
      },
      ["a.ts A.post"],
    ],
    [
      "below an abstract class in another file, through a barrel",
      {
        "base.ts": `${BASE}export abstract class Base extends OrdersViewBase { get() {}\n abstract post(): void; }`,
        "all.ts": 'export * from "./base.js";',
        "a.ts": 'import { Base } from "./all.js";\nexport class A extends Base {}',
      },
      ["a.ts A.post"],
    ],
    [
      "below a class outside the views folder",
      {
        "../lib/base.ts": `${BASE}export abstract class Base extends OrdersViewBase { get() {} }`,
        "a.ts": 'import { Base } from "../lib/base.js";\nexport class A extends Base {}',
      },
      ["a.ts A.post"],
    ],
    [
      "through mixins",
      {
        "mixins.ts": `${BASE}const Listing = (B) => class extends B { get() {} };\nexport const Base = Listing(OrdersViewBase);`,
        "a.ts": 'import { Base } from "#views/mixins";\nexport class A extends audited(Base) {}',
      },
      ["a.ts A.post"],
    ],
    [
      "as the topmost of several that can serve",
      {
        "a.ts": `${BASE}export class A extends OrdersViewBase { get() {} }\nexport class B extends A {}\nclass C extends OrdersViewBase { post() {} }`,
        "a.test.ts": `${BASE}class Fake extends OrdersViewBase {}`,
      },
      ["a.ts A.post", "a.ts C.get"],
    ],
  ])("%s", async (_, views, wanted) => {
    const project = new Scratch(
      Object.fromEntries(Object.entries(views).map(([path, text]) => [`views/${path}`, text])),
    );
    const summary = await project.generate(GET_POST);
    expect([added(summary), summary.notices, summary.registeredPaths]).toEqual([wanted, [], ["/orders"]]);
    expect([project.has("views/orders.ts"), isCurrent(await project.plan(GET_POST))]).toEqual([false, true]);
  });

  test("but not in another API's class of the same name", async () => {
    const other = `${BASE.replace("../api/views", "./v1")}export class Old extends OrdersViewBase {}`;
    const { after } = await run(GET, { "old.ts": other, "v1/orders.ts": "export abstract class OrdersViewBase {}" });
    expect([after["old.ts"], after["index.ts"]]).toEqual([other, expect.stringContaining('"/orders": OrdersView,')]);
  });

  test.each<[string, Record<string, string>]>([
    ["is registered from elsewhere", { "index.ts": `import { View } from "../lib/view.js";\n${REGISTRY}` }],
    ["is made by a function", { "a.ts": `${BASE}export const make = () => class extends OrdersViewBase {};` }],
    ["extends itself", { "orders.ts": `${BASE}class A extends B {}\nclass B extends A {}` }],
  ])("or, where it %s, none is started", async (_, views) => {
    const summary = await run(GET, views);
    expect([added(summary), summary.notices]).toMatchObject([[], [{ code: "view-not-found" }]]);
  });
});

describe("a new path", () => {
  const TWO = api({ items: ["get"], orders: ["get"] });
  const orders = `${BASE}export class View extends OrdersViewBase { get() {} }`;
  const IMPORT = 'import { ItemsView } from "./items.js";';

  test("leaves the registry as it would have been started", async () => {
    const all = api({ a: ["get"], b: ["get"], c: ["get"], d: ["get"], e: ["get"] });
    const { after } = await run(api({ b: ["get"], e: ["get"] }), {});
    expect((await run(all, after)).after).toEqual((await run(all, {})).after);
    expect((await run(all, (await run(api({}), {})).after)).after).toEqual((await run(all, {})).after);
  });

  test.each([
    [
      'export const views = { "/orders": View.asView({ a: 1 }) };',
      `${IMPORT}\n\nexport const views = { "/items": ItemsView, "/orders": View.asView({ a: 1 }) };`,
    ],
    [
      "export default {\n\t// Orders\n\t'/orders': () => import('./orders.js')\n} satisfies Views",
      "export default {\n\t'/items': () => import('./items.js').then((module) => module.ItemsView),\n\t// Orders\n\t'/orders': () => import('./orders.js')\n} satisfies Views",
    ],
    [
      'import { View } from "./orders.js";\nconst extra = { "/health": H };\nconst all: Views = {\n  [View.path]: View // mine\n};',
      `${IMPORT}\nimport { View } from "./orders.js";\nconst extra = { "/health": H };\nconst all: Views = {\n  [View.path]: View, // mine\n  "/items": ItemsView\n};`,
    ],
  ])("is added to %j", async (before, wanted) => {
    const { after, notices } = await run(TWO, { "orders.ts": orders, "index.ts": before });
    expect([after["index.ts"], notices]).toEqual([wanted, []]);
  });

  test("starts its file in the registry's style", async () => {
    const index = "import { View } from './orders.js'\nexport const views = {\n\t'/orders': View,\n}\n";
    const { after } = await run(TWO, { "orders.ts": orders, "index.ts": index });
    expect(after["items.ts"]).toMatch(/^import .* from 'viewsmith\/runtime'\n[^]*\n\t\tthrow .*\)\n\t\}\n\}\n$/);
  });

  test("is not added twice to a registry that has moved and is spread over files", async () => {
    const views = {
      "shop/orders.ts": `${orders}\nexport const shop = { "/orders": View };`,
      "all.ts": 'import type { Views } from "../api/index.js";\nexport const all = {\n  ...shop,\n} satisfies Views;',
    };
    const { after, registeredPaths } = await run(TWO, views);
    expect([registeredPaths, after["index.ts"]]).toEqual([["/items"], undefined]);
    expect(after["all.ts"]).toContain('  ...shop,\n  "/items": ItemsView,\n}');
  });

  test("of a tag gets what the tag's other paths have", async () => {
    const index = 'export const views = {\n  "/orders": View.asView({ permissions }),\n};';
    const tag = api({ orders: ["get"] }, { orders: ["/orders", '/orders/"x"'] });
    const { after } = await run(tag, { "orders.ts": orders, "index.ts": index });
    expect(after["index.ts"]).toContain('\n  "/orders/\\"x\\"": View.asView({ permissions }),\n');
  });

  test("takes another file name where the user has that one", async () => {
    const { after } = await run(GET, { "Orders.ts": "export const mine = 1;" });
    expect(after["index.ts"]).toContain('import { OrdersView } from "./orders-view.js";');
  });

  test("a deleted file is started again, and the attributes are not", async () => {
    const { after } = await run(GET, {});
    expect(after[".gitattributes"]).toContain("/index.ts merge=union");
    expect((await run(GET, { "index.ts": after["index.ts"]! })).startedFiles).toEqual(["views/orders.ts"]);
  });

  test.each([
    ["registry-not-found", { "orders.ts": orders, "index.ts": "export const views = collect();" }],
    ["repeated-path", { "orders.ts": orders, "index.ts": REGISTRY.replace(/ {2}.*\n/, "$&$&") }],
    ["view-not-exported", { "orders.ts": orders.replace("export", "") }],
  ])("reports %s", async (code, views) => {
    expect(await run(GET, views)).toMatchObject({ notices: [{ code }], registeredPaths: [] });
  });
});

describe("is reported and left alone:", () => {
  test("the code of a removed operation and of a removed path", async () => {
    const { after: views } = await run(api({ items: ["get"], orders: ["get", "post", "archive"] }), {});
    views["orders.ts"] = views["orders.ts"]!.replace(/\}\n$/, "  query(sql: string) {}\n  override finalize() {}\n}\n");
    const { after, notices } = await run(GET, views);
    expect(after).toEqual(views);
    expect(notices.map(({ code, file, line }) => `${code} ${file}:${line}`)).toEqual([
      "removed-path views/index.ts:6",
      "removed-view views/items.ts:4",
      "removed-operation views/orders.ts:15",
      "removed-operation views/orders.ts:22",
    ]);
  });

  test.each([
    ["orders.ts", "export class Cut extends", 1],
    ["moved.ts", `${BASE}export class View extends OrdersViewBase {\n  get() {\n`, 4],
    ["moved.ts", `${BASE}export class View extends OrdersViewBase {\n  get() { const a = ; }\n}`, 3],
    ["moved.ts", `${BASE}export class View extends OrdersViewBase {\n<<<<<<< HEAD\n=======\n>>>>>>> b\n}`, 3],
  ])("%s that does not parse", async (file, text, line) => {
    const views = { [file]: text, "index.ts": REGISTRY };
    const { after, notices } = await run(GET_POST, views);
    expect([after, notices]).toMatchObject([views, [{ code: "unparsable-view", file: `views/${file}`, line }]]);
    expect(Object.keys(after)).toHaveLength(2);
  });

  test("a registry that does not parse, while the views go on", async () => {
    const { after, notices, startedFiles } = await run(GET, { "index.ts": "export const views = {" });
    expect([after["index.ts"], startedFiles]).toEqual(["export const views = {", ["views/orders.ts"]]);
    expect(notices).toMatchObject([{ code: "unparsable-view" }]);
  });

  test("a file that is not UTF-8", async () => {
    const text = Buffer.from(`${BASE}// café\nexport class View extends OrdersViewBase {}`, "latin1");
    const { notices, addedMethods } = await new Scratch({ "views/orders.ts": text }).generate(GET);
    expect([notices, addedMethods]).toMatchObject([[{ message: expect.stringContaining("is not UTF-8") }], []]);
  });
});

test("the views folder cannot be one that holds generated files", async () => {
  const { root } = new Scratch();
  const plan = planProject(GET, GET.starters!, { out: root, views: `${root}/views`, importEnding: "", cwd: root });
  await expect(plan).rejects.toThrow("The views folder views also holds generated files");
});

test("a syntax error is reported though the class lacks nothing", async () => {
  const project = new Scratch();
  await project.generate(GET);
  project.edit("views/orders.ts", (text) => text.replace("throw new", "const = 1; throw new"));
  expect((await project.generate(GET)).notices).toMatchObject([{ code: "unparsable-view", line: 9 }]);
});
