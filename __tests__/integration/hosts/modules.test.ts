import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Project, ROOT } from "./project.js";

/** Uses the main entry, a subpath, a view that loads lazily, and an optional package. */
const app = (ending: string): string => `
import { NotFound } from "@viewsmith/runtime";
import { serve } from "@viewsmith/runtime/node";
import { referenceViews } from "@viewsmith/runtime/reference";
import { description } from "./api/description${ending}";
import { createApp } from "./api/index${ending}";
import { type GetOrderReply, OrdersByOrderIdViewBase } from "./api/views/orders-by-order-id${ending}";

class OrderView extends OrdersByOrderIdViewBase {
  get(): GetOrderReply {
    return { status: 200, body: { id: 1, status: "open", qty: 1, note: "" } };
  }

  delete(): never {
    throw new NotFound();
  }
}

export async function statuses(): Promise<string> {
  const views = { "/orders/{orderId}": OrderView };
  const app = createApp({ views, notImplemented: () => ({ status: 501 }), extraViews: referenceViews(description) });
  const { url, close } = await serve(app, { port: 0 });
  const calls = ["GET /orders/1", "GET /orders/0", "DELETE /orders/1", "POST /orders", "GET /docs/swagger-ui.css"];
  const seen = [];
  for (const [method, path] of calls.map((call) => call.split(" "))) {
    const response = await fetch(url + path, { method });
    seen.push(response.status);
    await response.arrayBuffer();
  }
  await close();
  return seen.join();
}
`;
const WANTED = "200,400,404,400,200";

let project: Project;
afterEach(() => project.remove());

function create(type: "module" | "commonjs", ending: "js" | "none"): void {
  project = new Project(type);
  cpSync(join(ROOT, "bench/orders.yaml"), join(project.folder, "openapi.yaml"));
  project.generate("--description", "--import-ending", ending);
  const suffix = ending === "js" ? ".js" : "";
  project.write("src/app.ts", app(suffix));
  project.write("src/main.ts", `import { statuses } from "./app${suffix}";\nvoid statuses().then(console.log);`);
}

test.each(["module", "commonjs"] as const)("a %s project with nodenext compiles and runs", (type) => {
  create(type, "js");
  project.compile({ module: "nodenext", skipLibCheck: false });
  expect(project.run(process.execPath, "dist/main.js")).toBe(`${WANTED}\n`);
});

test("a project with bundler resolution compiles, and its bundle runs", () => {
  create("module", "none");
  project.compile({ module: "preserve", moduleResolution: "bundler", noEmit: true });
  project.link("swagger-ui-dist", join(ROOT, "node_modules/swagger-ui-dist"));
  const paths = { absWorkingDir: project.folder, entryPoints: ["src/main.ts"], outfile: "bundle.js" };
  buildSync({ ...paths, bundle: true, format: "esm", platform: "node" });
  expect(project.run(process.execPath, "bundle.js")).toBe(`${WANTED}\n`);
});

test("a user's Jest needs only a TypeScript transform", () => {
  create("commonjs", "none");
  const transform = { "\\.ts$": require.resolve("@swc/jest") };
  project.write("jest.config.json", JSON.stringify({ transform }));
  project.write(
    "src/app.test.ts",
    `import { statuses } from "./app";\ntest("app", async () => expect(await statuses()).toBe("${WANTED}"), 60_000);`,
  );
  expect(project.run(process.execPath, join(ROOT, "node_modules/jest/bin/jest.js"), "-i")).toContain("1 passed");
});
