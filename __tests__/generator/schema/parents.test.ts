import { document, json, object, operation, ref, string } from "../../support/documents.js";
import { appFrom, generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const vehicle = (more = {}) =>
  object({ kind: string }, { required: ["kind"], discriminator: { propertyName: "kind" }, ...more });
const child = (more = {}) => ({ allOf: [ref("Vehicle"), { properties: { name: string } }], ...more });
const taking = (schemas) =>
  document(
    { "/vehicles": { post: operation("add", { requestBody: { required: true, ...json(ref("Vehicle")) } }) } },
    { components: { schemas } },
  );

async function statusesOf(schemas, bodies: unknown[]) {
  const app = await appFrom(taking(schemas));
  const statuses = [];
  for (const body of bodies) {
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    statuses.push((await app.fetch(new Request("http://localhost/vehicles", init))).ok);
  }
  return statuses;
}

test.each([
  ["a nullable child", { Vehicle: vehicle(), Boat: child({ nullable: true }) }, false],
  ["a listed nullable child", { Vehicle: vehicle({ oneOf: [ref("Boat")] }), Boat: child({ nullable: true }) }, false],
  ["a nullable parent", { Vehicle: vehicle({ nullable: true }), Boat: child() }, true],
  ["a parent whose type has null", { Vehicle: vehicle({ type: ["object", "null"] }), Boat: child() }, true],
])("the parent alone decides on null, with %s", async (_, schemas, takesNull) => {
  const bodies = [null, { kind: "Boat" }, { kind: "Boat", name: 1 }];
  expect(await statusesOf(schemas, bodies)).toEqual([takesNull, true, false]);
});

test("a tag's values are those that all members of an allOf allow", async () => {
  const kind = (schema) => ({ allOf: [ref("Vehicle"), { properties: { kind: schema } }] });
  const schemas = {
    Vehicle: vehicle({ properties: { kind: { enum: ["boat", "ship", "car"] } } }),
    Afloat: { enum: ["boat", "raft"] },
    Boat: { ...kind({ anyOf: [ref("Afloat"), { const: "ship" }] }), required: ["hull"] },
    Car: kind({ const: "car" }),
  };
  const bodies = [{ kind: "ship" }, { kind: "ship", hull: 1 }, { kind: "raft", hull: 1 }, { kind: "car" }];
  expect(await statusesOf(schemas, bodies)).toEqual([false, true, false, true]);
});

test("a loop in a hierarchy is an error that names it", async () => {
  const schemas = { Vehicle: vehicle(), Boat: child({ $ref: ref("Ship")["$ref"] }), Ship: { allOf: [ref("Boat")] } };
  await expect(generateFiles(taking(schemas))).rejects.toThrow(/refers to itself.*"Boat"/);
});

test("a parent without properties opens its child's type only if it allows others", async () => {
  const schemas = {
    Vehicle: object({ name: string }, { required: ["name"] }),
    Entity: object({}),
    Open: object({}, { additionalProperties: true }),
    Stored: { allOf: [ref("Entity"), ref("Vehicle")] },
    Tagged: { allOf: [ref("Open"), ref("Vehicle")] },
  };
  const { files } = await generateFiles(taking(schemas));
  const use = `import type { Stored, Tagged, Vehicle } from "./schemas/index.js";
    export const stored = (vehicle: Vehicle): Stored => vehicle;
    export const tagged: Tagged = { name: "Tern", colour: "red" };`;
  expect(typeErrors(new Map([...files, ["use.ts", use]]))).toEqual([]);
});

test("equal branches are shared between properties, but not with a parent that lists its children", async () => {
  const other = () => ({ anyOf: [ref("Vehicle"), { ...string, default: 1 }] });
  const schemas = {
    Vehicle: vehicle({
      anyOf: [ref("Boat"), ref("Vehicle")],
      properties: { kind: string, tows: other(), tugs: other() },
    }),
    Boat: child(),
  };
  const towing = (name) => ({ kind: "Vehicle", tugs: { kind: "Boat", name } });
  expect(await statusesOf(schemas, [towing("Tern"), towing(1)])).toEqual([true, false]);
  const { diagnostics } = await generateFiles(taking(schemas));
  expect(diagnostics.map(({ pointer }) => pointer.split("/properties/")[1])).toEqual([
    "tows/anyOf/1/default",
    "tugs/anyOf/1/default",
  ]);
});
