/** Does what the tutorial says, in its order. `install.test.ts` has the installs, so here the packages are linked. */
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { example, examplesOf, read, ROOT } from "../docs/pages.js";
import { freePort, start, type Started, succeed, writeFiles } from "./shell.js";
import { toolCommand } from "./tools/tools.js";

const folder = mkdtempSync(join(tmpdir(), "viewsmith-tutorial-"));
let server: Started | undefined;
afterAll(async () => {
  await server?.end();
  rmSync(folder, { recursive: true });
});

const LINKS = {
  viewsmith: ROOT,
  "@types/node": join(ROOT, "node_modules/@types/node"),
  ".bin/viewsmith": join(ROOT, "dist/cli/main.js"),
  ".bin/tsc": toolCommand("tsc"),
};

/** An ellipsis in the tutorial's output stands for any text. */
function patternOf(line: string): RegExp {
  return new RegExp(
    line
      .trim()
      .replace(/[^\w… ]/g, "\\$&")
      .replaceAll("…", ".*"),
  );
}

test("each step of the tutorial gives what it shows", async () => {
  for (const [name, target] of Object.entries(LINKS)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(target, join(folder, "node_modules", name));
  }
  const port = String(await freePort());
  const [name, email] = ["Test", "test@example.com"];
  const author = {
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: name,
    GIT_COMMITTER_EMAIL: email,
  };
  const env = { ...author, PORT: port, NO_PROXY: "127.0.0.1", no_proxy: "127.0.0.1" };

  let printed = "";
  let shown = 0;
  for (const { language, path, text } of examplesOf("docs/tutorial.md")) {
    const lines = text.trim().split("\n");
    if (path) writeFiles(folder, { [path]: text });
    else if (language === "text") {
      for (const line of lines) expect(printed).toMatch(patternOf(line));
      shown++;
    } else if (lines[0] === "npm start") {
      server = start(lines[0], folder, env);
      await server.prints(/Listening/);
    } else {
      printed = "";
      for (const line of lines.filter((one) => !one.startsWith("npm install"))) {
        const command = start(
          line.replace(":3000/", `:${port}/`).replaceAll("npx viewsmith", "node node_modules/.bin/viewsmith"),
          folder,
          env,
        );
        const code = await command.exited;
        printed += command.output();
        if (code !== (line.endsWith("# exits with 1") ? 1 : 0)) throw new Error(`${line} gave ${code}:\n${printed}`);
      }
    }
  }
  expect(shown).toBe(7);

  const mended = /Use `(Buffer.*?)`/.exec(read("docs/tutorial.md"))![1]!;
  writeFiles(folder, {
    "src/shelf.ts": example("docs/tutorial.md", "src/shelf.ts").replace("btoa(book.title)", mended),
  });
  await server!.end();
  server = start("npm start", folder, env);
  await server.prints(/Listening/);
  const tested = await succeed(`node node_modules/.bin/viewsmith test --url http://127.0.0.1:${port}`, folder, env);
  expect(tested).toMatch(/^No findings\. 2 of 2 operations succeeded/);
});
