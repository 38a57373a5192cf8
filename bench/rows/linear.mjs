// What ten times the input costs, through app.fetch, for the inputs that make naive validators quadratic or worse.
import { strictEqual } from "node:assert";
import { pathToFileURL } from "node:url";
import { accepting, range, ref } from "../descriptions.mjs";
import { builtProject } from "../project.mjs";
import { heading, interleave, ratio, timeOf } from "../report.mjs";

const FORM = "application/x-www-form-urlencoded";
const TYPES = { Fields: FORM, Upload: "multipart/form-data; boundary=edge" };
/** Only the last property tells the branches apart, so each one descends before it can fail. */
const branch = (mark) => ({
  type: "object",
  properties: { child: ref("Tree"), mark: { enum: [mark, mark.repeat(2)] } },
});
const SCHEMAS = {
  Numbers: { type: "array", uniqueItems: true },
  Tree: { oneOf: [branch("a"), branch("b"), branch("c")] },
  Forest: { type: "array", items: ref("Tree") },
  Closed: {
    type: "object",
    allOf: [{ patternProperties: { "^k": { type: "integer" } } }],
    unevaluatedProperties: false,
  },
  Text: { type: "string", maxLength: 900_000, format: "uri-reference" },
  Fields: { type: "object", additionalProperties: { type: "string" } },
  Unchecked: {},
};

const tree = (depth, mark = "c") => (depth === 0 ? { mark } : { child: tree(depth - 1, mark), mark: "c" });
const json = (make) => (size) => JSON.stringify(make(size));
const keyed = (size, value) => Object.fromEntries(range(size, (index) => [`k${index}`, value]));
const CASES = [
  ["uniqueItems, numbers", "Numbers", 10_000, json((size) => range(size, (index) => index))],
  ["uniqueItems, objects", "Numbers", 2500, json((size) => range(size, (id) => ({ id, tags: ["a"] })))],
  ["nested oneOf, 120 levels / 12", "Forest", 12, json((depth) => range(200, () => tree(depth)))],
  [
    "the same, invalid at the bottom",
    "Forest",
    12,
    json((depth) => [...range(200, () => tree(depth)), tree(depth, "x")]),
    400,
  ],
  ["unevaluatedProperties", "Closed", 5000, json((size) => keyed(size, 1))],
  ["a long string with a format", "Text", 40_000, json((size) => "a/".repeat(size))],
  ["form fields", "Fields", 100, (size) => String(new URLSearchParams(keyed(size, "é ".repeat(50))))],
];

export async function measure({ rounds }) {
  const document = accepting([...new Set(CASES.map(([, name]) => name)), "Unchecked"], SCHEMAS);
  document.paths["/Fields"].post.requestBody.content = { [FORM]: { schema: ref("Fields") } };
  const upload = { type: "object", properties: { file: { type: "string", format: "binary" } } };
  const requestBody = { content: { "multipart/form-data": { schema: upload } } };
  document.paths["/Upload"] = { post: { requestBody, responses: { 204: { description: "Taken" } } } };
  const { folder } = builtProject("linear", document);
  const { createApp } = await import(pathToFileURL(`${folder}/dist/index.js`));
  const app = createApp({ notImplemented: () => ({ status: 204 }) });

  async function compare(label, name, status, smallBody, largeBody) {
    const headers = { "content-type": TYPES[name] ?? "application/json" };
    const sending = (body) => () =>
      timeOf(async () => {
        const response = await app.fetch(new Request(`http://localhost/${name}`, { method: "POST", headers, body }));
        strictEqual(response.status, status);
      });
    const { small, large } = await interleave(rounds, { small: sending(smallBody), large: sending(largeBody) });
    ratio(label, large, small, "ms");
  }

  heading("Time for ten times the input / time for the input");
  for (const [label, name, size, write, status = 204] of CASES) {
    await compare(label, name, status, write(size), write(size * 10));
    // The engine itself pays more for each byte of a large string or object, whatever checks it.
    if (name !== "Fields") await compare("  with no schema", "Unchecked", 204, write(size), write(size * 10));
  }

  heading("Time for 23 MB of Base64 with a blank after each character / with a line end after each 76");
  const head = 'Content-Disposition: form-data; name="file"; filename="a"\r\nContent-Transfer-Encoding: base64';
  const part = (content) => `--edge\r\n${head}\r\n\r\n${content}\r\n--edge--`;
  await compare(
    "a multipart part",
    "Upload",
    204,
    part(`${"A".repeat(76)}\r\n`.repeat(300_000)),
    part("A ".repeat(11_700_000)),
  );
}
