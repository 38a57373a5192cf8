/** `csrf()` against what a real browser sends. */
import { read } from "../../docs/pages.js";
import { launchChromium } from "./chromium.js";
import { Project } from "./project.js";

/** The same app without the middleware shows that the other page's form does carry the cookie. */
const SERVER = `
import { once } from "node:events";
import { createServer } from "node:http";
import { csrf, View } from "@viewsmith/runtime";
import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./dist/api/index.js";

const FORM = '<form method="post"><button>Pay</button></form>';
class Wallet extends View {
  get = () => ({ status: 200, mediaType: "text/html", body: FORM, headers: { "set-cookie": "session=ada; SameSite=Lax" } });
  post = ({ header }) => ({ status: 200, body: "Spent " + header("cookie") });
}
const portOf = async (middleware) =>
  (await serve(createApp({ middleware, notImplemented() {}, extraViews: { "/wallet": Wallet } }), { port: 0 })).port;

const other = createServer((_, response) => response.setHeader("content-type", "text/html").end(FORM));
await once(other.listen(0, "127.0.0.1"), "listening");
console.log(JSON.stringify({ other: other.address().port, unguarded: await portOf([]), port: await portOf([csrf()]) }));
`;

test("a form on another origin cannot spend the cookie, and our own page can", async () => {
  const project = new Project("module");
  const browser = await launchChromium();
  try {
    project.write("openapi.yaml", read("samples/notes/openapi.yaml"));
    project.generate();
    project.compile({ module: "nodenext" });
    project.write("server.js", SERVER);
    const { port, other, unguarded } = JSON.parse((await project.start(process.execPath, "server.js")).output());
    const wallet = (at: number): string => `http://127.0.0.1:${at}/wallet`;

    const page = await browser.newPage();
    const submit = async (from: string, to: string): Promise<string> => {
      await page.goto(from);
      await page.evaluate(`document.forms[0].action = "${to}"`);
      const [reply] = await Promise.all([page.waitForResponse(to), page.click("button")]);
      await page.waitForLoadState();
      return reply.ok() ? reply.text() : String(reply.status());
    };
    expect(await submit(wallet(port), wallet(port))).toBe("Spent session=ada");
    expect(await submit(`http://127.0.0.1:${other}`, wallet(unguarded))).toBe("Spent session=ada");
    expect(await submit(`http://127.0.0.1:${other}`, wallet(port))).toBe("403");
    expect(await submit(`http://localhost:${other}`, wallet(port))).toBe("403");
  } finally {
    await browser.close();
    await project.remove();
  }
});
