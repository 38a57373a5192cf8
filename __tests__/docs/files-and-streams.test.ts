/** Holds the examples of files, streams and compression to what the text beside them says. */
import { gunzipSync } from "node:zlib";
import { type Exports, requireFrom } from "../support/generated.js";
import { projectOf, read, ROOT } from "./pages.js";

let load: Exports;
beforeAll(async () => {
  load = requireFrom(await projectOf("docs/requests-and-replies.md", []));
});
const get = (path: string, headers = {}, app = load("../app").app): Promise<Response> =>
  app.fetch(new Request(`http://localhost${path}`, { headers }));

test("a download resumes", async () => {
  const menu = load("../views/menu").MenuView.asView({ path: `${ROOT}/LICENSE` });
  const app = load("index").createApp({ views: { ...load("../views/index").views, "/menu": menu } });
  const whole = await get("/menu", {}, app);
  expect(whole.headers.get("content-disposition")).toContain("today%E2%80%99s%20menu.pdf");
  const rest = await get("/menu", { range: "bytes=10-", "if-range": whole.headers.get("etag") }, app);
  expect([rest.status, await rest.text(), await whole.text()]).toEqual([
    206,
    read("LICENSE").slice(10),
    read("LICENSE"),
  ]);
});

test("events", async () => {
  expect(await (await get("/news?topic=photos")).text()).toBe(": subscribed\n\nid: 1\ndata: A cat was added\n\n");
  expect((await get("/news?topic=sport")).status).toBe(404);
});

test("a compressed stream of CSV", async () => {
  const response = await get("/export", { "accept-encoding": "gzip" });
  expect(response.headers.get("content-type")).toBe("text/csv; charset=utf-8");
  expect(gunzipSync(await response.arrayBuffer()).toString()).toBe("id,title\r\n1,Café\r\n");
});
