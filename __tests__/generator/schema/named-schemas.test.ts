import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { document, integer, object, ref, string } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const schemas = {
  Order: object(
    {
      id: { ...integer, format: "int64", readOnly: true },
      at: { ...string, format: "date-time" },
      note: { ...string, default: "none" },
      lines: { type: "array", items: object({ "a/b": { ...string, format: "sku" } }) },
    },
    { required: ["id"] },
  ),
  Tree: { type: "array", items: ref("Tree") },
  Anything: {},
  Nothing: false,
  NamedSchema: object({ order: ref("Order") }),
};
const SENT = '{"id":7,"at":"2024-05-06T07:08:09Z","stray":1}';
const AT = new Date("2024-05-06T07:08:09Z");

let files, load, orderSchema;
beforeAll(async () => {
  const options = { int64: "bigint", dates: "date", undeclared: "drop" } as const;
  ({ files } = await generateFiles(document({}, { components: { schemas } }), options));
  load = requireFrom(files);
  ({ orderSchema } = load("schemas/order"));
});

test("a value is decoded as a whole, or as a request's body, and stays as it was", () => {
  const value = JSON.parse(SENT);
  expect(orderSchema.parse(value)).toEqual({ id: 7n, at: AT });
  expect(orderSchema.input.parse(value)).toEqual({ at: AT, note: "none" });
  expect(JSON.stringify(value)).toBe(SENT);
});

test("what is wrong is listed, also where only decoding finds it", () => {
  const faults = [{ pointer: "/id", message: "is required" }];
  expect(orderSchema.safeParse({})).toEqual({ ok: false, faults });
  expect(() => orderSchema.parse({})).toThrow(
    new TypeError('The value is not valid: "/id" is required.', { cause: faults }),
  );
  expect(orderSchema.input.safeParse({ at: "2016-12-31T23:59:60Z" }).faults).toEqual([
    { pointer: "/at", message: "must not be a leap second" },
  ]);
  const formats = { sku: () => false };
  expect(orderSchema.input.safeParse({ lines: [{ "a/b": "" }] }, { formats }).ok).toBe(false);
});

test("a value without end is a fault", () => {
  const loop: unknown[] = [];
  loop.push(loop);
  expect(load("schemas/tree").treeSchema.safeParse(loop).faults).toEqual([
    { pointer: "", message: "is nested too deeply" },
  ]);
});

test("it is a Standard Schema", () => {
  const { validate } = orderSchema.input["~standard"];
  expect(validate({})).toEqual({ value: { note: "none" } });
  expect(validate({ lines: [{ "a/b": 1 }] })).toEqual({
    issues: [{ message: "must be a string", path: ["lines", 0, "a/b"] }],
  });
});

test("a validator needs only the value", () => {
  const { validateOrder } = load("schemas/order");
  expect(validateOrder({ at: "2024-05-06T07:08:09Z" })).toBeUndefined();
  expect(validateOrder({ at: "noon" })).toEqual([{ pointer: "/at", message: "must be an RFC 3339 date-time" }]);
});

test("the results are typed", () => {
  const use = `
    import { orderSchema, validateOrder } from "./schemas/order.js";
    export const id: bigint = orderSchema.parse({}).id;
    export const note: string = orderSchema.input.parse({}).note;
    // @ts-expect-error A request has no id.
    orderSchema.input.parse({}).id;
    const result = orderSchema.safeParse({});
    export const at: Date | string | undefined = result.ok ? result.value.at : result.faults[0]?.pointer;
    validateOrder({});`;
  const own = [...files].filter(([path]) => path.startsWith("schemas/"));
  expect(typeErrors(new Map([...own, ["use.ts", use]]))).toEqual([]);
});

test("it bundles for a browser, and only where it is imported", async () => {
  const bundle = async (statement: string): Promise<string> => {
    const { outputFiles } = await build({
      stdin: { contents: files.get("schemas/order.ts").replace(/^export /gm, "") + statement, loader: "ts" },
      alias: { "@viewsmith/runtime/codegen/v2": join(__dirname, "../../../runtime/src/entries/codegen/v2.ts") },
      bundle: true,
      platform: "browser",
      write: false,
    });
    return outputFiles[0]!.text;
  };
  expect(await bundle("report(1)")).not.toContain("safeParse");
  const report = jest.fn();
  const globals = { report, TextDecoder, TextEncoder };
  runInNewContext(await bundle(`report(orderSchema.parse(${SENT}).at.toISOString())`), globals);
  expect(report).toHaveBeenCalledWith(AT.toISOString());
});
