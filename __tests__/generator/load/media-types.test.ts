import { loadDescription } from "../../../generator/schema/load-description.js";
import { buildModel } from "../../../generator/model/build-model.js";

async function repliesOf(response, top: object = { openapi: "3.1.0" }) {
  const paths = { "/boats": { get: { responses: { 200: { description: "Boats", ...response } } } } };
  const document = { ...top, info: { title: "Harbour", version: "1" }, paths };
  const { description, reporter } = await loadDescription({ spec: "harbour", cwd: __dirname, document });
  const { contents } = buildModel(description, {}, reporter).operations[0].replies[0];
  return {
    types: contents.map(({ source, payload }) => [source.mediaType, source.parameters, payload.word]),
    warnings: reporter.diagnostics().map(({ code }) => code),
  };
}

const withOwnSchemas = (...types: string[]) => ({
  content: Object.fromEntries(types.map((type, index) => [type, { schema: { const: index } }])),
});

test("types that differ in a parameter are all kept, in their order", async () => {
  const types = ["application/json; version=1", 'Application/JSON;Version="2"', "application/json", "text/csv; a=b"];
  expect(await repliesOf(withOwnSchemas(...types))).toEqual({
    types: [
      ["application/json", { version: "1" }, ""],
      ["application/json", { version: "2" }, "JsonVersion2"],
      ["application/json", {}, "Json"],
      ["text/csv", undefined, "Csv"],
    ],
    warnings: [],
  });
});

test.each([
  ["application/json", "application/json; charset=utf-8"],
  ["application/json; a=1; b=2", 'application/json;B="2";a=1'],
])("%s and %s are one type", async (...types) => {
  expect(await repliesOf(withOwnSchemas(...types))).toEqual({
    types: [["application/json", undefined, ""]],
    warnings: ["repeated-media-type"],
  });
});

test("Swagger 2.0 produces each version", async () => {
  const produces = ["application/json; v=1", "application/json; v=2", "application/json; v=2; charset=utf-8"];
  expect((await repliesOf({ schema: { type: "object" } }, { swagger: "2.0", produces })).types).toEqual([
    ["application/json", { v: "1" }, ""],
    ["application/json", { v: "2" }, ""],
  ]);
});
