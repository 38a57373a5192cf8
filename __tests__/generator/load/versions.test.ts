import { send } from "../../runtime/project.js";
import { document, integer, object, operation, ref, string } from "../../support/documents.js";
import { appFrom } from "../../support/generated.js";

describe("Swagger 2.0", () => {
  const list = (name, collectionFormat) => ({ name, in: "query", type: "array", items: integer, collectionFormat });
  const swagger = {
    swagger: "2.0",
    info: { title: "Old", version: 1 },
    basePath: "/v1",
    securityDefinitions: { login: { type: "basic" } },
    paths: {
      "/lists": {
        get: operation("lists", { parameters: ["csv", "ssv", "tsv", "pipes", "multi"].map((f) => list(f, f)) }),
      },
      "/files": {
        post: operation("upload", {
          consumes: ["multipart/form-data"],
          security: [{ login: [] }],
          parameters: [
            { name: "file", in: "formData", type: "file", required: true },
            { name: "pages", in: "formData", type: "integer", minimum: 0, exclusiveMinimum: true },
          ],
        }),
      },
    },
  };

  test("each collectionFormat keeps its meaning, under the base path", async () => {
    const { body } = await send(
      await appFrom(swagger),
      "GET /v1/lists?csv=1,2&ssv=1%202&tsv=1%092&pipes=1|2&multi=1&multi=2",
    );
    expect(body.query).toEqual({ csv: [1, 2], ssv: [1, 2], tsv: [1, 2], pipes: [1, 2], multi: [1, 2] });
  });

  test("formData becomes a body, and Basic is demanded", async () => {
    const app = await appFrom(swagger);
    const upload = (pages, headers = { authorization: `Basic ${btoa("a:b")}` }) => {
      const body = new FormData();
      body.set("file", new File(["abc"], "a.txt", { type: "text/plain" }));
      body.set("pages", pages);
      return send(app, "POST /v1/files", { body, headers });
    };
    expect((await upload("2")).body.body).toEqual({ file: { name: "a.txt", type: "text/plain", size: 3 }, pages: 2 });
    expect([(await upload("0")).status, (await upload("2", {})).status]).toEqual([400, 401]);
  });
});

test("OpenAPI 3.2's $self, mediaTypes, defaultMapping and cookie style are read", async () => {
  const self = "https://example.com/apis/pets";
  const post = operation("add", {
    parameters: [{ name: "note", in: "cookie", style: "cookie", schema: string }],
    requestBody: { content: { "application/json": { $ref: `${self}#/components/mediaTypes/Pet` } } },
  });
  const discriminator = { propertyName: "kind", defaultMapping: "Other" };
  const components = {
    mediaTypes: { Pet: { schema: { oneOf: [ref("Cat"), ref("Other")], discriminator } } },
    schemas: { Cat: object({ lives: integer }, { required: ["lives"] }), Other: object({ name: string }) },
  };
  const app = await appFrom(document({ "/pets": { post } }, { openapi: "3.2.0", $self: self, components }));
  const add = (json) => send(app, "POST /pets", { json, headers: { cookie: "note=50%25" } });
  expect((await add({ kind: "eel" })).body.cookies).toEqual({ note: "50%25" });
  expect((await add({ kind: "Cat" })).body.errors).toMatchObject([{ pointer: "/lives" }]);
  expect((await add({ name: 1 })).body.errors).toMatchObject([{ pointer: "/name" }]);
});
