/** The blog's page in Chromium. With SCREENSHOT set to a path, it saves what the page looks like at the end. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BLOG, installBlog } from "../blog.js";
import { launchChromium } from "../hosts/chromium.js";
import { freePort, start, type Started, succeed } from "../shell.js";

const PASSWORD = "correct horse battery";

test("signs in, lists, uploads, and follows the stream through a restart", async () => {
  await installBlog();
  const folder = mkdtempSync(join(tmpdir(), "viewsmith-page-"));
  // The blog's own tests may be compiling into dist/ at this moment.
  await succeed(`cp -r package.json tsconfig.json src web ${folder} && ln -s ${BLOG}/node_modules ${folder}/`, BLOG);
  await succeed("sed -i 's/, \"test\"//' tsconfig.json && npm run build", folder);
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const startBlog = async (): Promise<Started> => {
    const started = start("exec node dist/src/main.js", folder, { PORT: String(port), DATABASE_URL: "" });
    await started.prints(/The blog is at/);
    return started;
  };
  const post = async (path: string, authorization: string, body?: object): Promise<{ token: string }> => {
    const headers = { authorization, connection: "close", ...(body && { "content-type": "application/json" }) };
    const reply = await fetch(url + path, { method: "POST", headers, body: JSON.stringify(body) });
    expect(reply.status).toBe(201);
    return (await reply.json()) as { token: string };
  };

  let server = await startBlog();
  const browser = await launchChromium();
  try {
    await post("/accounts", "", { name: "grace", password: PASSWORD });
    const { token } = await post("/tokens", `Basic ${btoa(`grace:${PASSWORD}`)}`);
    const publishAsGrace = (title: string) =>
      post("/posts", `Bearer ${token}`, { title, text: "<b>Grüße</b> from Grace." });
    await publishAsGrace("Listed");

    const page = await browser.newPage({ viewport: { width: 760, height: 1000 } });
    const errors: Error[] = [];
    const withCredentials: string[] = [];
    page.on("pageerror", (error) => errors.push(error));
    page.on("request", (request) => {
      if (request.headers()["authorization"])
        withCredentials.push(`${request.method()} ${request.url().slice(url.length)}`);
    });
    const heading = (name: string) => page.getByRole("heading", { name }).waitFor();
    await page.goto(url);
    await heading("Listed");

    await page.getByLabel("Name").fill("ada");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByRole("alert").getByText("createToken answered 401").waitFor();
    await page.getByRole("button", { name: "Sign up" }).click();

    await page.getByLabel("Title").fill("With an image");
    await page.getByLabel("Text").fill("The image is a picture of this page's heading.");
    const buffer = await page.locator("h1").screenshot();
    await page.getByLabel("Image").setInputFiles({ name: "heading.png", mimeType: "image/png", buffer });
    await page.getByRole("button", { name: "Publish" }).click();
    const image = page.locator("main img:visible");
    await image.evaluate((element: { decode(): Promise<void> }) => element.decode());

    await publishAsGrace("Streamed");
    await heading("Streamed");
    server.child.kill("SIGTERM");
    await server.exited;
    server = await startBlog();
    await publishAsGrace("After a restart");
    await heading("After a restart");

    if (process.env["SCREENSHOT"]) await page.screenshot({ path: process.env["SCREENSHOT"], fullPage: true });
    expect(await page.locator("h2").allTextContents()).toEqual([
      "After a restart",
      "Streamed",
      "With an image",
      "Listed",
    ]);
    expect(await page.locator("article p").last().textContent()).toBe("<b>Grüße</b> from Grace.");
    expect(withCredentials).toEqual(["POST /tokens", "POST /tokens", "POST /posts", "PUT /posts/2/image"]);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    await server.end();
    rmSync(folder, { recursive: true });
  }
});
