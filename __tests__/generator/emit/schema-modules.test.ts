import { document, integer, object, ref, string } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { FAMILIES, familyOf } from "../schema/growing-schemas.js";

const LEAN = { undeclared: "drop", dates: "date", nulls: "omit", legacyExports: false } as const;
const json = (schema) => ({ content: { "application/json": { schema } } });

function shop(added = {}) {
  const schemas = {
    Address: object({ street: string, ...added }),
    Customer: object({ address: ref("Address"), note: string }),
    Order: object({ customer: ref("Customer") }),
    Item: object({ id: { ...integer, readOnly: true }, name: string }, { required: ["id"] }),
    Basket: object({ item: ref("Item"), note: string }),
    Search: object({ text: string }),
  };
  const post = (operationId, taken) => ({
    post: {
      operationId,
      requestBody: json(ref(taken)),
      responses: { 200: { description: "", ...json(ref("Order")) } },
    },
  });
  const webhooks = { filled: { post: { requestBody: json(object({ basket: ref("Basket") })) } } };
  const paths = { "/baskets": post("order", "Basket"), "/search": post("search", "Search") };
  return document(paths, { components: { schemas }, webhooks });
}

const filesOf = async (given, options = {}) => (await generateFiles(given, options)).files;

test.each([
  ["a date", { ...string, format: "date-time" }, ["address"]],
  ["a secret", { ...string, writeOnly: true }, ["address"]],
  ["a default", { ...string, default: "a" }, ["address"]],
])("%s changes only its own module", async (_, added, changed) => {
  const [before, after] = [await filesOf(shop(), LEAN), await filesOf(shop({ added }), LEAN)];
  const differing = [...after.keys()].filter((path) => before.get(path) !== after.get(path));
  expect(differing).toEqual(changed.map((file) => `schemas/${file}.ts`));
  expect(typeErrors(after)).toEqual([]);
});

test("a new property adds lines and changes none", async () => {
  const linesOf = async (added) => (await filesOf(shop(added), LEAN)).get("schemas/address.ts")!.split("\n");
  const [before, after] = [await linesOf({}), await linesOf({ zip: string })];
  expect(after.filter((line) => !line.includes("zip"))).toEqual(before);
});

test("the earlier releases' exports stay unless they are turned off", async () => {
  const given = shop({ id: { ...integer, readOnly: true } });
  const [legacy, lean] = [await filesOf(given, { undeclared: "drop" }), await filesOf(given, LEAN)];
  const namesIn = (files) => Object.keys(requireFrom(files)("schemas/item")).sort();
  expect(namesIn(legacy)).toEqual(["encodeItem", "itemSchema", "receiveItem", "sendItem", "validateItem"]);
  expect(namesIn(lean)).toEqual(["itemSchema", "validateItem"]);

  const withInput = (files) => [...files].filter(([, text]) => text.includes("interface Input")).map(([path]) => path);
  const needed = ["schemas/address.ts", "schemas/basket.ts", "schemas/item.ts"];
  expect(withInput(lean)).toEqual(needed);
  expect(withInput(legacy).sort()).toEqual([...needed, "schemas/customer.ts", "schemas/order.ts"].sort());
});

test("under nulls: omit, only what a reply or a webhook holds admits null", async () => {
  const files = await filesOf(shop(), LEAN);
  files.set(
    "use.ts",
    `import type { Basket, Customer, Search } from "./schemas/index.js";
    export const customer: Customer = { note: null, address: { street: null } };
    export const basket: Basket = { note: null };
    // @ts-expect-error
    export const sent: Basket.Input = { note: null };
    // @ts-expect-error
    export const search: Search = { text: null };
    // @ts-expect-error
    export const required: Basket = { item: { id: null } };`,
  );
  expect(typeErrors(files)).toEqual([]);
  const { filledPayloadSchema } = requireFrom(files)("webhooks/filled");
  const basket = { note: null, item: { id: 1, name: null, cost: 2 } };
  expect(filledPayloadSchema.stringify({ basket })).toBe('{"basket":{"item":{"id":1}}}');
});

test("a schema may be called Input or Filled, and have those variants", async () => {
  const variants = object({
    extra: { type: "object" },
    size: { ...integer, default: 1 },
    a: ref("Input"),
    b: ref("Filled"),
  });
  const requestBody = json(ref("Input"));
  const paths = { "/a": { post: { requestBody, responses: { 200: { description: "", ...requestBody } } } } };
  const given = document(paths, { components: { schemas: { Input: variants, Filled: variants } } });
  expect(typeErrors(await filesOf(given, LEAN))).toEqual([]);
});

test.each(Object.keys(FAMILIES))("the output grows in step with %s", async (name) => {
  const sizeOf = async (count) => [...(await filesOf(familyOf(name, count))).values()].join("").length;
  expect(await sizeOf(46)).toBeLessThan(2.6 * (await sizeOf(23)));
});
