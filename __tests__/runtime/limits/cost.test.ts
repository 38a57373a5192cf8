/** What a request costs follows its size, however deep it is and however many faults it has. */
import fc from "fast-check";
import { accepts, array, document, integer, object, operation, query, ref, string } from "../../cases/build.js";
import { appFrom } from "../../support/generated.js";
import { startCounting, stopCounting, takeSteps } from "./steps.js";

const FORM = "application/x-www-form-urlencoded";
const post = (type, body) =>
  new Request("http://localhost/", { method: "POST", headers: { "content-type": type }, body });

/** Objects and lists in brackets, and a leaf's numbers as fields of their own or as one JSON text. */
function fieldsOf(name, value, leavesAsJson) {
  if (typeof value !== "object") return [`${name}=${value}`];
  if (leavesAsJson && name.endsWith("[in]")) return [`${name}=${JSON.stringify(value)}`];
  return Object.entries(value).flatMap(([key, member]) => fieldsOf(`${name}[${key}]`, member, leavesAsJson));
}

const WAYS = {
  JSON: (f) => JSON.stringify({ f }),
  "a query": (f) => fieldsOf("f", f, false).join("&"),
  "a form": (f) => fieldsOf("f", f, true).join("&"),
};

async function measure(app, way, value, status) {
  const text = WAYS[way](value);
  const request =
    way === "a query"
      ? new Request(`http://localhost/?${text}`)
      : post(way === "JSON" ? "application/json" : FORM, text);
  const response = await app.fetch(request);
  expect({ way, status: response.status }).toEqual({ way, status });
  return { steps: await takeSteps(), size: text.length };
}

const ITEMS = { valid: 1, invalid: "x" };

/** Ten times as deep and ten times as wide: a cost of size × depth, or of faults × depth, would grow a hundredfold. */
async function expectLinear(app, valueOf, way, kind) {
  const leaf = (width) => ({ in: { key: Array(way === "a query" ? 2 : width).fill(ITEMS[kind]) } });
  const status = kind === "valid" ? 204 : 400;
  const [smallValue, largeValue] = [valueOf(6, leaf(100)), valueOf(60, leaf(1000))];
  await measure(app, way, smallValue, status);
  const small = await measure(app, way, smallValue, status);
  const large = await measure(app, way, largeValue, status);
  const growth = large.steps / small.steps;
  expect(growth).toBeGreaterThan(1);
  expect(growth).toBeLessThan(1.5 * Math.max(10, large.size / small.size));
}

const nest = (depth, leaf, wrap) => (depth === 0 ? leaf : wrap(nest(depth - 1, leaf, wrap), depth));
const notImplemented = () => ({ status: 204 });

beforeAll(startCounting);
afterAll(stopCounting);

describe.each(["filter", "chain", "overlap"])("the %s that release 0.2.0 generated", (name) => {
  const valueOf = (depth, leaf) => ({
    [name]: nest(depth, leaf, (inner, level) => (name === "filter" && level % 2 ? { and: [inner] } : { not: inner })),
  });

  test.each(Object.keys(WAYS).flatMap((way) => Object.keys(ITEMS).map((kind) => [way, kind])))(
    "costs by its size as %s that is %s",
    async (way, kind) => {
      const { createApp } = await import("./v1/src/api/index.js");
      await expectLinear(createApp({ notImplemented }), valueOf, way, kind);
    },
  );

  test("costs by its size as a reply, which holds no more and no less than the value", async () => {
    const { [`encode${name[0].toUpperCase()}${name.slice(1)}`]: encode } = await import(
      `./v1/src/api/schemas/${name}.js`
    );
    const stepsOf = async (depth, width) => {
      const value = valueOf(depth, { in: { key: Array(width).fill(1) } })[name];
      await takeSteps();
      expect(encode({ ...value, secret: 1 })).toBe(JSON.stringify(value));
      return takeSteps();
    };
    expect(await stepsOf(60, 1000)).toBeLessThan(15 * (await stepsOf(6, 100)));
  });
});

const LINKS = {
  property: { schema: ref("Node"), wrap: (inner) => inner },
  list: { schema: array(ref("Node")), wrap: (inner) => [inner] },
  map: { schema: { type: "object", additionalProperties: ref("Node") }, wrap: (inner) => ({ any: inner }) },
};
const LEAF = object({ in: { type: "object", additionalProperties: array(integer) } }, { required: ["in"] });

/** Branches that share the name of their link overlap, so each of them reads all that is below. */
const recursiveSchemas = fc.record({
  keyword: fc.constantFrom("oneOf", "anyOf"),
  links: fc.array(fc.constantFrom(...Object.keys(LINKS)), { minLength: 1, maxLength: 3 }),
  sharesNames: fc.boolean(),
  isTagged: fc.boolean(),
  undeclared: fc.constantFrom("keep", "drop", "refuse"),
  dates: fc.constantFrom("string", "date"),
});

test("seeded recursive schemas cost by the size of a value, valid or not", async () => {
  const property = fc.asyncProperty(recursiveSchemas, async ({ keyword, links, sharesNames, isTagged, ...options }) => {
    const nameOf = (index) => (sharesNames ? links[index] : `link${index}`);
    const overlaps = sharesNames && keyword === "anyOf";
    const branches = links.map((link, index) =>
      object(
        { [nameOf(index)]: LINKS[link].schema, [`mark${index}`]: string, at: { ...string, format: "date-time" } },
        { required: overlaps || !sharesNames ? [nameOf(index)] : [nameOf(index), `mark${index}`] },
      ),
    );
    const schema = object({ f: ref("Node") });
    const paths = {
      "/": {
        get: operation("find", [query("f", ref("Node"), { style: "deepObject" })]),
        post: accepts("add", { "application/json": { schema }, [FORM]: { schema } }),
      },
    };
    const tagged = (branch, index) => ({
      ...branch,
      properties: { ...branch.properties, kind: { const: `kind${index}` } },
      required: [...branch.required, "kind"],
    });
    const tag = (index) => isTagged && { kind: `kind${index}` };
    const all = [...branches, LEAF];
    const components = { schemas: { Node: { [keyword]: isTagged ? all.map(tagged) : all } } };
    const app = await appFrom(document("3.1.0", paths, { components }), { notImplemented }, options);
    const valueOf = (depth, leaf) =>
      nest(depth, { ...leaf, ...tag(links.length) }, (inner, level) => {
        const index = level % links.length;
        const mark = sharesNames && !overlaps && { [`mark${index}`]: "m" };
        return { [nameOf(index)]: LINKS[links[index]].wrap(inner), ...mark, ...tag(index) };
      });
    for (const way of Object.keys(WAYS))
      for (const kind of Object.keys(ITEMS)) await expectLinear(app, valueOf, way, kind);
  });
  await fc.assert(property, { seed: 20, numRuns: Number(process.env["RUNS"] ?? 6), endOnFailure: true });
});
