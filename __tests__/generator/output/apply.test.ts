import fs from "node:fs";
import { dirname, join } from "node:path";
import { isCurrent } from "../../../generator/output/plan.js";
import { output, Scratch } from "./scratch.js";

const FIRST = output({ "views/a.ts": "a", "views/b.ts": "b", "schemas/s.ts": "s" });
const SECOND = output({ "views/a.ts": "a, changed", "views/c.ts": "c", "webhooks/w.ts": "w" });
const THIRD = output({ "views/a.ts": "a, changed again", "views/d.ts": "d" });

type Call = (...args: unknown[]) => unknown;

function intercept(names: readonly (keyof typeof fs)[], around: (real: Call, args: unknown[]) => unknown): void {
  const calls = fs as unknown as Record<string, Call>;
  for (const name of names) {
    const real = calls[name]!;
    jest.spyOn(calls, name).mockImplementation((...args) => around(real, args));
  }
}

afterEach(() => jest.restoreAllMocks());

test("wherever a run dies, the next one ends with a whole output, even for another description", async () => {
  const pristine = new Scratch();
  await pristine.generate(THIRD);
  let deaths = 0;
  for (let hasDied = true; hasDied; deaths++) {
    const project = new Scratch();
    await project.generate(FIRST);
    let left = deaths;
    // Once dead it cleans nothing up, and the write that it died in is cut short.
    intercept(["writeFileSync", "renameSync", "rmSync"], (real, args) => {
      if (left-- > 0) return real(...args);
      if (left === -1 && String(args[1]).includes("\n")) real(args[0], String(args[1]).slice(0, 9));
      throw new Error("killed");
    });
    hasDied = await project.generate(SECOND).then(
      () => false,
      () => true,
    );
    jest.restoreAllMocks();
    // The last step only removes a temporary file.
    expect(isCurrent(await project.plan(SECOND))).toBe(
      !project.read("api/.viewsmith-manifest").match(/unfinished|b\.ts/),
    );
    expect((await project.generate(THIRD)).edited).toEqual([]);
    expect(project.tree("api")).toEqual(pristine.tree("api"));
  }
  expect(deaths).toBeGreaterThan(12);
});

test("a full disk is an error that names the file, and leaves no temporary file", async () => {
  const project = new Scratch();
  intercept(["writeFileSync"], (real, args) => {
    real(...args);
    if (String(args[1]).endsWith("\nb\n"))
      throw Object.assign(new Error("no space"), { code: "ENOSPC", syscall: "write" });
  });
  await expect(project.generate(FIRST)).rejects.toThrow("api/views/b.ts cannot be written: the disk is full");
  expect(Object.keys(project.tree("api/views"))).toEqual(["a.ts"]);
});

test("the temporary file of a run that is still under way is left to it", async () => {
  const project = new Scratch({ [`api/.viewsmith-${process.ppid}.tmp`]: "half" });
  await project.generate(FIRST);
  expect(project.has(`api/.viewsmith-${process.ppid}.tmp`)).toBe(true);
});

describe.each([
  ["heeds", false],
  ["ignores", true],
])("on a disk that %s letter case", (_, ignoresCase) => {
  /** As on macOS and Windows: any spelling finds a file, and writing over it keeps the old spelling. */
  function spelled(path: string): string {
    if (dirname(path) === path || fs.existsSync(path)) return path;
    const folder = spelled(dirname(path));
    const name = path.slice(dirname(path).length + 1);
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    return join(folder, names.find((one) => one.toLowerCase() === name.toLowerCase()) ?? name);
  }

  beforeEach(() => {
    if (!ignoresCase) return;
    intercept(["lstatSync", "readFileSync", "writeFileSync", "renameSync", "rmSync", "mkdirSync"], (real, args) =>
      real(...args.map((arg) => (typeof arg === "string" && arg.includes("viewsmith-output-") ? spelled(arg) : arg))),
    );
  });

  test("a file is renamed by letter case", async () => {
    const project = new Scratch();
    await project.generate(output({ "views/order.ts": "same" }));
    const renamed = output({ "views/Order.ts": "same" });
    expect(isCurrent(await project.plan(renamed))).toBe(false);
    await project.generate(renamed);
    expect(Object.keys(project.tree("api/views"))).toEqual(["Order.ts"]);
    expect(isCurrent(await project.plan(renamed))).toBe(true);
  });

  test("a folder's new spelling loses none of its files", async () => {
    const project = new Scratch();
    await project.generate(output({ "docs/a.md": "a" }));
    await project.generate(output({ "Docs/a.md": "a" }));
    expect(project.read("api/Docs/a.md")).toContain("a");
    expect(isCurrent(await project.plan(output({ "Docs/a.md": "a" })))).toBe(true);
  });

  test("a user's file with the same name in other letter case is not overwritten", async () => {
    const project = new Scratch({ "api/views/Order.ts": "mine" });
    const outcome = await project.generate(output({ "views/order.ts": "ours" })).catch((error: Error) => error.name);
    expect(outcome === "ViewsmithError").toBe(ignoresCase);
    expect(project.read("api/views/Order.ts")).toBe("mine");
  });
});
