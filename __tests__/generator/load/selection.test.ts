import { document, json, object, operation, orders, ref, string } from "../../support/documents.js";
import { generateFrom } from "./loading.js";

describe("filters", () => {
  const shop = document(
    {
      "/orders": { post: operation("order", { tags: ["sales"], requestBody: json(ref("Order")) }) },
      "/orders/all/lines": { get: operation("lines", { tags: ["reports"] }) },
      "/users": { post: operation("join", { tags: ["people"], requestBody: json(ref("User")) }) },
    },
    { components: { schemas: { Order: object({ line: ref("Line") }), Line: string, User: string } } },
  );

  test.each([
    [{ tags: ["sales"] }, "schemas/line schemas/order views/orders"],
    [{ paths: ["/orders"] }, "schemas/line schemas/order views/orders-all-lines views/orders"],
    [{ paths: ["/orders/*/lines"] }, "views/orders-all-lines"],
    [{ exactPaths: ["/orders", "/users"] }, "schemas/line schemas/order schemas/user views/orders views/users"],
    [{ excludePaths: ["/orders"] }, "schemas/user views/users"],
    [{ paths: ["/orders"], excludeTags: ["sales"] }, "views/orders-all-lines"],
  ])("%j keeps only its operations and their schemas", async (filter, wanted) => {
    const { output } = await generateFrom({ "api.json": shop }, { filter });
    const modules = Object.keys(output).filter((name) => !/(index|routes)\.ts$/.test(name));
    expect(modules.join(" ").replaceAll(".ts", "")).toBe(wanted);
  });

  test("a misspelt tag is an error with a hint", async () => {
    const { diagnostics } = await generateFrom({ "api.json": shop }, { filter: { tags: ["slaes"] } });
    expect(diagnostics).toMatchObject([{ severity: "error", hint: expect.stringContaining("sales") }]);
  });
});

describe("overlays", () => {
  const withOverlay = (...actions) =>
    generateFrom(
      {
        "api.json": orders,
        "fix.yaml": `overlay: 1.1.0\nactions:\n${actions.map((line) => `  - ${line}\n`).join("")}`,
      },
      { overlays: ["fix.yaml"] },
    );

  test("actions update, append, copy and remove, in order", async () => {
    const { output, brief } = await withOverlay(
      "{ target: $.components.schemas.Order, update: { required: [note], properties: { note: { maxLength: 7 } } } }",
      "{ target: $.components.schemas, update: { Twin: {} } }",
      "{ target: $.components.schemas.Twin, copy: $.components.schemas.Order }",
      '{ target: "$.paths.*[?@.deprecated == true]", remove: true }',
    );
    expect(brief).toEqual([]);
    expect(output["schemas/twin.ts"]).toMatch(/id: number;\n {2}note: string;[^]*maxLength: 7/);
    expect(output["routes.ts"]).not.toContain("deleteOrder");
  });

  test.each([
    ["{ target: $.nothing, remove: true }", "warning idle-overlay fix.yaml:3"],
    [`{ target: "$.paths['/orders','/gone']", update: { x-a: 1 } }`, "warning idle-overlay fix.yaml:3"],
    [`{ target: "$..['post','teleport']", update: { x-a: 1 } }`, "warning idle-overlay fix.yaml:3"],
    ["{ target: $.paths./orders, remove: true }", "error invalid-overlay fix.yaml:3"],
    ["{ target: $.components.schemas.Order, update: { pattern: '([' } }", "error invalid-pattern fix.yaml:3"],
  ])("%s is reported in the overlay", async (action, wanted) => {
    expect((await withOverlay(action)).brief).toEqual([wanted]);
  });
});
