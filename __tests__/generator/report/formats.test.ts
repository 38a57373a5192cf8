import { printable, printableJson } from "../../../generator/diagnostics/printable.js";
import { asAnnotations } from "../../../generator/report/annotations.js";
import { asJunit } from "../../../generator/report/junit.js";
import { asMarkdown } from "../../../generator/report/markdown.js";
import type { Entry, Report } from "../../../generator/report/report.js";
import { asText } from "../../../generator/report/text.js";

const entry = (message: string, more: Partial<Entry> = {}): Entry => ({
  id: "0000000a",
  code: "some-code",
  message,
  operations: ["GET /a"],
  place: { file: "api.yaml", line: 3 },
  proofs: [],
  ...more,
});
const report = (errors: Entry[], warnings: Entry[] = []): Report => ({
  title: "Title",
  summary: "Summary.",
  warnings: [],
  sections: [
    { heading: "Bad", level: "error", fails: true, entries: errors },
    { heading: "Odd", level: "warning", fails: false, entries: warnings },
  ],
});

test("one long proof hides no other entry of the Markdown", () => {
  const long = entry("First", { proofs: [["Request", "x".repeat(100_000)]] });
  const markdown = asMarkdown(report([long, entry("Second")]));
  expect(markdown).toMatch(/First[^]*cut from 100000 characters[^]*Second/);
  expect(markdown.length).toBeLessThan(1_000);
});

test("the Markdown fits in a comment, and counts what it leaves out", () => {
  const many = Array.from({ length: 3_000 }, (_, n) => entry(`Entry ${n}`, { proofs: [["Reply", "y".repeat(2_000)]] }));
  const markdown = asMarkdown(report(many, many));
  const left = Array.from(markdown.matchAll(/^- (\d+) more/gm), ([, count]) => Number(count));
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown.match(/Entry \d/g)!.length + left[0]! + left[1]!).toBe(6_000);
});

test("JUnit has a case for each entry and for each thing that passed", () => {
  expect(asJunit({ ...report([entry("a < b")], [entry("Maybe", { place: undefined })]), passed: ["GET /b"] })).toBe(
    `<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Title" tests="3" failures="1" errors="0" skipped="1">
  <testsuite name="Title" tests="3" failures="1" errors="0" skipped="1">
    <testcase classname="Bad.some-code" name="a &#60; b [0000000a]" file="api.yaml" line="3"><failure type="some-code" message="a &#60; b">a &#60; b
api.yaml:3
In GET /a
Its id is 0000000a.</failure></testcase>
    <testcase classname="Odd.some-code" name="Maybe [0000000a]"><skipped message="Maybe">Maybe
In GET /a
Its id is 0000000a.</skipped></testcase>
    <testcase classname="Title" name="GET /b"/>
  </testsuite>
</testsuites>`,
  );
});

test.each([
  "##[error]x",
  "a ##vso[task.complete]",
  "##teamcity[x]",
  "\n::error::x",
  "\r  ::stop-commands::x",
  "\u001B[2J",
])("no format passes %j to a runner or a terminal", (text) => {
  const whole = report([entry(text, { operations: [text], place: { file: text }, proofs: [["Reply", text]] })]);
  const json = printableJson(JSON.stringify(whole));
  const annotation = asAnnotations(whole, "/", "/").replace(/^::error /, "");
  for (const output of [asText(whole, false), asMarkdown(whole), asJunit(whole), annotation, json, printable(text)])
    expect(output).not.toMatch(/##\w*\[|^\s*::|[^\n\P{Cc}]/mu);
  expect(JSON.parse(json)).toEqual(whole);
});
