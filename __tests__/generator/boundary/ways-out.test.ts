/** Every way by which a view's value can reach a client goes through the writer of its response. */
import fc from "fast-check";
import { Conflict } from "../../../runtime/src/entries/index.js";
import { loadGenerated } from "../../support/generated.js";
import { DEFINITIONS, PLANTED, samples } from "./planted.js";

/** A longer search: FUZZ=20 FUZZ_SEED=1 npx jest boundary/ways-out */
const SCALE = Number(process.env["FUZZ"] ?? 1);
const seed = Number(process.env["FUZZ_SEED"] ?? 21);

const SECRET = "SECRET";
const VISIBLE = "VISIBLE";

const Row = { $ref: "#/components/schemas/Row" };
const rows = { type: "array", items: Row };
const asJson = { "application/json": { schema: Row } };
const ok = (content: object, more: object = {}) => ({ 200: { description: "", content, ...more } });
const eventOf = (type: string, contentSchema: object) => ({
  required: ["event"],
  properties: {
    event: { const: type },
    data: { type: "string", contentMediaType: "application/json", contentSchema },
  },
});
const failing = { ...ok(asJson), 409: { description: "", content: asJson } };

async function* streamOf(...items: unknown[]) {
  yield* items;
}

interface Way {
  responses: object;
  accept?: string[];
  reply?: (row: object) => object;
  /** What `formatError` gives, after the handler has thrown. */
  error?: (row: object) => unknown;
  /** The row cannot be sent this way, and nothing of it may go. */
  isRefused?: boolean;
}

const WAYS: Record<string, Way> = {
  types: {
    responses: ok({
      ...asJson,
      "application/xml": { schema: Row },
      "application/yaml": {},
      "application/hal+json": {},
      "text/csv": { schema: { type: "string" } },
      "*/*": { schema: { type: "string", format: "binary" } },
    }),
    accept: ["*/*", "application/xml", "application/yaml", "application/hal+json", "text/csv", "image/png", "a/b+json"],
  },
  undeclaredType: { responses: ok(asJson), reply: (body) => ({ body, mediaType: "application/yaml" }) },
  statedType: { responses: ok(asJson), reply: (body) => ({ body, headers: { "content-type": "text/csv" } }) },
  versions: {
    responses: ok({ "application/json; v=1": { schema: Row }, "application/json; v=2": {} }),
    accept: ["application/json", "application/json;v=2"],
  },
  form: { responses: ok({ "application/x-www-form-urlencoded": { schema: Row } }) },
  multipart: { responses: ok({ "multipart/form-data": { schema: Row } }) },
  bareForms: {
    responses: ok({ ...asJson, "application/x-www-form-urlencoded": {}, "multipart/form-data": {} }),
    accept: ["application/x-www-form-urlencoded", "multipart/form-data"],
  },
  lines: {
    responses: ok({ "application/jsonl": { itemSchema: Row }, "application/json-seq": {} }),
    accept: ["application/jsonl", "application/json-seq"],
    reply: (row) => ({ body: streamOf(row, row) }),
  },
  linesBesideList: {
    responses: ok({ "application/json": { schema: rows }, "application/x-ndjson": {} }),
    accept: ["application/json", "application/x-ndjson"],
    reply: (row) => ({ body: [row] }),
  },
  events: {
    responses: ok({
      "text/event-stream": { itemSchema: { oneOf: [eventOf("open", { type: "object" }), eventOf("row", Row)] } },
    }),
    reply: (data) => ({ body: streamOf({ event: "row", data }) }),
  },
  eventsBesideText: {
    responses: ok({
      "text/event-stream": {
        itemSchema: {
          oneOf: [{ properties: { event: { const: "ping" }, data: { type: "string" } } }, eventOf("row", Row)],
        },
      },
    }),
    reply: (data) => ({ body: streamOf({ event: "row", data }) }),
  },
  headers: {
    responses: ok(asJson, { headers: { "x-row": { content: asJson } } }),
    reply: (row) => ({ body: { name: "" }, headers: { "x-row": row } }),
  },
  listForObject: { responses: ok(asJson), reply: (row) => ({ body: [row] }), isRefused: true },
  objectForList: { responses: ok({ "application/json": { schema: rows } }), isRefused: true },
  error: { responses: failing, error: (row) => row },
  unfitError: { responses: failing, error: (row) => ({ ...row, count: "many" }) },
  errorAsList: { responses: failing, error: (row) => [row], isRefused: true },
  errorWithRowForNumber: { responses: failing, error: (row) => ({ ...row, next: [row] }) },
};

function describedWith(value: unknown): object {
  const row = {
    type: "object",
    required: ["name"],
    properties: {
      name: { type: "string" },
      count: { type: "integer" },
      password: { type: "string", writeOnly: true },
      keys: { type: "object", patternProperties: { "^k": { writeOnly: true } } },
      next: Row,
      value,
    },
  };
  const paths = Object.entries(WAYS).map(([name, { responses }]) => [`/${name}`, { get: { responses } }]);
  const components = { schemas: { Row: row, tree: DEFINITIONS["#/$defs/tree"] } };
  const document = { openapi: "3.2.0", info: { title: "", version: "" }, paths: Object.fromEntries(paths), components };
  return JSON.parse(JSON.stringify(document).replaceAll("#/$defs/", "#/components/schemas/"));
}

test.each([
  ["drop", { undeclared: "drop", dates: "date" }, [SECRET, PLANTED]],
  ["no option", {}, [SECRET]],
] as const)(
  "under %s, no planted secret leaves by any way, and what is declared does",
  async (_, options, secrets) => {
    const property = fc.asyncProperty(samples(2), fc.nat(), async (sample, valueSeed) => {
      const { createApp } = (await loadGenerated(describedWith(sample.schema), options))("index");
      let row: object = {};
      const app = createApp({
        logger: { error() {} },
        renderers: Object.fromEntries(
          ["application/xml", "application/yaml", "text/*", "image/*"].map((type) => [
            type,
            (body: unknown) => JSON.stringify(body),
          ]),
        ),
        notImplemented({ path }: { path: string }) {
          const { reply = (body) => ({ body }), error } = WAYS[path.slice(1)]!;
          if (error) throw new Conflict();
          return { status: 200, ...reply(row) };
        },
        formatError: ({ status }: { status: number }, { path }: { path: string }) => ({
          status,
          body: WAYS[path.slice(1)]!.error?.(row),
        }),
      });

      for (const value of fc.sample(sample.values, { seed: valueSeed, numRuns: 3 })) {
        const next = { name: "", password: SECRET, hash: PLANTED };
        row = { ...next, name: VISIBLE, keys: { k1: SECRET }, next, value: value.row };
        for (const [name, { accept = ["*/*"], error, isRefused }] of Object.entries(WAYS)) {
          for (const type of accept) {
            const reply = await app.fetch(new Request(`http://localhost/${name}`, { headers: { accept: type } }));
            const all = `${[...reply.headers].join()} ${await reply.text()}`;
            const seen = {
              name,
              type,
              status: reply.status,
              words: [VISIBLE, ...secrets].filter((word) => all.includes(word)),
            };
            expect(seen).toEqual({
              name,
              type,
              status: error ? 409 : isRefused ? 500 : 200,
              words: isRefused ? [] : [VISIBLE],
            });
          }
        }
      }
    });
    await fc.assert(property, { seed, numRuns: 4 * SCALE, endOnFailure: true });
  },
  60_000 * SCALE,
);
