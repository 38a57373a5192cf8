import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type Diagnostic, generate, ViewsmithError } from "../../../generator/index.js";

export const HEAD = 'openapi: 3.1.0\ninfo: { title: Test, version: "1" }\n';

/** A description whose one operation takes this schema, which is written in YAML's flow style on line 9. */
export const taking = (schema: string) => `${HEAD}paths:
  /things:
    post:
      requestBody:
        content:
          application/json:
            schema: ${schema}
      responses: { "204": { description: Done } }
`;

/**
 * Generates in a scratch folder from the first of `files`. Names may lead one folder up, and `prepare` gets the working
 * folder before the run. `output` is empty if the run failed.
 */
export async function generateFrom(files: Record<string, string | Buffer | object>, options = {}, prepare?) {
  const top = realpathSync(mkdtempSync(join(tmpdir(), "viewsmith-load-")));
  const cwd = join(top, "project");
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      writeFileSync(join(cwd, name), isRaw ? content : JSON.stringify(content));
    }
    prepare?.(cwd);
    const diagnostics: Diagnostic[] = await generate({ spec: Object.keys(files)[0], out: "out", cwd, ...options }).then(
      ({ warnings }) => warnings,
      (error) => (error instanceof ViewsmithError ? [...error.diagnostics] : Promise.reject(error)),
    );
    const written = readdirSync(cwd, { recursive: true }) as string[];
    const names = written.filter((name) => /^out\/.*\.ts$/.test(name)).sort();
    const output = Object.fromEntries(names.map((name) => [name.slice(4), readFileSync(join(cwd, name), "utf8")]));
    const brief = diagnostics.map(({ severity, code, file, line }) => `${severity} ${code} ${file}:${line}`);
    return { diagnostics, brief, output };
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}
