/** Drives one server with the clients that people use, each in its own default way. */
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { until } from "../../runtime/hosts/handlers.js";
import { launchChromium } from "../hosts/chromium.js";
import { Project } from "../hosts/project.js";
import type { Browser, Page } from "../tools/node_modules/playwright-core/index.js";
import { requireTool } from "../tools/tools.js";

const SERVER = `
import { echo } from "@viewsmith/runtime/mock";
import { serve, temporaryFiles } from "@viewsmith/runtime/node";
import { referenceViews } from "@viewsmith/runtime/reference";
import { description } from "./dist/api/description.js";
import { createApp } from "./dist/api/index.js";

const app = createApp({
  notImplemented: (request) => (request.operation.id === "boat" ? { status: 200, body: { zip: 150 } } : echo(request)),
  extraViews: referenceViews(description),
  uploads: temporaryFiles({ directory: "uploads" }),
});
console.log(JSON.stringify({ port: (await serve(app, { port: 0, host: "127.0.0.1" })).port }));
`;

let project: Project;
let api: string;

beforeAll(async () => {
  project = new Project("module");
  cpSync(join(__dirname, "openapi.yaml"), join(project.folder, "openapi.yaml"));
  project.generate("--description");
  project.compile({ module: "nodenext" });
  project.write("server.js", SERVER);
  project.write('blå "bær".png', "png");
  api = `http://127.0.0.1:${(await project.start(process.execPath, "server.js")).port}`;
});
afterEach(() => until(() => readdirSync(join(project.folder, "uploads")).length === 0));
afterAll(() => project?.remove());

const PHOTO = { name: 'blå "bær".png', type: "image/png", size: 3 };
/** What the server read, or else why it refused. */
const read = (answer) => answer.errors ?? answer.body ?? answer.query ?? answer;

describe("fetch with URLSearchParams", () => {
  test("a list in a query", async () => {
    const query = new URLSearchParams({ plans: ["free", "paid"].join(), name: "Ida & Bo, Ltd", page: "" });
    expect(read(await (await fetch(`${api}/members?${query}`)).json())).toEqual({
      plans: ["free", "paid"],
      name: "Ida & Bo, Ltd",
    });
  });

  test.each([
    [{ ids: "4,5", age: "" }, { ids: [4, 5] }],
    [{}, {}],
  ])("the form %j", async (fields, wanted) => {
    const reply = await fetch(`${api}/guests`, { method: "POST", body: new URLSearchParams(fields) });
    expect(read(await reply.json())).toEqual(wanted);
  });
});

describe("axios", () => {
  const axios = requireTool("axios").create({ proxy: false, validateStatus: null });
  const member = { name: "Ida", news: true, ids: [4, 5], home: { zip: 150 }, homes: [{ zip: 1 }, { zip: 2 }] };

  test("lists, objects and dates in a query", async () => {
    const params = { plans: ["free", "paid"], ids: [4], home: { zip: 150 }, since: new Date(0), name: "a b+c" };
    expect(read((await axios.get(`${api}/members`, { params })).data)).toEqual({
      ...params,
      since: "1970-01-01T00:00:00.000Z",
    });
  });

  test("a list for a scalar is refused", async () => {
    const { data } = await axios.get(`${api}/members`, { params: { name: ["Ida", "Bo"] } });
    expect(data).toMatchObject({ status: 400, errors: [{ pointer: "/name" }] });
  });

  test("a form", async () => {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    expect(read((await axios.post(`${api}/guests`, member, { headers })).data)).toEqual(member);
  });

  test("multipart, with a buffer that has no type", async () => {
    const { data } = await axios.postForm(`${api}/members`, { ...member, photo: Buffer.from("png") });
    expect(read(data)).toEqual({ ...member, photo: { name: "photo", type: "application/octet-stream", size: 3 } });
  });

  test("a reply that lists text before JSON", async () => {
    expect((await axios.get(`${api}/boat`)).data).toEqual({ zip: 150 });
  });
});

describe("curl", () => {
  const curl = (path: string, ...args: string[]) =>
    JSON.parse(project.run("curl", "-qsS", "--noproxy", "*", ...args, api + path));

  test("a query and cookies", () => {
    const answer = curl("/members", "-G", "--data-urlencode", "plans=free,paid", "-b", "theme=grün; theme=blue");
    expect([answer.query, answer.cookies]).toEqual([{ plans: ["free", "paid"] }, { theme: "grün" }]);
  });

  test("a form, and an empty one", () => {
    expect(read(curl("/guests", "-d", "name=Søren", "-d", "ids=4,5"))).toEqual({ name: "Søren", ids: [4, 5] });
    expect(read(curl("/guests", "-d", ""))).toEqual({});
  });

  test.each([[[]], [["--form-escape"]], [["-H", "Transfer-Encoding: chunked"]]])("a file, with %j", (flags) => {
    const fields = ["-F", 'photo=@"blå \\"bær\\".png"', "-F", 'home={"zip":150};type=application/json', "-F", "age="];
    expect(read(curl("/members", ...flags, ...fields))).toEqual({ photo: PHOTO, home: { zip: 150 } });
  });

  test("a file in Base64", () => {
    expect(read(curl("/members", "-F", 'photo=@"blå \\"bær\\".png";encoder=base64'))).toEqual({ photo: PHOTO });
  });

  test("a reply that lists text before JSON", () => {
    expect(curl("/boat")).toEqual({ zip: 150 });
  });

  test("a file that the disk has no room for", async () => {
    const limited = await project.start("sh", "-c", 'ulimit -f 64 && exec "$0" server.js', process.execPath);
    project.write("large.png", "x".repeat(1_000_000));
    const upload = (file: string) =>
      JSON.parse(
        project.run(
          "curl",
          "-qsS",
          "--noproxy",
          "*",
          "-F",
          `photo=@${file};type=image/png`,
          `http://127.0.0.1:${limited.port}/members`,
        ),
      );
    expect(upload("large.png")).toMatchObject({ status: 507 });
    expect(upload("package.json")).toMatchObject({ operationId: "join" });
  });
});

describe("Chromium", () => {
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  async function answerTo(action: () => Promise<unknown>): Promise<unknown> {
    const [response] = await Promise.all([page.waitForResponse(/\/(?:members|guests|boat)\b/), action()]);
    return read(await response.json());
  }

  const showForm = (path: string, type: string): Promise<void> =>
    page.setContent(`<form method="post" action="${api}${path}" enctype="${type}" accept-charset="utf-8">
      <input name="name"><input name="age" type="number"><input name="mail" type="email">
      <select name="plan"><option value="">None<option>paid</select><input name="news" type="checkbox">
      <input name="ids"><input name="ids"><input name="home[zip]">
      ${type.startsWith("multipart") ? '<input name="photo" type="file">' : ""}<button>Send</button></form>`);
  const submit = async (): Promise<unknown> => {
    const answer = await answerTo(() => page.click("button"));
    await page.goto("about:blank");
    return answer;
  };

  test.each([
    ["/guests", "application/x-www-form-urlencoded"],
    ["/members", "multipart/form-data"],
  ])("a form to %s, left blank and filled in", async (path, type) => {
    await showForm(path, type);
    expect(await submit()).toEqual({ name: "" });

    await showForm(path, type);
    await page.fill("[name=name]", "Søren");
    await page.fill("[name=ids] >> nth=1", "5");
    await page.check("[name=news]");
    const hasFile = path === "/members";
    if (hasFile)
      await page.setInputFiles("[name=photo]", { name: PHOTO.name, mimeType: PHOTO.type, buffer: Buffer.from("png") });
    expect(await submit()).toEqual({ name: "Søren", news: true, ids: [5], photo: hasFile ? PHOTO : undefined });
  });

  test("a link to a reply that lists XML before JSON", async () => {
    expect(await answerTo(() => page.goto(`${api}/boat`))).toEqual({ zip: 150 });
  });

  const filledIn = {
    name: "Ida",
    age: 30,
    mail: "ida@example.com",
    ids: [4, 5],
    plans: ["free", "paid"],
    home: { zip: 150 },
    homes: [{ zip: 1 }, { zip: 2 }],
  };
  test.each([
    ["Search the members", { plans: ["free", "paid"], ids: [4, 5], name: "Ida & Bo, Ltd", home: { zip: 150 } }],
    ["Join with a photo", { ...filledIn, plan: "free", news: true }],
    ["Visit as a guest", { ...filledIn, plan: "free", news: true, photo: "" }],
  ])("the reference page's Execute, as it fills in %p", async (summary, wanted) => {
    await page.goto("about:blank");
    await page.goto(`${api}/docs`);
    await page.getByText(summary).click();
    expect(await answerTo(() => page.getByRole("button", { name: "Execute" }).click())).toEqual(wanted);
  });

  test("the reference page's Execute, with a file chosen", async () => {
    await page.goto("about:blank");
    await page.goto(`${api}/docs`);
    await page.getByText("Join with a photo").click();
    await page.setInputFiles("input[type=file]", {
      name: PHOTO.name,
      mimeType: PHOTO.type,
      buffer: Buffer.from("png"),
    });
    const answer = await answerTo(() => page.getByRole("button", { name: "Execute" }).click());
    expect(answer).toMatchObject({ name: "Ida", photo: PHOTO });
  });
});
