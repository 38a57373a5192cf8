/** Runs request cases against generated code behind a real listener that echoes each request. */
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { Agent, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { loadDescription } from "../../generator/schema/load-description.js";
import { buildModel } from "../../generator/model/build-model.js";
import { buildContexts } from "../../generator/render/context/api.js";
import { render } from "../../generator/render/render.js";
import { acceptAnyCredential, echo } from "../../runtime/src/entries/mock.js";
import { createListener } from "../../runtime/src/entries/node.js";
import { requireFrom } from "../support/generated.js";
import type { Expected, Suite } from "./build.js";
import { type Answer, send } from "./send.js";

const ECHOED = ["operationId", "params", "query", "headers", "cookies", "body"] as const;

/** Sends its requests over one connection, so a body left unread would corrupt the next case. */
export async function startSuite(suite: Suite) {
  const { createApp } = requireFrom(await generate(suite))("index");
  const app = createApp({ notImplemented: echo, security: acceptAnyCredential, ...suite.appOptions });
  const server = createServer(createListener(app)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  return {
    send: (line, request) => send((server.address() as AddressInfo).port, line, request, agent),
    stop() {
      agent.destroy();
      server.close();
    },
  };
}

async function generate({
  document,
  files = { "openapi.json": document! },
  options = {},
}: Suite): Promise<Map<string, string>> {
  const cwd = mkdtempSync(join(tmpdir(), "viewsmith-cases-"));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(
        join(cwd, name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
    const { description, reporter } = await loadDescription({ spec: join(cwd, Object.keys(files)[0]!), cwd });
    const contexts = buildContexts(buildModel(description, options, reporter), {});
    expect(reporter.hasErrors()).toBe(false);
    const rendered = await render(contexts, { runtime: "@viewsmith/runtime" });
    return new Map(rendered.files.map(({ path, content }) => [path, content]));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export function expectAnswer({ status, headers, text }: Answer, expected: Expected): void {
  // With the text, a wrong status shows its cause.
  const wanted = expected.status ?? 200;
  expect(status === wanted ? status : `${status} ${text}`).toBe(wanted);

  const json = text ? JSON.parse(text) : {};
  for (const key of ECHOED) if (key in expected) expect(json[key]).toEqual(expected[key]);
  for (const [name, value] of Object.entries(expected.replyHeaders ?? {})) {
    expect(headers[name]).toEqual(typeof value === "string" ? value : expect.stringMatching(value));
  }
  if (expected.allow) expect(headers.allow?.split(", ").sort()).toEqual(expected.allow.split(" ").sort());
  if (status >= 400) expect(headers["content-type"]).toBe("application/problem+json");
  if (expected.errors) {
    const errors: { in: string; pointer: string }[] = json.errors;
    expect(new Set(errors.map((error) => `${error.in} ${error.pointer}`))).toEqual(new Set(expected.errors));
  }
}
