/** What the compiler says of a user's mistakes. Its last line is the one that an editor shows as the cause. */
import { orders } from "../../support/documents.js";
import { generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const HEAD = [
  'import { createTestClient } from "@viewsmith/runtime/testing";',
  'import type { Reply } from "@viewsmith/runtime";',
  'import { createApp } from "./index.js";',
  'import type { GetOrderReply, GetOrderRequest } from "./views/orders-by-order-id.js";',
  'import { views } from "../views/index.js";',
  "const client = createTestClient(createApp({ views, security: () => undefined }));",
  "declare const reply: GetOrderReply; declare const request: GetOrderRequest;",
].join(" ");

const returning = (value: string): string => `async (): Promise<GetOrderReply> => { return ${value}; }`;

const MISTAKES = [
  [returning("{ status: 200 }"), /Property 'body' is missing in type '\{ status: 200; \}'/],
  [returning("{ status: 418 }"), /Type '418' is not assignable to type '200 \| 404 \|/],
  [returning("{ status: 201, body: { id: 1 } }"), /Type '201' is not assignable to type '200 \| 404 \|/],
  [
    returning('{ status: 200, body: { note: "a" } }'),
    /Property 'id' is missing in type '\{ note: string; \}' but required in type 'Order'/,
  ],
  [returning('{ status: 200, body: { id: "1" } }'), /Type 'string' is not assignable to type 'number'/],
  [returning("{ status: 404, body: { id: 1 } }"), /'\{ id: number; \}' is not assignable to type 'undefined'/],
  [
    "createApp({ views, security: { tokne: () => undefined } })",
    /'tokne' does not exist.*Did you mean to write 'token'\?/,
  ],
  ['client.call("getOrdr")', /'"getOrdr"' is not assignable to parameter of type '.*"getOrder"/],
  ['client.expect(200, "getOrdr", { params: { orderId: 1 } })', /'"getOrdr"' is not assignable .*"getOrder"/],
  ['client.call("getOrder")', /Expected 2 arguments, but got 1/],
] as const;

const FINE = [
  returning("new Response(null, { status: 302 })"),
  returning('fetch("http://localhost")'),
  returning("new (class extends Response {})()"),
  "const any: Reply = reply; const status: number = reply.status; console.log(any, status, reply.status === 500)",
  'if (reply instanceof Response) console.log(reply.status === 302, reply.headers.get("a"))',
  "if (!(reply instanceof Response) && reply.status === 200) console.log(reply.body.id)",
  "const own: Exclude<GetOrderReply, Response>['status'][] = [200, 404]; console.log(own)",
  "console.log(request.user)",
];

let files: Map<string, string>;
let errorsAt: (index: number) => string[];

beforeAll(async () => {
  ({ files } = await generateFiles(orders, { views: true }));
  const lines = [
    ...MISTAKES.map(([line]) => `void (${line})`),
    ...FINE.map((line) => line.replace(/^async.*/, "void ($&)")),
  ];
  const errors = typeErrors(files.set("use.ts", [HEAD, ...lines.map((line) => `{ ${line}; }`)].join("\n")));
  expect(errors.filter((error) => !/^use\.ts:(?!1:)/.test(error))).toEqual([]);
  errorsAt = (index) => errors.filter((error) => error.startsWith(`use.ts:${index + 2}:`));
});

test.each(MISTAKES.map((row, index) => [...row, index] as const))("%s", (_, message, index) => {
  expect(errorsAt(index).map((error) => error.split("\n").at(-1))).toEqual([expect.stringMatching(message)]);
});

test.each(FINE.map((line, index) => [line, index] as const))("compiles: %s", (_, index) => {
  expect(errorsAt(MISTAKES.length + index)).toEqual([]);
});
