/** Downloads and event streams, as curl and Chromium use them. */
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "../tools/node_modules/playwright-core/index.js";
import { until } from "../../runtime/hosts/handlers.js";
import { launchChromium } from "./chromium.js";
import { Project, type Started } from "./project.js";

const NAME = "today’s 菜单 (1).bin";

const DESCRIPTION = `
openapi: 3.2.0
info: { title: Files, version: "1" }
paths:
  /file:
    get: { responses: { "200": { description: A file, content: { application/octet-stream: {} } } } }
  /events:
    get: { responses: { "200": { description: Events, content: { text/event-stream: { schema: { type: string } } } } } }
`;

const APP = `
import { EventEmitter, on } from "node:events";
import { openAsBlob, statSync } from "node:fs";
import { compression } from "@viewsmith/runtime/compression";
import { contentDisposition, Forbidden, TemplateView, View, type ViewRequest } from "@viewsmith/runtime";
import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./api/index.js";
import { EventsViewBase } from "./api/views/events.js";
import { FileViewBase } from "./api/views/file.js";

const news = new EventEmitter();

class FileView extends FileViewBase {
  override etag = () => String(statSync("content.bin").size);
  override async get() {
    const headers = { "content-disposition": contentDisposition(${JSON.stringify(NAME)}) };
    return { status: 200 as const, body: await openAsBlob("content.bin"), headers };
  }
}

class EventsView extends EventsViewBase {
  override get(request: ViewRequest) {
    return { status: 200 as const, body: events(request) };
  }
}

async function* events({ url, signal }: ViewRequest) {
  if (url.searchParams.has("refuse")) throw new Forbidden();
  try {
    for await (const [data] of on(news, "item", { signal })) yield* [{ comment: "data: hidden" }, { data: String(data) }];
  } finally {
    console.log("unsubscribed");
  }
}

class PublishView extends View {
  get = ({ url }: ViewRequest) => (news.emit("item", url.search.slice(1)), { status: 204 });
}

const app = createApp({
  views: { "/file": FileView, "/events": EventsView },
  extraViews: { "/publish": PublishView, "/": TemplateView.asView({ template: () => '<a href="/file">File</a>' }) },
  middleware: [compression()],
  heartbeatSeconds: 0.1,
});
console.log(JSON.stringify({ port: (await serve(app, { port: 0 })).port }));
`;

const content = randomBytes(3_000_000);
let project: Project;
let server: Started;
let url: string;
let browser: Browser;
let page: Page;

const pathOf = (name: string): string => join(project.folder, name);
const curl = (...args: string[]): string => project.run("curl", "--silent", "--fail", "--noproxy", "*", ...args);

beforeAll(async () => {
  project = new Project("module");
  project.write("openapi.yaml", DESCRIPTION);
  project.write("src/main.ts", APP);
  writeFileSync(pathOf("content.bin"), content);
  project.generate();
  project.compile({ module: "nodenext" });
  server = await project.start(process.execPath, "dist/main.js");
  url = `http://127.0.0.1:${server.port}`;
  browser = await launchChromium();
  page = await browser.newPage();
  await page.goto(url);
});

afterAll(async () => {
  await browser?.close();
  await project?.remove();
});

test("curl resumes a download, unless the file has changed", () => {
  writeFileSync(pathOf("part.bin"), content.subarray(0, 1_234_567));
  const resume = (tag: string): string =>
    curl(
      "-C",
      "-",
      "-o",
      "part.bin",
      "--compressed",
      "-H",
      `If-Range: "${tag}"`,
      "-w",
      "%{http_code} %{size_download}",
      `${url}/file`,
    );
  expect(() => resume("other")).toThrow(/\n200 /);
  expect(resume("3000000")).toBe(`206 ${3_000_000 - 1_234_567}`);
  expect(readFileSync(pathOf("part.bin")).equals(content)).toBe(true);
});

test("Chromium saves a download under its name", async () => {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("a")]);
  expect(download.suggestedFilename()).toBe(NAME);
});

test("EventSource opens on a quiet, compressed stream, gets each event as it comes, and no comment", async () => {
  const answered = page.waitForResponse(`${url}/events`);
  const received = await page.evaluate(`(async () => {
    const source = new EventSource("/events");
    const next = (type) => new Promise((resolve) => source.addEventListener(type, resolve, { once: true }));
    await next("open");
    const all = [];
    source.onmessage = ({ data }) => all.push(data);
    for (const item of ["a", "b"]) {
      await new Promise((resolve) => setTimeout(resolve, 250));
      await Promise.all([next("message"), fetch("/publish?" + item)]);
    }
    source.close();
    return all;
  })()`);
  expect([received, (await answered).headers()["content-encoding"]]).toEqual([["a", "b"], "br"]);
  await until(() => server.output().includes("unsubscribed"));
  expect(server.output()).not.toContain("failed");
});

test("EventSource gives up on an error that is thrown at once", async () => {
  const isClosed = await page.evaluate(`new Promise((resolve) => {
    const source = new EventSource("/events?refuse");
    source.onerror = () => resolve(source.readyState === EventSource.CLOSED);
  })`);
  expect(isClosed).toBe(true);
});
