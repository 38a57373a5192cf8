/** The report as JUnit's XML, which GitLab, Jenkins and most other CI systems show as test results. */
import { printable } from "../diagnostics/printable.js";
import { detailLines, type Entry, placeText, type Report, type Section } from "./report.js";

/** An entry is a failure if its section fails, skipped if it is a warning, and otherwise passed. */
export function asJunit({ title, summary, sections, warnings, passed = [] }: Report): string {
  const cases = [
    ...sections.flatMap((section) => section.entries.map((entry) => caseOf(entry, section))),
    ...passed.map((name) => `<testcase${attributes({ classname: title, name })}/>`),
  ];
  // Some readers take a file without a case for a run that broke.
  if (cases.length === 0) cases.push(`<testcase${attributes({ classname: title, name: summary })}/>`);
  const count = (outcome: Outcome): number =>
    sections.reduce((sum, section) => sum + (outcomeOf(section) === outcome ? section.entries.length : 0), 0);
  const totals = attributes({
    name: title,
    tests: cases.length,
    failures: count("failure"),
    errors: 0,
    skipped: count("skipped"),
  });
  const notes = warnings.map(({ file, line, message }) => xml(`${placeText({ file, line })}: ${message}`));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...cases.map((one) => `    ${one}`),
    ...(notes.length > 0 ? [`    <system-err>${notes.join("\n")}</system-err>`] : []),
    "  </testsuite>",
    "</testsuites>",
  ].join("\n");
}

type Outcome = "failure" | "skipped" | "system-out";

function outcomeOf({ fails, level }: Section): Outcome {
  return fails ? "failure" : level === "warning" ? "skipped" : "system-out";
}

function caseOf(entry: Entry, section: Section): string {
  const { id, code, message, operations, place } = entry;
  const outcome = outcomeOf(section);
  // GitLab shows only the first of several cases with one name.
  const name = `${message} [${id ?? operations[0] ?? code}]`;
  const about = {
    classname: `${section.heading}.${code}`,
    name,
    file: place?.file,
    line: place?.isOld ? undefined : place?.line,
  };
  const reason = { failure: { type: code, message }, skipped: { message }, "system-out": {} }[outcome];
  const text = [message, placeText(place), ...detailLines(entry)].filter(Boolean).map(xml).join("\n");
  return `<testcase${attributes(about)}><${outcome}${attributes(reason)}>${text}</${outcome}></testcase>`;
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${xml(String(value))}"`))
    .join("");
}

/** XML 1.0 has no way to write a lone surrogate, U+FFFE or U+FFFF. */
function xml(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
