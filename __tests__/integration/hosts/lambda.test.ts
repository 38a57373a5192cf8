/** The handler of docs/serverless.md, around the contract's app, with the events that AWS documents. */
import { example } from "../../docs/pages.js";
import { toolCommand } from "../tools/tools.js";
import { contractProject, type Project } from "./project.js";

interface Result {
  statusCode: number;
  body: string;
  isBase64Encoded: boolean;
  cookies?: string[];
  multiValueHeaders?: Record<string, string[]>;
}

interface Sent {
  method: string;
  path: string;
  query?: string;
  headers?: Record<string, string>;
  body?: Buffer;
}

const CLIENT = "203.0.113.7";
const HOST = "api.example.com";

const contentOf = (body?: Buffer): object => ({ body: body?.toString("base64"), isBase64Encoded: body !== undefined });

/** A function URL's and an HTTP API's. */
function version2({ method, path, query = "", headers, body }: Sent): object {
  const requestContext = { domainName: HOST, http: { method, path, sourceIp: CLIENT } };
  return {
    version: "2.0",
    rawPath: path,
    rawQueryString: query,
    headers: { host: HOST, ...headers },
    requestContext,
    ...contentOf(body),
  };
}

/** A REST API's, whose query arrives decoded. */
function version1({ method, path, query, headers, body }: Sent): object {
  const fields = new URLSearchParams(query);
  const lines = Object.entries({ host: HOST, ...headers });
  return {
    httpMethod: method,
    path,
    headers: Object.fromEntries(lines),
    multiValueHeaders: Object.fromEntries(lines.map(([name, value]) => [name, [value]])),
    queryStringParameters: Object.fromEntries(fields),
    multiValueQueryStringParameters: Object.fromEntries([...fields.keys()].map((name) => [name, fields.getAll(name)])),
    requestContext: { domainName: HOST, identity: { sourceIp: CLIENT } },
    ...contentOf(body),
  };
}

let project: Project;
beforeAll(() => {
  project = contractProject();
  project.write("dist/lambda.mts", example("docs/serverless.md", "src/lambda.ts"));
});
afterAll(() => project?.remove());

describe.each([version1, version2])("events of %p", (eventOf) => {
  const BYTES = Buffer.from([0, 255, 128, 13, 10]);
  const part = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n';
  const SENT = {
    item: { method: "GET", path: "/v1/items/pen", query: "count=3&tag=x%20y&tag=%26" },
    created: {
      method: "POST",
      path: "/v1/items",
      headers: { authorization: "Bearer secret", "content-type": "application/json" },
      body: Buffer.from('{"name":"é","count":1}'),
    },
    file: {
      method: "POST",
      path: "/v1/files",
      headers: { "content-type": "multipart/form-data; boundary=b" },
      body: Buffer.concat([Buffer.from(part), BYTES, Buffer.from("\r\n--b--\r\n")]),
    },
    video: { method: "GET", path: "/v1/video", headers: { range: "bytes=2-4" } },
    half: { method: "GET", path: "/v1/letter", headers: { range: "bytes=0-0" } },
    later: { method: "GET", path: "/v1/later", query: "id=mail" },
    probe: { method: "GET", path: "/v1/probe", headers: { "x-forwarded-for": "192.0.2.1" } },
  } satisfies Record<string, Sent>;

  let results: Record<keyof typeof SENT, Result>;
  beforeAll(() => {
    const events = Object.entries(SENT).map(([name, sent]) => [name, eventOf(sent)]);
    const script = `
      import { handler } from "./dist/lambda.mts";
      const results = {};
      for (const [name, event] of ${JSON.stringify(events)}) results[name] = await handler(event, {});
      console.log(JSON.stringify(results));`;
    results = JSON.parse(project.run(toolCommand("node"), "--no-warnings", "--input-type=module", "-e", script));
  });

  test("have their parameters read", () => {
    expect(JSON.parse(results.item.body)).toEqual({ name: "pen", count: 3, tags: ["x y", "&"] });
  });

  test("carry JSON in, and two cookies out", () => {
    const { statusCode, body, cookies, multiValueHeaders } = results.created;
    expect([statusCode, JSON.parse(body)]).toEqual([201, { name: "é", count: 1 }]);
    expect(cookies ?? multiValueHeaders?.["set-cookie"]).toHaveLength(2);
  });

  test("carry a file in and out", () => {
    expect(results.file).toMatchObject({ isBase64Encoded: true, body: BYTES.toString("base64") });
  });

  test("get a streamed reply that has work to do after it", () => {
    expect(results.video).toMatchObject({ statusCode: 206, body: btoa("234") });
    expect(JSON.parse(results.probe.body)).toMatchObject({ seen: { video: "sent" } });
  });

  test("get the very bytes of text that is not whole UTF-8", () => {
    expect(results.half).toMatchObject({ statusCode: 206, isBase64Encoded: true, body: btoa("\xc3") });
  });

  test("give the client's address, and are not answered before their pending work is done", () => {
    expect(JSON.parse(results.probe.body)).toMatchObject({ address: CLIENT, seen: { mail: "done" } });
  });
});
