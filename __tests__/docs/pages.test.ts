/** Holds the manual to the product: its links, its commands, and its lists of flags and options. */
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { Command } from "commander";
import { load as parseYaml } from "js-yaml";
import { createProgram } from "../../generator/cli/program.js";
import * as runtime from "../../runtime/src/entries/index.js";
import { examplesOf, PAGES, read, ROOT } from "./pages.js";

const silent = { write() {} };
const terminal = { cwd: ROOT, env: {}, stdout: silent, stderr: silent, stopSignal: () => AbortSignal.abort() };
const newProgram = (): Command => createProgram(terminal, () => async () => {});
const manual = PAGES.map(read).join("\n");

const anchorsOf = (page: string): string[] =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? posix.join(posix.dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.filter((page) => page.startsWith("docs/") && !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("each example of code names its file, which is how the tests find it", () => {
  const code = PAGES.flatMap(examplesOf).filter(({ language }) => ["ts", "js", "hbs", "yaml"].includes(language));
  expect(code.filter(({ path }) => path === undefined)).toEqual([]);
  for (const { language, text } of code) if (language === "yaml") parseYaml(text);
});

test("the command line takes each command that is shown", async () => {
  const blocks = PAGES.flatMap(examplesOf).filter(({ language }) => ["sh", "yaml"].includes(language));
  const commands = blocks.flatMap(({ text }) => [...text.matchAll(/(?:^|npx )viewsmith ([^#>&\n]*)/gm)]);
  expect(commands.length).toBeGreaterThan(10);
  for (const [, line] of commands) await newProgram().parseAsync(line!.trim().split(" "), { from: "user" });
});

test("every flag and every value of the runtime is documented", () => {
  const flagsOf = ({ options, commands }: Command): string[] => [
    ...options.map(({ long }) => long!),
    ...commands.flatMap(flagsOf),
  ];
  const names = new Set([...flagsOf(newProgram()), ...Object.keys(runtime)]);
  expect([...names].filter((name) => !new RegExp(`(?<![\\w-])${name}\\b`).test(manual))).toEqual([]);
});
