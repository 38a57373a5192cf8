/** Who ends the process after SIGTERM, when others listen too. */
import { until } from "../../runtime/hosts/handlers.js";
import { Project, type Started } from "./project.js";

let project: Project;
beforeAll(() => void (project = new Project("module", ["signal-exit"])));
afterAll(() => project?.remove());

async function terminated(before: string, after: string): Promise<Started> {
  const script = `
    import { serve } from "@viewsmith/runtime/node";
    import { onExit } from "signal-exit";
    setInterval(() => {}, 60_000);
    ${before}
    const { port } = await serve({ [Symbol.for("viewsmith.handler")]: {} }, { port: 0 });
    ${after}
    console.log(JSON.stringify({ port }));`;
  const started = await project.start(process.execPath, "--input-type=module", "-e", script);
  started.child.kill("SIGTERM");
  await until(
    () => started.child.stdout!.readableEnded && (started.child.exitCode !== null || started.child.signalCode),
  );
  return started;
}

const SLOW = `process.once("SIGTERM", () => setTimeout(() => process.exit(7), 1600));`;
const ON_EXIT = `onExit(() => console.log("cleaned up"));`;

test.concurrent.each([
  ["before serve", SLOW, ""],
  ["after serve", "", SLOW],
  ["beside signal-exit", SLOW, ON_EXIT],
])("a process.once of the user's, added %s, has all the time that it needs", async (_when, before, after) => {
  expect((await terminated(before, after)).child.exitCode).toBe(7);
});

test.concurrent.each([
  ["before", ON_EXIT, ""],
  ["after", "", ON_EXIT],
])("with signal-exit loaded %s serve and a timer open, the process ends", async (_when, before, after) => {
  const { child, output } = await terminated(before, after);
  expect([child.exitCode, output()]).toEqual([0, expect.stringContaining("cleaned up")]);
});
