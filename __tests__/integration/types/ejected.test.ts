/** Templates that were ejected from the first release, under the options that came after it. */
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { document, json, object, operation, ref, string } from "../../support/documents.js";
import { Project, ROOT } from "../hosts/project.js";

const moment = { ...string, format: "date-time" };
const shop = document(
  {
    "/notes": {
      post: operation("addNote", {
        requestBody: { required: true, ...json(ref("Note")) },
        responses: { 200: { $ref: "#/components/responses/Stored" } },
      }),
    },
  },
  {
    components: {
      schemas: { Note: object({ due: moment }, { required: ["due"] }) },
      responses: { Stored: { description: "Stored", headers: { "X-At": { schema: moment } }, ...json(ref("Note")) } },
    },
  },
);

const MAIN = `import { createApp } from "./api/index.js";
import { type AddNoteReply, type AddNoteRequest, NotesViewBase } from "./api/views/notes.js";

class NotesView extends NotesViewBase {
  override post({ body }: AddNoteRequest): AddNoteReply {
    const row = { due: new Date(body.due.getTime() + 1000), secret: Object.keys(body) };
    return { status: 200, body: row, headers: { "x-at": body.due } };
  }
}
const body = JSON.stringify({ due: "2030-01-01T00:00:00Z", owner: 1 });
const request = new Request("http://localhost/notes", { method: "POST", body, headers: { "content-type": "application/json" } });
const reply = await createApp({ views: { "/notes": NotesView } }).fetch(request);
console.log(reply.headers.get("x-at"), await reply.text());
`;

test("they give code that compiles, makes dates, and drops what is not declared", async () => {
  const project = new Project("module");
  try {
    const templates = join(project.folder, "templates");
    cpSync(join(ROOT, "__tests__/releases/0.1.0/templates"), templates, { recursive: true });
    // These are that project's own, and need its configuration.
    for (const own of ["page", "partials/view-members", "partials/schema-footer"])
      rmSync(join(templates, `${own}.hbs`));
    project.write("openapi.yaml", JSON.stringify(shop));
    project.generate(
      "--templates",
      "templates",
      "--undeclared",
      "drop",
      "--dates",
      "date",
      "--mocks",
      "--views",
      "src/views",
    );
    project.write("src/main.ts", MAIN);
    project.compile({ module: "nodenext", noUnusedLocals: true, declaration: true });
    expect(project.run(process.execPath, "dist/main.js")).toBe(
      '2030-01-01T00:00:00.000Z {"due":"2030-01-01T00:00:01.000Z"}\n',
    );
  } finally {
    await project.remove();
  }
});
