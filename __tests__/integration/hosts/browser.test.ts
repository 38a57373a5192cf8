import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "../tools/node_modules/playwright-core/index.js";
import { launchChromium } from "./chromium.js";
import { contractProject, type Project, ROOT } from "./project.js";

/** Serves the app with the page under a prefix, and two blank sites, of which CORS admits the first. */
const SERVER = `
import { once } from "node:events";
import { cors } from "@viewsmith/runtime";
import { toExpress } from "@viewsmith/runtime/express";
import { referenceViews } from "@viewsmith/runtime/reference";
import express from "express";
import { description } from "./dist/api/description.js";
import { createApp } from "./dist/api/index.js";
import { options } from "./dist/app.js";

async function listen(host) {
  const server = host.listen(0, "127.0.0.1");
  await once(server, "listening");
  return server.address().port;
}
const site = async () => "http://localhost:" + (await listen(express().use((_, response) => response.send("<p>Site"))));
const sites = [await site(), await site()];
const log = (request, next) => (console.log(request.method, request.path), next());
const middleware = [log, cors({ origins: [sites[0]] })];
const app = createApp({ ...options, middleware, extraViews: referenceViews(description) });
console.log(JSON.stringify({ sites, port: await listen(express().use("/mounted", toExpress(app))) }));
`;

let project: Project;
let browser: Browser;
let api: string;
let sites: string[];
let log: () => string;

beforeAll(async () => {
  project = contractProject();
  project.write("server.js", SERVER);
  const { port, output } = await project.start(process.execPath, "server.js");
  [api, log] = [`http://127.0.0.1:${port}`, output];
  sites = JSON.parse(/^\{.*/m.exec(output())![0]).sites;
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  await project?.remove();
});

test("the reference page loads with no outside request, and a call from it succeeds", async () => {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  const outside: string[] = [];
  const faults: string[] = [];
  await page.route(
    (url) => url.origin !== api,
    (route) => (outside.push(route.request().url()), route.abort()),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("response", (response) => response.status() >= 400 && faults.push(response.url()));

  await page.goto(`${api}/mounted/docs`);
  await page.getByText("Fetch an item").click();
  await page.locator("img[alt^='An image elsewhere']").waitFor({ state: "attached" });
  const called = page.waitForResponse(/\/items\//);
  await page.getByRole("button", { name: "Execute" }).click();
  const response = await called;
  expect([response.url(), response.status()]).toEqual([`${api}/mounted/v1/items/pen?count=1`, 200]);
  await page.locator(".live-responses-table").getByText('"pen"').waitFor();

  mkdirSync(join(ROOT, ".cache"), { recursive: true });
  await page.screenshot({ path: join(ROOT, ".cache/reference-page.png"), fullPage: true });
  expect({ title: await page.title(), outside, faults }).toEqual({ title: "Contract", outside: [], faults: [] });
});

describe("CORS", () => {
  async function callFrom(site: string, path: string): Promise<number | string> {
    const page: Page = await browser.newPage();
    await page.goto(site);
    const init = { method: "DELETE", headers: { authorization: "Bearer secret" } };
    return page.evaluate(
      ({ url, init }) =>
        fetch(url, init).then(
          (response) => response.status,
          (error: Error) => error.name,
        ),
      { url: `${api}/mounted/v1${path}`, init },
    );
  }

  test("lets a listed origin call, after a preflight", async () => {
    expect(await callFrom(sites[0]!, "/items/allowed")).toBe(204);
    expect(log()).toContain("OPTIONS /v1/items/allowed");
  });

  test("stops another origin at the preflight", async () => {
    expect(await callFrom(sites[1]!, "/items/blocked")).toBe("TypeError");
    expect(log()).toContain("OPTIONS /v1/items/blocked");
    expect(log()).not.toContain("DELETE /v1/items/blocked");
  });
});
