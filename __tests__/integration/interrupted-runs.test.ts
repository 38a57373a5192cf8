/** Runs that are killed, that overlap, or under which a file is saved. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { locksFolder, withLocks } from "../../generator/output/lock.js";
import { describing, Project, until } from "../generator/cli/scratch-project.js";

const GENERATE = "generate openapi.json --out api --views views";

function described(variable, schema) {
  const document = describing(`/orders/{${variable}}`, "/shops");
  const item = document.paths[`/orders/{${variable}}`];
  item.parameters = [
    { name: variable, in: "path", required: true, schema: { $ref: `#/components/schemas/${schema}` } },
  ];
  return { ...document, components: { schemas: { [schema]: { type: "string", maxLength: 9 } } } };
}

async function started() {
  const project = new Project({ "openapi.json": described("orderId", "OrderId") });
  await project.run(GENERATE);
  return project;
}

/** After `steps` files are replaced or deleted, nothing more reaches the disk, as if the process were dead. Tells whether it came to that. */
async function runKilled(project, line, steps) {
  for (const name of ["writeFileSync", "renameSync", "rmSync"]) {
    const real = fs[name];
    jest.spyOn(fs, name).mockImplementation((...args) => {
      const isOurs = args[0].startsWith(project.folder);
      if (isOurs && name !== "writeFileSync") steps--;
      if (isOurs && steps < 0) throw new Error("killed");
      return real(...args);
    });
  }
  await project.run(line);
  jest.restoreAllMocks();
  return steps < 0;
}

afterEach(() => jest.restoreAllMocks());

test.each([GENERATE, `${GENERATE} --fix`])(
  "wherever `%s` is killed, the next run ends as one that was not",
  async (line) => {
    const first = await started();
    first.write({
      "openapi.json": described("id", "Key"),
      "lib/key.ts": 'import type { OrderId } from "../api/schemas/order-id.js";\nexport type Mine = OrderId;\n',
    });
    const before = first.files();
    await first.run(`${GENERATE} --fix`);
    const kept = (project) =>
      Object.entries(project.files()).filter(
        ([name]) => !name.startsWith(".viewsmith/replaced/") || name.endsWith(".tmp"),
      );
    const wanted = Object.fromEntries(kept(first));
    expect(wanted["lib/key.ts"]).toContain("schemas/key.js");

    let steps = 0;
    for (let project; await runKilled((project = new Project(before)), line, steps); steps++) {
      expect((await project.run(`${GENERATE} --fix`)).code).toBe(0);
      expect({ steps, files: Object.fromEntries(kept(project)) }).toEqual({ steps, files: wanted });
    }
    expect(steps).toBeGreaterThan(10);
  },
);

test("of two runs at once, one saves a hand edit and the other finds nothing to do", async () => {
  const project = await started();
  project.write({ "api/routes.ts": `${project.read("api/routes.ts")}// Mine\n` });
  const outcomes = await Promise.all([project.run(GENERATE), project.run(GENERATE)]);
  expect(outcomes.map(({ code }) => code)).toEqual([0, 0]);
  expect(outcomes.filter(({ stdout, stderr }) => (stdout + stderr).includes(".viewsmith/replaced"))).toHaveLength(1);
  expect(Object.values(project.files()).join()).toContain("// Mine");
});

test("a generated file that is saved during a run is left alone, and the next run keeps a copy", async () => {
  const project = await started();
  project.write({ "openapi.json": describing("/shops", "/more") });
  const real = fs.renameSync;
  jest.spyOn(fs, "renameSync").mockImplementationOnce((...args) => {
    fs.appendFileSync(project.at("api/routes.ts"), "// Mine\n");
    real(...args);
  });
  expect(await project.run(GENERATE)).toMatchObject({ code: 2, stderr: expect.stringContaining("changed while") });
  expect((await project.run(GENERATE)).code).toBe(0);
  expect(Object.values(project.files()).join()).toContain("// Mine");
});

describe("the lock of another process", () => {
  let other;
  afterEach(() => other.kill("SIGKILL"));

  async function lockedProject() {
    const project = new Project({ "openapi.json": describing("/shops") });
    other = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    const write = jest.spyOn(fs, "writeFileSync");
    await withLocks([project.at("api")], { cwd: project.folder }, async () => {});
    const file = write.mock.calls[0][0].replace(`.${process.pid}.`, `.${other.pid}.`);
    expect(join(file, "..")).toBe(locksFolder());
    fs.writeFileSync(file, "");
    return { project, file };
  }

  test("is waited for, with a message, until that process dies", async () => {
    const { project, file } = await lockedProject();
    const running = project.start(GENERATE);
    await until(() => running.output().includes(`Another viewsmith run (process ${other.pid}) is writing api.`));
    expect(project.has("api")).toBe(false);
    other.kill("SIGKILL");
    await once(other, "exit");
    expect((await running.stop()).code).toBe(0);
    expect(fs.existsSync(file)).toBe(false);
  });

  test("does not count once it is no longer touched, as its process id may be another program's", async () => {
    const { project, file } = await lockedProject();
    const stranger = `${file}.txt`;
    fs.writeFileSync(stranger, "no lock");
    for (const old of [file, stranger]) fs.utimesSync(old, 0, 0);
    expect(await project.run(GENERATE)).toMatchObject({ code: 0, stderr: "" });
    expect([file, stranger].map(fs.existsSync)).toEqual([false, true]);
    fs.rmSync(stranger);
  });
});
