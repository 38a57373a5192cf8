/** Counts steps by V8's own counters of the blocks that ran, so a test needs neither a clock nor a hook in the runtime. */
import { Session } from "node:inspector/promises";

const session = new Session();

/** Call it before the code to be measured first runs: V8 counts blocks only in functions that it compiles afterwards. */
export async function startCounting() {
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
}

export async function stopCounting() {
  await session.post("Profiler.stopPreciseCoverage");
  session.disconnect();
}

/** The steps of the runtime and of generated code since the last call. */
export async function takeSteps() {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const ours = result.filter(({ url }) => url === "" || /\/(runtime\/src|src\/api)\//.test(url));
  const ranges = ours.flatMap(({ functions }) => functions.flatMap((one) => one.ranges));
  return ranges.reduce((sum, { count }) => sum + count, 0);
}
