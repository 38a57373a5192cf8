/** The output as a package and a project reference of its own, and the starters under a strict linter. */
import { join } from "node:path";
import { orders } from "../support/documents.js";
import { Project, ROOT } from "./hosts/project.js";
import { toolCommand } from "./tools/tools.js";

const compilerOptions = {
  composite: true,
  target: "es2022",
  module: "nodenext",
  strict: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  types: ["node"],
  rootDir: "src",
  outDir: "dist",
};

const FILES = {
  "openapi.json": orders,
  "viewsmith.config.json": {
    spec: "openapi.json",
    out: "api/src",
    views: "server/src/views",
    outPackage: "@shop/api",
    runtime: "@viewsmith/runtime",
    mocks: true,
    description: true,
  },
  "api/package.json": { name: "@shop/api", type: "module", exports: { "./*": "./dist/*" } },
  "api/tsconfig.json": { compilerOptions, include: ["src"] },
  "server/tsconfig.json": { compilerOptions, include: ["src"], references: [{ path: "../api" }] },
};

const APP = `import { createApp } from "@shop/api/index.js";
import { mock } from "@shop/api/mocks.js";
import { views } from "./views/index.js";

declare module "@shop/api/index.js" {
  interface AppTypes {
    user: { name: string };
  }
}

export const app = createApp({ views, notImplemented: mock, security: { token: () => ({ user: { name: "Ada" } }) } });
console.log((await app.fetch(new Request("http://localhost/orders/1"))).status);
`;

const USERS = `import type { CreateOrderRequest, ListOrdersRequest } from "@shop/api/views/orders.js";

export const signedIn = (request: CreateOrderRequest): string => request.user.name;
export const anyone = (request: ListOrdersRequest): string | undefined => request.user?.name;
`;

/** Declarations must be able to name each type that is inferred here. */
const INFERRED = `import { orderSchema, validateOrder } from "@shop/api/schemas/order.js";
import type { CreateOrderRequest } from "@shop/api/views/orders.js";
import { app } from "./app.js";

export const GET = app.fetch;
export const bodyOf = (request: CreateOrderRequest) => request.operation.body;
export const { input, parse, safeParse } = orderSchema;
export const result = orderSchema.safeParse({});
export const faults = result.ok ? [] : result.faults;
export const found = validateOrder({});
export const standard = orderSchema["~standard"].validate({});
`;

const LINT_CONFIG = `import ts from "typescript-eslint";
export default [
  ...ts.configs.strictTypeChecked,
  ...ts.configs.stylisticTypeChecked,
  { languageOptions: { parserOptions: { project: "server/tsconfig.json" } } },
];`;

let project: Project;

beforeAll(() => {
  project = new Project("module", ["typescript-eslint"]);
  for (const [path, content] of Object.entries(FILES)) project.write(path, JSON.stringify(content));
  project.link("@shop/api", join(project.folder, "api"));
  project.run(process.execPath, join(ROOT, "dist/cli/main.js"), "generate");
  project.write("server/src/app.ts", APP);
  project.write("server/src/users.ts", USERS);
  project.write("server/src/inferred.ts", INFERRED);
  project.run(toolCommand("tsc"), "--build", "server");
});

afterAll(() => project.remove());

test("a server that is built against the package's declarations runs", () => {
  expect(project.run(process.execPath, "server/dist/app.js").trim()).toBe("200");
});

test("the strict rules find nothing in the starters, but a user that no authenticator gives", () => {
  project.write("eslint.config.js", LINT_CONFIG);
  const lint = (): string => project.run(toolCommand("eslint"), "server/src/views", "server/src/users.ts");
  expect(lint).toThrow(
    /users\.ts\n +4:\d+ +error +`user` is deprecated\. This operation has no `security`[^]*✖ 1 problem/,
  );
});
