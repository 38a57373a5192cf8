import { Conflict } from "@viewsmith/runtime";
import { createTestClient } from "@viewsmith/runtime/testing";
import { generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { json, operation, pathParameter, project } from "../project.js";

const fault = { type: "object", required: ["code"], properties: { code: { type: "integer" } } };
const responses = { 204: { description: "Done" }, 400: { description: "Bad", content: json(fault) } };
const paths = {
  "/jobs/{id}": { get: operation("getJob", { parameters: [pathParameter("id", { type: "integer" })], responses }) },
};

test("errors are held to the declared responses", async () => {
  const { createApp } = await project(paths);
  const call = (validateErrors, id, formatError) => {
    const app = createApp({ notImplemented: () => Promise.reject(new Conflict()), formatError });
    return createTestClient(app, { validateErrors }).call("getJob", { params: { id } });
  };
  const asCode = ({ status }) => ({ status, body: { code: status } });
  expect(await call(undefined, "x")).toHaveProperty("status", 400);
  expect(await call("all", "x", asCode)).toHaveProperty("body", { code: 400 });
  await expect(call("declared", "x")).rejects.toThrow(/400 of getJob .* application\/problem\+json, but/);
  await expect(call("declared", "x", ({ status }) => ({ status, body: {} }))).rejects.toThrow("/code is required");
  expect(await call("declared", 1)).toHaveProperty("status", 409);
  await expect(call("all", 1, asCode)).rejects.toThrow(/409 of getJob .* not declared/);
});

const START = `
  import { type Problem, type Reply, loadObject, reverse } from "@viewsmith/runtime";
  import { createTestClient } from "@viewsmith/runtime/testing";
  import { type AppOptions, createApp } from "./index.js";
  import { type GetJobRequest, JobsByIdViewBase } from "./views/jobs-by-id.js";
  export type Used = [Problem, Reply, AppOptions, GetJobRequest, typeof loadObject, typeof reverse, JobsByIdViewBase];
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const is = <Wanted>() => <Given>(_: Given, ..._same: Same<Given, Wanted> extends true ? [] : [never]) => {};
  const notImplemented = () => ({ status: 501 });
  const given = { params: { id: 1 } };
`;
const bodyOf = (app) => `(await createTestClient(${app}).expect(409, "getJob", given)).body`;

const INFERRED = `${START}
  declare const options: AppOptions;
  declare const app: ReturnType<typeof createApp>;
  is<Problem>()(${bodyOf("createApp({ notImplemented })")});
  is<Problem>()(${bodyOf("createApp(options)")});
  is<Problem>()(${bodyOf("app")});
  const formatted = createApp({ notImplemented, formatError: ({ status, title }) => ({ status, body: { why: title } }) });
  is<{ why: string }>()(${bodyOf("formatted")});
  export const plain: typeof app = formatted;
  is<unknown>()(${bodyOf("createApp({ ...options, formatError: (): Reply => ({ status: 400 }) })")});
  is<unknown>()(${bodyOf("createApp({ notImplemented, formatError: () => new Response() })")});
  // @ts-expect-error An option that there is not.
  createApp({ notImplemented, formatErrors: () => new Response() });

  class JobView extends JobsByIdViewBase {
    readonly job = loadObject(this, async ({ params }: GetJobRequest) => this.jobs.get(params.id));
    readonly id = loadObject(this, ({ pathValues }) => pathValues["id"]);
    readonly jobs: Map<number, { name: string }>;
    constructor(jobs: Map<number, { name: string }>) { super(); this.jobs = jobs; }
    get(request: GetJobRequest) {
      is<{ name: string }>()(this.job());
      const { getJob } = JobsByIdViewBase.operations;
      // @ts-expect-error The id is a number.
      reverse(request, getJob, { params: { id: "1" } });
      // @ts-expect-error The id is required.
      reverse(app, getJob);
      return { status: 204 as const, headers: { location: reverse(request, getJob, given) } };
    }
  }
  createApp({ views: { "/jobs/{id}": JobView.asView({}) }, createView: (Class) => new Class(new Map()) });
  // @ts-expect-error Nothing would give the view its dependencies.
  createApp({ views: { "/jobs/{id}": JobView } });
`;

const DECLARED = `${START}
  declare module "./index.js" { interface AppTypes { errorBody: { code: number } } }
  const app = createApp({ notImplemented, formatError: ({ status }) => ({ status, body: { code: status } }) });
  is<{ code: number }>()(${bodyOf("app")});
  // @ts-expect-error The runtime's own errors have no code.
  createApp({ notImplemented });
  // @ts-expect-error Nor has this one.
  createApp({ notImplemented, formatError: ({ status, title }) => ({ status, body: { title } }) });
`;

test("the types of errors, loaded objects, URLs and injected views", async () => {
  const { files } = await generateFiles({ openapi: "3.1.0", info: { title: "Jobs", version: "1" }, paths });
  const all = Object.entries({ INFERRED, DECLARED }).flatMap(([name, use]) =>
    [...files, ["use.ts", use]].map(([path, text]) => [`${name}/${path}`, text] as const),
  );
  expect(typeErrors(new Map(all))).toEqual([]);
});
