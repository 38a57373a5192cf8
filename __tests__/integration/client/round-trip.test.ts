/** Random values for random operations, through the client, a socket and generated views, and back. */
import { inspect } from "node:util";
import fc from "fast-check";
import { serve } from "../../../runtime/src/entries/node.js";
import { type Exports, loadGenerated } from "../../support/generated.js";
import { all, documentOf, loadClient } from "../../client/project.js";
import { type Body, operations, type RandomOperation } from "./random-operations.js";

const SEED = Number(process.env["SEED"] ?? 15);
const MEMBERS: Record<string, string> = { path: "params", query: "query", header: "headers", cookie: "cookies" };

function pathOf({ parameters }: RandomOperation, index: number): string {
  const variables = parameters.flatMap(({ declaration }) =>
    declaration.in === "path" ? `/{${declaration.name}}` : [],
  );
  return `/op${index}${variables.join("")}`;
}

function declarationOf({ parameters, body, header, reply }: RandomOperation, index: number): object {
  const headers = { "X-Value": { required: true, schema: header.schema, explode: header.explode } };
  return {
    operationId: `op${index}`,
    parameters: parameters.map(({ declaration }) => declaration),
    requestBody: { required: true, content: body.content },
    responses: { 200: { description: "OK", headers, content: reply.content } },
  };
}

/** With its streams and files read, so that it can be compared. */
async function settled(value: Exports): Promise<unknown> {
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (value instanceof File) return { name: value.name, type: value.type, bytes: await settled(value.stream()) };
  if (value instanceof ReadableStream) return [...new Uint8Array(await new Response(value).arrayBuffer())];
  if (ArrayBuffer.isView(value)) return [...(value as Uint8Array)];
  if (Symbol.asyncIterator in value) return settled(await all(value));
  if (Array.isArray(value)) return Promise.all(value.map(settled));
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await settled(item)])),
  );
}

function streamed({ isStream }: Body, value: unknown): unknown {
  async function* items(): AsyncGenerator<unknown> {
    yield* value as unknown[];
  }
  return isStream ? items() : value;
}

test.each([
  ["keep", false],
  ["drop", true],
] as const)(
  "what arrives equals what was sent (undeclared: %s, checkReplies: %s)",
  async (undeclared, checkReplies) => {
    const random = fc.sample(operations, { seed: SEED + Number(checkReplies), numRuns: 30 });
    const document = documentOf(
      Object.fromEntries(random.map((each, index) => [pathOf(each, index), { post: declarationOf(each, index) }])),
    );
    const options = { dates: "date", int64: "bigint", undeclared, checkReplies } as const;
    const [load, functions] = [await loadGenerated(document, options), await loadClient(document, options)];

    let arrived: unknown;
    let answer: object;
    const views: Record<string, unknown> = {};
    for (const [path, route] of Object.entries<Exports>(load("routes").routes)) {
      views[path] = class extends (await route.load()) {
        async post({ params, query, headers, cookies, body }: Exports): Promise<object> {
          arrived = await settled({ params, query, headers, cookies, body });
          return answer;
        }
      };
    }
    const logged: unknown[] = [];
    const logger = { error: (...parts: unknown[]) => logged.push(inspect(parts)), warn() {} };
    const server = await serve(load("index").createApp({ views, logger }), { host: "127.0.0.1", port: 0, signals: [] });
    const client = functions.createClient({ baseUrl: server.url });

    try {
      for (const [index, operation] of random.entries()) {
        const { parameters, body, header, reply } = operation;
        const values = [
          fc.tuple(...parameters.map((each) => each.values)),
          body.values,
          header.values,
          reply.values,
          fc.boolean(),
        ] as const;
        const property = fc.asyncProperty(...values, async (given, sentBody, sentHeader, replyBody, streams) => {
          const sent: Exports = { params: {}, query: {}, headers: {}, cookies: {}, body: sentBody };
          parameters.forEach(
            ({ declaration }, place) => (sent[MEMBERS[declaration.in]!][declaration.name] = given[place]),
          );
          answer = { status: 200, headers: { "x-value": sentHeader }, body: streamed(reply, replyBody) };

          const got = await functions[`op${index}`](client, {
            ...sent,
            body: streams ? streamed(body, sentBody) : sentBody,
          });
          expect(arrived).toEqual(await settled(sent));
          expect(await settled([got.headers, got.body])).toEqual(await settled([{ "x-value": sentHeader }, replyBody]));
        });
        await fc.assert(property, { seed: SEED, numRuns: 6, endOnFailure: true }).catch((error: Error) => {
          const { message, body: problem } = error.cause as Exports;
          const story = [
            JSON.stringify(declarationOf(operation, index)),
            error.message,
            message,
            JSON.stringify(problem),
            ...logged,
          ];
          throw new Error(story.join("\n"));
        });
      }
    } finally {
      await server.close();
    }
  },
);
