import { builtInTemplates } from "../../../generator/render/template-catalog.js";
import { NOTES, Project } from "./scratch-project.js";

const configured = (): Project =>
  new Project({
    "openapi.yaml": NOTES,
    "viewsmith.config.json": { spec: "openapi.yaml", out: "api", templates: "mine" },
  });

test.each(["--all", "--all --wrap"])(
  "templates ejected with %s generate the same code as the built-in ones",
  async (flags) => {
    const project = new Project({ "openapi.yaml": NOTES });
    const places = "openapi.yaml --out api --mocks --description";
    await project.run(`generate ${places}`);
    expect((await project.run(`templates eject ${flags}`)).stdout).toContain("--templates templates");
    expect(builtInTemplates().filter(({ name }) => !project.has(`templates/${name}`))).toEqual([]);
    expect(await project.run(`check ${places} --templates templates`)).toMatchObject({ code: 0, stderr: "" });
  },
);

test("eject overwrites nothing, and list and diff show the override", async () => {
  const project = configured();
  expect((await project.run("templates eject handler")).stdout).toBe("Created mine/partials/handler.hbs\n");
  expect((await project.run("templates diff")).stdout).toContain("is the same as the built-in one");
  const edited = `// mine\n${project.read("mine/partials/handler.hbs")}`;
  project.write({ "mine/partials/handler.hbs": edited });

  expect((await project.run("templates eject view partials/handler.hbs")).code).toBe(2);
  expect(project.has("mine/view.hbs")).toBe(false);
  expect((await project.run("templates diff")).stdout).toMatch(
    /^--- built-in\/partials\/handler.hbs\n\+\+\+ mine\/.*\n@@.*\n\+\/\/ mine\n/,
  );
  const { stdout } = await project.run("templates list");
  expect(stdout).toMatch(/^partials\/handler.hbs +overridden +OperationContext/m);
  expect(stdout).toMatch(/^partials\/view-members.hbs +empty hook/m);
  expect((await project.run("templates eject --all")).stdout).toContain("Kept    mine/partials/handler.hbs");
  expect(project.read("mine/partials/handler.hbs")).toBe(edited);
});

test.each([
  ["", { title: "Notes" }],
  ["--view /notes/{noteId}", { className: "NotesByNoteIdView" }],
  ["--operation createNote", { method: "POST", hasUser: true }],
  ["--schema NewNote", { validator: "validateNewNote" }],
  ["--template starter-method --view NotesView", { id: "listNotes" }],
  ["--template registry", { entries: [{ path: "/notes" }, { path: "/notes/{noteId}" }] }],
  ["--template route --view NotesView", { path: "/notes", schemes: ["token"] }],
  ["--template mocks", { operations: expect.arrayContaining([expect.objectContaining({ id: "getNote" })]) }],
])("context %s", async (flags, seen) => {
  expect(JSON.parse((await configured().run(`templates context ${flags}`)).stdout)).toMatchObject(seen);
});

test.each([
  ["eject view-member", 'Did you mean "view-members"?'],
  ["eject", "No template is named"],
  ["context --operation getNot", 'Did you mean "getNote"?'],
  ["diff --no-config", "No templates folder is given"],
])("templates %s is refused", async (line, message) => {
  expect(await configured().run(`templates ${line}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
