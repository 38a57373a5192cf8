import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic, ViewsmithError } from "../../../generator/diagnostics/diagnostic.js";
import { builtInTemplates } from "../../../generator/render/template-catalog.js";
import { clientFiles } from "../../client/project.js";
import { orders } from "../../support/documents.js";
import { type GenerateOptions, generateFiles, loadGenerated } from "../../support/generated.js";

const MEMBERS = "partials/view-members.hbs";

async function faultsOf(options: GenerateOptions): Promise<readonly Diagnostic[]> {
  const error = await generateFiles(orders, options).then(
    () => undefined,
    (thrown: ViewsmithError) => thrown,
  );
  expect(error?.name).toBe("ViewsmithError");
  return error!.diagnostics;
}

/** What a template gives for the view of /orders. */
async function output(source: string, options: GenerateOptions = {}): Promise<string | undefined> {
  const { files } = await generateFiles(orders, {
    ...options,
    templates: { "out.hbs": `{{#if (eq path "/orders")}}${source}{{/if}}`, ...options.templates },
    extraFiles: [{ template: "out.hbs", each: "view", path: "out.txt" }],
  });
  return files.get("out.txt");
}

describe("overrides", () => {
  test("the catalog lists every file of the templates folder", () => {
    const onDisk = readdirSync(join(__dirname, "../../../templates"), { recursive: true, encoding: "utf8" });
    expect(
      builtInTemplates()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(onDisk.filter((name) => name.endsWith(".hbs")).sort());
  });

  test("copies of all built-in templates, saved on Windows, change nothing", async () => {
    const copies = builtInTemplates().map(({ name, source }) => [name, `\ufeff${source.replaceAll("\n", "\r\n")}`]);
    const options = { views: true, mocks: true, description: true };
    const ejected = await generateFiles(orders, { ...options, templates: Object.fromEntries(copies) });
    expect(ejected.files).toEqual((await generateFiles(orders, options)).files);
  });

  test("view-members lands inside each class", async () => {
    const load = await loadGenerated(orders, { templates: { [MEMBERS]: "static readonly audit = {{literal path}};" } });
    expect(load("views/orders").OrdersViewBase.audit).toBe("/orders");
    expect(load("views/orders-by-order-id").OrdersByOrderIdViewBase.audit).toBe("/orders/{orderId}");
  });

  test("every hook is empty, and reaches the output", async () => {
    const hooks = builtInTemplates().filter(({ isHook }) => isHook);
    const textOf = async (sourceOf?: (name: string) => string): Promise<string> => {
      const templates = sourceOf && Object.fromEntries(hooks.map(({ name }) => [name, sourceOf(name)]));
      const { files } = await generateFiles(orders, { views: true, templates });
      return [...files.values(), ...(await clientFiles(orders, { templates })).values()].join("");
    };
    const marked = await textOf((name) => `// ${name}`);
    expect(hooks.filter(({ name }) => !marked.includes(`// ${name}\n`))).toEqual([]);
    expect(await textOf(() => "")).toBe(await textOf());
  });

  test("an override wraps the built-in one, which still uses the other overrides", async () => {
    const templates = {
      "view.hbs": "{{> built-in/view}}\n// The end of {{baseName}}",
      "partials/header.hbs": "// (c) {{@api.title}}\n{{> built-in/header}}",
    };
    const plain = (await generateFiles(orders)).files.get("views/orders.ts");
    const { files } = await generateFiles(orders, { templates });
    expect(files.get("views/orders.ts")).toBe(`// (c) Test\n${plain}// The end of OrdersViewBase\n`);
  });

  test("a method added to an existing view comes from the starter's partial", async () => {
    const templates = { "partials/starter-method.hbs": "// {{id}}\n{{> built-in/starter-method}}" };
    const { starters } = await generateFiles(orders, { views: true, templates });
    expect(starters!.views[0]!.method("post").code).toMatch(/^\/\/ createOrder\n[^]*override async post\([^]*\}$/);
  });
});

describe("output", () => {
  test.each([
    ["{{extensions.x-owner}}", "sales & <billing>"],
    ["{{operations.length}}{{routes.length}}", "21"],
    [
      "{{#each operations}}{{#if extensions.x-audit}}{{id}} {{literal extensions.x-audit}}{{/if}}{{/each}}",
      "createOrder { level: 2 }",
    ],
    [
      "{{#each operations as |each at|}}{{at}}{{each.method}}{{../name}}{{@root.file}} {{/each}}",
      "0GETOrdersorders 1POSTOrdersorders ",
    ],
    ["{{#operations}}{{handler}},{{/operations}}{{^tag}}no tag{{/tag}}", "get,post,no tag"],
    ["{{#with extensions}}{{#unless x-other}}none{{/unless}}{{/with}}", "none"],
    ["{{#each @api.schemas}}{{lookup extensions 'x-table'}}{{/each}}", "orders"],
    [
      '{{identifier "a-b"}} {{identifier "class"}} {{identifier "a_b"}} {{identifier path case="pascal"}}',
      "aB class_ a_b Orders",
    ],
    ['{{literal "a" key=true}} {{literal "a-b" key=true}} {{kebab "../A b"}}', 'a "a-b" a-b'],
    [
      '\n  {{comment "a */" "b" deprecated=true}}\n  {{comment tag}}\n  x',
      "\n  /**\n   * a *\\/\n   *\n   * b\n   * @deprecated\n   */\n  x",
    ],
    ['{{camel "a b"}} {{pascal "a-b"}} {{upper (snake "aB")}} {{lower "A"}}{{trim " c "}}', "aB AB A_B ac"],
    ['{{replace "a.b.c" "." "$&"}} {{last (split path "/")}} {{default tag "none"}}', "a$&b$&c orders none"],
    [
      '{{startsWith path "/o"}} {{endsWith summary "x"}} {{includes (list "a" "b") "b"}} {{includes extensions.x-no "a"}}',
      "true false true false",
    ],
    [
      '{{join (pluck (sort operations "id") "id") ","}} {{join (sort (unique (list 10 9 10))) "<"}}',
      "createOrder,listOrders 9<10",
    ],
    [
      '{{pluck (where operations "extensions.x-audit") "id"}} {{first (pluck (where operations "method" "GET") "id")}}',
      "createOrder listOrders",
    ],
    ['{{#*inline "twice"}}{{word}}{{word}}{{/inline}}{{> twice word="a"}}', "aa"],
  ])("%j gives %j", async (source, wanted) => {
    expect((await output(source))?.replace(/^\n?/, wanted.startsWith("\n") ? "\n" : "")).toBe(wanted);
  });

  test("the user's helpers get values, blocks and the context", async () => {
    const helpers = {
      shout: (text: string) => `${text.toUpperCase()}&`,
      twice(this: object, { fn }: { fn(context: object): string }): string {
        return fn(this) + fn(this);
      },
    };
    expect(await output("{{#twice}}{{literal (shout path)}}{{/twice}}", { helpers })).toBe('"/ORDERS&""/ORDERS&"');
  });

  test("a helper named like a field leaves the built-in templates alone", async () => {
    const { files } = await generateFiles(orders, { helpers: { baseName: () => "Other" } });
    expect(files).toEqual((await generateFiles(orders)).files);
  });

  test("a partial of the user's own may be chosen as the template runs", async () => {
    const templates = { "partials/GET.hbs": "reads ", "partials/POST.hbs": "writes" };
    expect(await output("{{#each operations}}{{> (concat method)}}{{/each}}", { templates })).toBe("reads writes");
  });
});

describe("mistakes", () => {
  const helpers = {
    broken: () => JSON.parse("{"),
    later: () => Promise.reject(new Error("late")),
  };

  test.each([
    ["{{pth}}", "no field called pth", "Did you mean path?"],
    ["{{literal pth}}", "no field called pth", "Did you mean path?"],
    ["{{#if sumary}}x{{/if}}", "no field called sumary", "Did you mean summary?"],
    ["{{#each operatons}}x{{/each}}", "no field called operatons", "Did you mean operations?"],
    ["{{#operatons}}x{{/operatons}}", "no field called operatons", "Did you mean operations?"],
    ["{{#each operations as |one|}}{{one.methd}}{{/each}}", "no field called methd", "Did you mean method?"],
    ["{{@api.titel}}", "no field called titel", "Did you mean title?"],
    ["{{constructor}}", "no field called constructor", "The fields here are"],
    ["{{#if x-owner}}x{{/if}}", "no field called x-owner", "Did you mean extensions.x-owner?"],
    ["{{extensions.x-ownr}}", "extensions.x-ownr is missing", "{{#if extensions.x-ownr}}"],
    ["{{literal extensions.x-ownr}}", "its argument is missing", undefined],
    ["{{@indx}}", "no @indx", "Did you mean @index?"],
    ["{{#if false}}{{litral path}}{{/if}}", "no helper called litral", "Did you mean literal?"],
    ["{{literal}}", "literal takes 1 argument, not 0", undefined],
    ["{{literal path inlin=true}}", "no argument called inlin", "Did you mean inline?"],
    ["{{if path}}", "if needs a block", "{{#if"],
    ["{{#eq path path}}x{{/eq}}", "eq takes no block", "{{#if (eq"],
    ["{{operations}}", "operations is not text", "literal"],
    ["{{> heder}}", "no partial called heder", "Did you mean header?"],
    ["{{> partials/header}}", "no partial called partials/header", "Did you mean header?"],
    ['{{> (concat "hed" "er")}}', "no partial called heder", "Did you mean header?"],
    ["{{> view-members}}", "includes itself", "{{> built-in/view-members}}"],
    ["{{#if path}}x{{/each}}", "{{#if}} is closed by {{/each}}", undefined],
    ["{{#if path}}x", "ends inside a block", "{{/name}}"],
    ["{{literal path}", "cannot be parsed", "braces"],
    ['{{pluck operations "idd"}}', "no field called idd", undefined],
    ['{{join path ","}}', "it takes a list", undefined],
    ["{{broken}}", "The helper broken failed", undefined],
    ["{{later}}", "cannot be async", undefined],
  ])("%s is an error with its file and line", async (source, message, hint) => {
    const [fault, ...others] = await faultsOf({ helpers, templates: { [MEMBERS]: `// One\n${source}\n` } });
    expect(fault).toMatchObject({ file: `templates/${MEMBERS}`, line: 2, excerpt: source });
    expect(fault!.message).toContain(message);
    expect(fault!.hint).toEqual(hint && expect.stringContaining(hint));
    expect(others).toEqual([]);
  });

  test.each([
    ["veiw.hbs", "Did you mean view.hbs?"],
    ["view.handlebars", "view.hbs"],
    ["view-members.hbs", `Did you mean ${MEMBERS}?`],
    ["partials/view.hbs", "Did you mean view.hbs?"],
    ["partials/view-member.hbs", `Did you mean ${MEMBERS}?`],
    ["partials/unheard-of.hbs", "templates list"],
  ])("%s overrides nothing", async (name, hint) => {
    expect(await faultsOf({ templates: { [name]: "x" } })).toMatchObject([
      { file: `templates/${name}`, hint: expect.stringContaining(hint) },
    ]);
  });

  test("a hook is an error where the template around it no longer includes it", async () => {
    expect(await faultsOf({ templates: { "view.hbs": "x", [MEMBERS]: "y" } })).toMatchObject([
      { file: `templates/${MEMBERS}`, message: expect.stringContaining("never used") },
    ]);
  });

  test("a starter's template is tried although no file is started", async () => {
    const faults = await faultsOf({ viewsToOut: "../api", templates: { "partials/starter-members.hbs": "{{nme}}" } });
    expect(faults).toMatchObject([{ line: 1, hint: "Did you mean name?" }]);
  });

  test("a helper cannot replace a built-in one", async () => {
    expect(await faultsOf({ helpers: { literal: String } })).toMatchObject([{ code: "invalid-helper" }]);
  });
});
