/** express-openapi-validator reads what the client writes. */
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { documentOf, loadClient } from "../../client/project.js";
import type { Exports } from "../../support/generated.js";
import { requireTool } from "../tools/tools.js";

const SHAPES = {
  scalar: [{ type: "string" }, "a b/é&?"],
  integer: [{ type: "integer" }, 7],
  list: [{ type: "array", items: { type: "integer" } }, [1, 2, 3]],
  texts: [{ type: "array", items: { type: "string" } }, ["a&b", "c=d"]],
  object: [
    { type: "object", required: ["r", "g"], properties: { r: { type: "integer" }, g: { type: "string" } } },
    { r: 1, g: "x" },
  ],
} as const;
type Row = [place: string, style: string, explode: boolean, shape: keyof typeof SHAPES];

const rows = (place: string, style: string, explodes: boolean[], shapes: Row[3][]): Row[] =>
  explodes.flatMap((explode) => shapes.map((shape): Row => [place, style, explode, shape]));
const ALL: Row[3][] = ["scalar", "integer", "list", "texts", "object"];
const SCALARS: Row[3][] = ["scalar", "integer"];
const LISTS: Row[3][] = ["list", "texts"];
/** All that the peer can read. It knows no `label` or `matrix`, and objects only in the `form` and `deepObject` styles. */
const STYLES = [
  ...rows("path", "simple", [false, true], SCALARS),
  ...rows("path", "simple", [false], LISTS),
  ...rows("query", "form", [false, true], ALL),
  ...rows("query", "spaceDelimited", [false], LISTS),
  ...rows("query", "pipeDelimited", [false], LISTS),
  ...rows("query", "deepObject", [true], ["object"]),
  ...rows("header", "simple", [false], ["integer", ...LISTS]),
  ...rows("cookie", "form", [false], ["scalar", ...LISTS]),
  ...rows("cookie", "form", [true], ["scalar", "object"]),
];
const MEMBERS: Record<string, string> = { path: "params", query: "query", header: "headers", cookie: "cookies" };

const fields = {
  type: "object",
  required: ["name", "count"],
  properties: { name: SHAPES.scalar[0], count: SHAPES.integer[0] },
};
const BODIES: [string, object, unknown][] = [
  ["application/json", fields, { name: "é", count: 2 }],
  ["application/x-www-form-urlencoded", fields, { name: "a+b é", count: 2 }],
  [
    "multipart/form-data",
    { ...fields, properties: { ...fields.properties, file: { type: "string", format: "binary" } } },
    { name: "é", count: 2 },
  ],
  ["text/plain", { type: "string" }, "é\n"],
];
const SCHEMES = {
  token: { type: "http", scheme: "bearer" },
  password: { type: "http", scheme: "basic" },
  inHeader: { type: "apiKey", in: "header", name: "X-Key" },
  inQuery: { type: "apiKey", in: "query", name: "key" },
  inCookie: { type: "apiKey", in: "cookie", name: "key" },
};

const responses = {
  200: { description: "What was read", content: { "application/json": { schema: { type: "object" } } } },
};
const paths = [
  ...STYLES.map(([place, style, explode, shape], index) => {
    const parameters = [{ name: "value", in: place, required: true, style, explode, schema: SHAPES[shape][0] }];
    return [
      `/style${index}${place === "path" ? "/{value}" : ""}`,
      { get: { operationId: `style${index}`, parameters, responses } },
    ];
  }),
  ...BODIES.map(([type, schema], index) => {
    const requestBody = { required: true, content: { [type]: { schema } } };
    return [`/body${index}`, { post: { operationId: `body${index}`, requestBody, responses } }];
  }),
  ...Object.keys(SCHEMES).map((name) => [
    `/${name}`,
    { get: { operationId: name, security: [{ [name]: [] }], responses } },
  ]),
];
const document = documentOf(Object.fromEntries(paths), { openapi: "3.0.3", components: { securitySchemes: SCHEMES } });

let server: Server;
let api: Exports;
let client: Exports;

beforeAll(async () => {
  const express = requireTool("express4");
  const app = express().use(express.json(), express.urlencoded({ extended: true }), express.text());
  app.use((request: Exports, _response: unknown, next: () => void) => {
    const pairs = request.headers.cookie?.split("; ").map((pair: string) => pair.split("=").map(decodeURIComponent));
    request.cookies = Object.fromEntries(pairs ?? []);
    next();
  });
  const apiSpec = JSON.parse(JSON.stringify(document));
  app.use(requireTool("express-openapi-validator").middleware({ apiSpec, validateRequests: { coerceTypes: true } }));
  app.use(({ openapi, query, headers, cookies, body, files }: Exports, response: Exports) =>
    response.json({
      params: openapi.pathParams,
      query,
      headers,
      cookies,
      body,
      files: files?.map(({ buffer }: Exports) => `${buffer}`),
    }),
  );
  app.use((error: Exports, _request: unknown, response: Exports, _next: unknown) =>
    response.status(error.status ?? 500).json({ detail: error.message }),
  );
  server = app.listen(0, "127.0.0.1");
  await once(server, "listening");

  api = await loadClient(document);
  const credentials = {
    token: "t",
    password: { username: "a", password: "b" },
    inHeader: "k",
    inQuery: "k",
    inCookie: "k",
  };
  client = api.createClient({ baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, credentials });
});
afterAll(() => void server.close().closeAllConnections());

test.each(STYLES.map((row, index) => [...row, index] as const))(
  "%s, %s, explode %s: %s",
  async (place, _style, _explode, shape, index) => {
    const [member, value] = [MEMBERS[place]!, SHAPES[shape][1]];
    const { body } = await api[`style${index}`](client, { [member]: { value } });
    expect(body[member].value).toEqual(value);
  },
);

test.each(BODIES.map((row, index) => [...row, index] as const))(
  "a body of type %s",
  async (type, _schema, value, index) => {
    const file = type === "multipart/form-data" ? new File(["png"], "a.png") : undefined;
    const { body } = await api[`body${index}`](client, { body: file ? { ...(value as object), file } : value });
    expect([body.body, body.files]).toMatchObject([value, file && ["png"]]);
  },
);

test.each(Object.keys(SCHEMES))("the credential %s", async (name) => {
  expect((await api[name](client)).status).toBe(200);
  await expect(api[name]({ ...client, credentials: {} })).rejects.toMatchObject({ status: 401 });
});
