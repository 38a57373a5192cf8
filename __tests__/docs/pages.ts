/** Reads the manual's pages. An example whose first line is a comment with a path is that file of a project. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { STARTER_DESCRIPTION } from "../../generator/cli/init/starter-api.js";
import { generateFiles, type GenerateOptions } from "../support/generated.js";

export const ROOT = join(__dirname, "../..");

export const PAGES: string[] = [
  "README.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, "samples")).map((name) => `samples/${name}/README.md`),
];

export const read = (path: string): string => readFileSync(join(ROOT, path), "utf8");

/** As the page's own configuration has them. */
const OPTIONS: Record<string, GenerateOptions> = {
  "docs/boundary.md": {
    undeclared: "drop",
    dates: "date",
    nulls: "omit",
    codecs: { decimal: { name: "Cents", from: "../codecs.js" } },
  },
};

export interface Example {
  language: string;
  path: string | undefined;
  text: string;
}

export function examplesOf(page: string): Example[] {
  return Array.from(read(page).matchAll(/^```(\w*)\n([^]*?)^```/gm), ([, language, text]) => ({
    language: language!,
    path: /^(?:\/\/|#|\{\{!) (\S+\.\w+)/.exec(text!)?.[1],
    text: text!,
  }));
}

export const example = (page: string, name: string): string =>
  examplesOf(page).find(({ path, language }) => (path ?? language) === name)!.text;

/**
 * The code that is generated from the page's description, or else from the notes sample's, with the page's TypeScript
 * laid over it. `borrowed` are files of that sample's src folder.
 */
export async function projectOf(page: string, borrowed: readonly string[] = []): Promise<Map<string, string>> {
  const examples = examplesOf(page);
  const shown = examples.find(({ path }) => path === "openapi.yaml")?.text ?? read("samples/notes/openapi.yaml");
  const isAddition = shown.startsWith("# openapi.yaml, under `paths`");
  const description = isAddition ? STARTER_DESCRIPTION.replace("paths:\n", (line) => line + shown) : shown;
  const { files } = await generateFiles(description, { views: true, mocks: true, ...OPTIONS[page] });
  for (const name of borrowed) files.set(`../${name}`, read(`samples/notes/src/${name}`));
  for (const { path, text } of examples) if (path?.endsWith(".ts")) files.set(posix.relative("src/api", path), text);
  return files;
}
