import { requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { Project } from "../cli/scratch-project.js";

const SPEC = `openapi: 3.1.0
info: { title: Talk, version: "1" }
paths:
  /comments/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: getComment
      tags: [talk]
      responses:
        "200": { description: It, content: { application/json: { schema: { $ref: "#/components/schemas/Remark" } } } }
    delete: { operationId: dropComment, tags: [talk], responses: { "204": { description: Gone } } }
  /likes/{id}:
    get:
      operationId: getLikes
      tags: [talk]
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      responses: { "204": { description: None } }
components:
  schemas:
    Remark: { type: object, required: [id], properties: { id: { type: integer }, text: { type: string } } }
`;

const BY_PATH = `\uFEFFimport type { Remark } from '../api/schemas/index.js'\r
import {CommentsByIdViewBase, type GetCommentRequest,   type GetCommentReply, type DropCommentRequest} from '../api/views/comments-by-id.js'\r
\r
// Remark, GetCommentRequest and params.id stay as they are in a comment. 🎉\r
export class Comments extends CommentsByIdViewBase {\r
\toverride operationPolicies = { delete: { permissions: [{ hasPermission: ({ pathValues }: Asked) => pathValues['id'] === '1' }] } }\r
\toverride get({ params: { id } }: GetCommentRequest): GetCommentReply {\r
\t\tconst remark: Remark = { id }\r
\t\treturn { status: 200, body: remark }\r
\t}\r
\toverride delete(request: DropCommentRequest) {\r
\t\tconst own = request.params\r
\t\treturn { status: 204 as const, headers: { 'x-id': own.id + request.params.id } }\r
\t}\r
}\r
type Asked = { pathValues: Record<string, string> }\r
`;

const BY_TAG = `import type { Remark } from "../api/schemas/remark.js";
import * as api from "../api/views/talk.js";
import type { DropCommentRequest, GetLikesRequest } from "../api/views/talk.js";

export class Talk extends api.TalkViewBase {
  override operationPolicies = { dropComment: { permissions: [{ hasPermission: mayDrop }] } };

  override getComment({ params }: api.GetCommentRequest): api.GetCommentReply {
    return { status: 200, body: { id: params.id } satisfies Remark };
  }

  override dropComment = ({ params }: DropCommentRequest) => ({ status: 204 as const, headers: { "x-id": 2 * params.id } });

  override getLikes({ params }: GetLikesRequest) {
    return { status: 204 as const, headers: { "x-id": params.id } };
  }
}

function mayDrop({ path, operation }: { path: string; operation?: { id: string } | undefined }): boolean {
  return operation?.id === "dropComment" && path.endsWith("/1");
}
`;

const TEST = `import { createTestClient } from "@viewsmith/runtime/testing";
import { createApp } from "./api/index.js";
import { views } from "./views/index.js";

export const app = createApp({ views });
const id = 1;
export const calls = [
  () => createTestClient(app).expect(200, "getComment", { params: { id } }),
  () => createTestClient(app).call("getLikes", { params: { id } }),
];
`;

async function started(groupBy: "path" | "tag", more: Record<string, string> = {}): Promise<Project> {
  const file = groupBy === "tag" ? "talk" : "comments-by-id";
  const project = new Project({
    "openapi.yaml": SPEC,
    "viewsmith.config.json": { spec: "openapi.yaml", out: "src/api", views: "src/views", groupBy, undeclared: "drop" },
    [`src/views/${file}.ts`]: groupBy === "tag" ? BY_TAG : BY_PATH,
    "src/app.test.ts": TEST,
    ...more,
  });
  expect(await project.run("generate")).toMatchObject({ code: 0, stderr: "" });
  return project;
}

function edit(project: Project, file: string, ...pairs: [string | RegExp, string][]): void {
  const text = pairs.reduce((all, [from, to]) => all.replace(from, to), project.read(file));
  expect(text).not.toBe(project.read(file));
  project.write({ [file]: text });
}

function sourcesOf(project: Project, wanted: RegExp = /^src\/.*\.ts$/): Map<string, string> {
  const names = Object.keys(project.files()).filter((name) => wanted.test(name));
  return new Map(names.map((name) => [name.replace("src/", "../"), project.read(name)]));
}

const ownCodeOf = (project: Project) => sourcesOf(project, /^src\/(?!api)/);

/** It is current, and the permission still guards the handler. */
async function expectToWork(project: Project, comments: string = "/comments"): Promise<void> {
  expect(await project.run("check --strict")).toMatchObject({ code: 0, stderr: "" });
  const { app, calls } = requireFrom(sourcesOf(project))("../app.test");
  expect((await calls[0]()).body).toEqual({ id: 1 });
  const drop = (id: number): Promise<Response> =>
    app.fetch(new Request(`http://a${comments}/${id}`, { method: "DELETE" }));
  expect([(await drop(1)).headers.get("x-id"), (await drop(2)).status]).toEqual(["2", 403]);
}

const variable = (name: string): [string | RegExp, string][] => [
  ["/comments/{id}", `/comments/{${name}}`],
  ["name: id", `name: ${name}`],
];
const RENAMES: [string, [string | RegExp, string][], string?][] = [
  ["a path variable", variable("commentId")],
  ["a path variable that is no identifier", variable("comment-id")],
  ["a path", [["/comments/", "/notes/"]], "/notes"],
  [
    "an operationId",
    [
      ["getComment", "showComment"],
      ["dropComment", "remove comment"],
    ],
  ],
  ["a schema", [[/Remark/g, "Note"]]],
  [
    "a schema that changes too",
    [
      [/Remark/g, "Note"],
      ["text: { type: string }", "text: { type: string }, at: { type: string }"],
    ],
  ],
];

describe.each(["path", "tag"] as const)("with a class for each %s", (groupBy) => {
  test.each(RENAMES)("%s", async (_kind, changes, comments = "/comments") => {
    const project = await started(groupBy);
    const before = ownCodeOf(project);
    edit(project, "openapi.yaml", ...changes);

    const plain = await project.run("generate");
    expect([plain.code, plain.stderr.match(/\[[a-z-]+\]/g)]).toEqual([0, ["[renamed]"]]);
    expect(plain.stderr).toContain("viewsmith generate --fix");
    expect(ownCodeOf(project)).toEqual(before);
    const checked = await project.run("check");
    expect([checked.code, checked.stdout]).toEqual([1, expect.stringMatching(/viewsmith generate --fix\n$/)]);

    const { stdout, stderr } = await project.run("generate --fix");
    expect(stderr).toBe("");
    const changed = [...before].filter(([path, text]) => ownCodeOf(project).get(path) !== text);
    const copies = Array.from(stdout.matchAll(/changed; its old content is in (\S+)/g), ([, copy]) =>
      project.read(copy!),
    );
    expect(copies.toSorted()).toEqual(changed.map(([, text]) => text).toSorted());
    expect([...ownCodeOf(project).keys()]).toEqual([...before.keys()]);
    expect(project.has("src/api/.viewsmith-renames")).toBe(false);
    await expectToWork(project, comments);
  });

  test("renames pile up over several runs, and a new operation is added as they are followed", async () => {
    const project = await started(groupBy);
    for (const changes of [variable("the-key"), ...RENAMES.slice(2, 5).map(([, one]) => one)]) {
      edit(project, "openapi.yaml", ...changes);
      await project.run("generate");
    }
    edit(project, "openapi.yaml", [
      "    delete:",
      '    put: { tags: [talk], responses: { "204": { description: Put } } }\n$&',
    ]);
    expect((await project.run("generate --fix")).stdout).toMatch(/added \w+\.put\w* for PUT \/notes\/\{the-key\}/);
    await expectToWork(project, "/notes");
    expect(typeErrors(sourcesOf(project))).toEqual([]);
  });
});

test("only the renamed tokens change", async () => {
  const project = await started("path");
  edit(project, "openapi.yaml", ...variable("commentId"));
  await project.run("generate --fix");
  expect(project.read("src/views/comments-by-id.ts")).toBe(
    BY_PATH.replaceAll("CommentsByIdViewBase", "CommentsByCommentIdViewBase")
      .replace("comments-by-id.js", "comments-by-comment-id.js")
      .replace("['id']", "['commentId']")
      .replace("{ params: { id } }", "{ params: { commentId: id } }")
      .replace("own.id + request.params.id", "own.commentId + request.params.commentId"),
  );
  expect(project.read("src/app.test.ts")).toBe(TEST.replace("{ params: { id } }", "{ params: { commentId: id } }"));
});

test("a new name that is taken is imported under the old one, and namesakes stay", async () => {
  const store = `import type { Remark } from "./api/schemas/index.js";
export type { Remark as Kept } from "./api/schemas/remark.js";
export type Note = Remark[];
`;
  const other = `import { type Remark, validateRemark } from "./api/schemas/remark.js";
export type { Remark };
export const rules = { validateRemark, of: <Remark>(value: Remark) => value };
export const express = (req: { params: { id: string } }) => req.params.id;
`;
  const project = await started("path", { "src/store.ts": store, "src/other.ts": other });
  edit(project, "openapi.yaml", [/Remark/g, "Note"], ...variable("key"));
  await project.run("generate --fix");
  expect(project.read("src/store.ts")).toBe(
    store
      .replace("{ Remark }", "{ Note as Remark }")
      .replace("Remark as Kept", "Note as Kept")
      .replace("remark.js", "note.js"),
  );
  expect(project.read("src/other.ts")).toBe(`import { type Note, validateNote } from "./api/schemas/note.js";
export type { Note as Remark };
export const rules = { validateRemark: validateNote, of: <Remark>(value: Remark) => value };
export const express = (req: { params: { id: string } }) => req.params.id;
`);
  await expectToWork(project);
});

test("two variables that change places are followed once", async () => {
  const spec = (path: string) =>
    SPEC.replace("/comments/{id}", path).replace(
      "[{ name: id,",
      "[{ name: by, in: path, required: true, schema: {} }, { name: id,",
    );
  const project = await started("tag", { "openapi.yaml": spec("/comments/{id}/{by}"), "src/app.test.ts": "" });
  project.write({ "openapi.yaml": spec("/comments/{by}/{id}") });
  for (let run = 0; run < 2; run++) await project.run("generate --fix");
  expect(project.read("src/views/talk.ts").match(/params\.\w+/g)).toEqual(["params.by", "params.by", "params.id"]);
});

test("a rename that is taken back, or followed by hand, is forgotten", async () => {
  const project = await started("path");
  for (const spec of [SPEC.replaceAll("Remark", "Note").replace("/comments/", "/notes/"), SPEC]) {
    project.write({ "openapi.yaml": spec });
    await project.run("generate");
  }
  await expectToWork(project);
  edit(project, "openapi.yaml", [/Remark/g, "Note"]);
  await project.run("generate");
  edit(project, "src/views/comments-by-id.ts", [/Remark/g, "Note"]);
  expect((await project.run("generate")).stderr).toBe("");
  expect(project.has("src/api/.viewsmith-renames")).toBe(false);
});

test("a use that may or may not be meant is left, and pointed out", async () => {
  const guard = 'export const idOf = (request: { pathValues: Record<string, string> }) => request.pathValues["id"];\n';
  const project = await started("path", { "src/guard.ts": guard });
  edit(project, "openapi.yaml", ...variable("key"));
  const { stderr } = await project.run("generate --fix");
  expect(stderr).toMatch(/src\/guard\.ts:1[^]*uses pathValues\.id for paths that now call it key and id/);
  expect(project.read("src/guard.ts")).toBe(guard);
});

describe("nothing is changed or started where", () => {
  const shared = BY_TAG.replace(
    "  override getLikes",
    "  override etag(request: api.GetCommentRequest | GetLikesRequest) {\n    return `${request.params.id}`;\n  }\n\n$&",
  );
  test.each<[string, "path" | "tag", [string | RegExp, string][], Record<string, string>, string]>([
    [
      "a path is split",
      "path",
      [
        ["/comments/", "/notes/"],
        ["    delete:", "  /bin/{id}:\n    parameters: [{ name: id, in: path, required: true, schema: {} }]\n$&"],
      ],
      {},
      "its operations now belong to 2 classes",
    ],
    [
      "an id and its path part ways",
      "path",
      [
        ["/comments/", "/notes/"],
        ["/likes/{id}", "/comments/{key}"],
        [/getLikes([^]*?)name: id/, "other$1name: key"],
      ],
      {},
      "its operations now belong to 2 classes",
    ],
    [
      "code serves a renamed path and another",
      "tag",
      variable("key"),
      { "src/views/talk.ts": shared },
      "src/views/talk.ts:15 uses params.id",
    ],
    [
      "a file that has the old name does not parse",
      "path",
      variable("key"),
      { "src/more.ts": "const = GetCommentRequest" },
      "src/more.ts cannot be read",
    ],
  ])("%s", async (_title, groupBy, changes, files, reason) => {
    const project = await started(groupBy, files);
    const before = ownCodeOf(project);
    edit(project, "openapi.yaml", ...changes);
    expect((await project.run("generate --fix")).stderr).toContain(reason);
    expect(ownCodeOf(project)).toEqual(before);
    expect((await project.run("check")).stdout).not.toContain("is current");
    expect((await project.run("check")).code).toBe(1);
  });
});

test("an operation that moves to another class is named, with the policies that stay behind", async () => {
  const project = await started("path");
  edit(project, "openapi.yaml", [
    "    delete:",
    "  /bin/{id}:\n    parameters: [{ name: id, in: path, required: true, schema: {} }]\n$&",
  ]);
  const { stdout, stderr } = await project.run("generate --fix");
  expect(stderr).toMatch(/moved to another class[^]*Move delete by hand, with its permissions/);
  expect(stdout).toContain("src/views/bin-by-id.ts: started");
});

test("a path that is replaced is no rename: its class is orphaned, and `check` says so", async () => {
  const project = await started("path");
  edit(project, "openapi.yaml", ["/likes/", "/votes/"], ["getLikes", "countBallots"]);
  expect((await project.run("generate")).stdout).toContain("src/views/votes-by-id.ts: started");
  expect(await project.run("check")).toMatchObject({ code: 0, stdout: expect.stringContaining("orphaned") });
  expect(JSON.parse((await project.run("check --json")).stdout).current).toBe(false);
  expect((await project.run("check --strict")).code).toBe(1);
});

test("a path without operationIds is known by what it declares", async () => {
  const spec = SPEC.replace("      operationId: getLikes\n", "");
  const project = await started("path", { "openapi.yaml": spec, "src/app.test.ts": "" });
  project.write({ "openapi.yaml": spec.replace("/likes/", "/votes/") });
  expect((await project.run("generate --fix")).stderr).toBe("");
  expect(project.read("src/views/likes-by-id.ts")).toMatch(/extends VotesByIdViewBase[^]*: GetVotesByIdRequest/);
});

test("callers of the generated client follow", async () => {
  const page = `import { type Client, getComment, type GetCommentReply, getLikes } from "./client/index.js";
import type { Remark } from "./client/schemas/index.js";
export const show = (client: Client, { id }: Remark): Promise<GetCommentReply> => getComment(client, { params: { id } });
export const count = (client: Client) => getLikes(client, { params: { id: 1 } });
`;
  const project = await started("path", { "src/page.ts": page });
  edit(project, "openapi.yaml", ...variable("key"), ["getComment", "showComment"], [/Remark/g, "Note"]);
  await project.run("generate --fix --client src/client");
  const renamed = page.replaceAll("getComment", "showComment").replaceAll("GetComment", "ShowComment");
  expect(project.read("src/page.ts")).toBe(
    renamed.replaceAll("Remark", "Note").replace("params: { id }", "params: { key: id }"),
  );
});

describe("a permission in a file of its own", () => {
  const linesOf = (file: string, stderr: string): number[] =>
    Array.from(stderr.matchAll(new RegExp(`src/${file}\\.ts:(\\d+)`, "g")), ([, line]) => Number(line));

  test.each<[string, "path" | "tag", [string | RegExp, string][], string[]]>([
    ["a variable's name in a string", "path", variable("key"), ['by("id", (r, name) => r.pathValues[name])']],
    ["all variables at once", "path", variable("key"), ["check(r.pathValues)"]],
    ["a tag", "tag", [[/\[talk\]/g, "[chat]"]], ['r.operation.tags.includes("talk")']],
    [
      "a URL",
      "path",
      [["/comments/", "/notes/"]],
      ['r.path.startsWith("/comments/")', 'r.path === "/comments/1"', "r.path === `/comments/${id}`"],
    ],
    [
      "an id in tables, however many",
      "tag",
      [["dropComment", "removeComment"]],
      ['({ dropComment: "staff" })', ...Array.from({ length: 6 }, () => 'new Set(["dropComment"])')],
    ],
    [
      "ids that change places",
      "tag",
      [
        ["dropComment", "getComment"],
        ["getComment", "dropComment"],
      ],
      ['r.operation.id === "dropComment"'],
    ],
  ])("is pointed out where it has %s", async (_title, groupBy, changes, lines) => {
    const guard = [...lines, 'other("/likes/1", "/", "talks", "ids")'].join(";\n");
    const project = await started(groupBy, { "src/guard.ts": guard });
    edit(project, "openapi.yaml", ...changes);
    const { stderr } = await project.run("generate --fix");
    expect(linesOf("guard", stderr)).toEqual(lines.map((_, index) => index + 1));
    expect(project.read("src/guard.ts")).toBe(guard);
  });

  test("is pointed out though no other code has the old name", async () => {
    const project = await started("path", {
      "src/guard.ts": 'new Set(["getLikes"]);',
      "src/app.test.ts": "",
      "src/views/likes-by-id.ts": `import { LikesByIdViewBase } from "../api/views/likes-by-id.js";
export class Likes extends LikesByIdViewBase { get() { return { status: 204 as const }; } }`,
    });
    edit(project, "openapi.yaml", ["getLikes", "countLikes"]);
    expect(linesOf("guard", (await project.run("generate")).stderr)).toEqual([1]);
  });

  test("follows a handler, and two variables that change places", async () => {
    const spec = (path: string) =>
      SPEC.replace("/comments/{id}", path)
        .replace("/likes/{id}", "/likes/{key}")
        .replace(/(getLikes[^]*?)name: id/, "$1name: key")
        .replace("[{ name: id,", "[{ name: by, in: path, required: true, schema: {} }, { name: id,");
    const project = await started("tag", {
      "openapi.yaml": spec("/comments/{id}/{by}"),
      "src/app.test.ts": "",
      "src/guard.ts": 'r.pathValues.id !== r.pathValues.by && r.operation.handler === "dropComment";',
    });
    project.write({ "openapi.yaml": spec("/comments/{by}/{id}").replace("dropComment", "remove") });
    for (let run = 0; run < 2; run++) expect((await project.run("generate --fix")).stderr).toBe("");
    expect(project.read("src/guard.ts")).toBe(
      'r.pathValues.by !== r.pathValues.id && r.operation.handler === "remove";',
    );
  });
});

test.each(["path", "tag"] as const)(
  "an id that passes to a new operation takes no code along, by %s",
  async (groupBy) => {
    const project = await started(groupBy);
    edit(
      project,
      "openapi.yaml",
      [/.*dropComment.*\n/, "$&$&"],
      ["dropComment", "remove"],
      [/(remove.*\n +)delete/, "$1post"],
    );
    const file = `src/views/${groupBy === "tag" ? "talk" : "comments-by-id"}.ts`;
    expect((await project.run("generate --fix")).stdout).toMatch(/added .* for POST/);
    expect(project.read(file)).toMatch(/(?:delete|remove)\b.*: RemoveRequest/);
    // The id is also compared in a permission, where it now means the new operation.
    if (groupBy === "tag") edit(project, file, ['=== "dropComment"', '=== "remove"']);
    await expectToWork(project);
  },
);

describe.each(["path", "tag"] as const)("a new version of a path takes the old operationId, by %s", (groupBy) => {
  async function versioned(): Promise<Project> {
    const project = await started(groupBy);
    const old = / {2}\/comments[^]*?(?= {4}delete:)/.exec(SPEC)![0];
    edit(project, "openapi.yaml", ["getComment", "getOldComment"], ["components:", `${old.replace("/", "/v2/")}$&`]);
    return project;
  }

  test.each([["generate --fix"], ["generate", "check", "generate --fix"]])("%s", async (...lines) => {
    const project = await versioned();
    let said = "";
    for (const line of lines) {
      const { code, stderr } = await project.run(line);
      expect(code).toBe(line === "check" ? 1 : 0);
      said = stderr;
    }
    expect(said).toMatch(
      /src\/app.test.ts:\d+: (warning: )?This line names getComment, which is now another operation/,
    );
    if (groupBy === "path") expect(said).not.toMatch(/v2-comments.*This line names/);
    edit(project, "src/app.test.ts", ['"getComment"', '"getOldComment"']);
    await expectToWork(project);
    const { app } = requireFrom(sourcesOf(project))("../app.test");
    expect((await app.fetch(new Request("http://a/v2/comments/1"))).status).toBe(501);
    expect([...ownCodeOf(project).values()].join("")).toMatch(/\}: (?:api\.)?GetOldCommentRequest\)/);
  });
});
