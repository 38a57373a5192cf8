import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { namesIn } from "./names.js";

const releases = readdirSync(__dirname).filter((name) => /^\d/.test(name));

test.each(releases)("every export, member, flag and template of %s is still there", (release) => {
  const today = new Set(namesIn(join(__dirname, "../__snapshots__/public-api.test.ts.snap")));
  const released = readFileSync(join(__dirname, release, "names.txt"), "utf8")
    .trim()
    .split("\n");
  expect(released.length).toBeGreaterThan(500);
  expect(released.filter((name) => !today.has(name))).toEqual([]);
});
