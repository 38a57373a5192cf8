/** What browsers, Swagger UI and common HTTP libraries really send. */
import {
  accepts,
  acceptsJson,
  array,
  binary,
  boolean,
  cookie,
  document,
  form,
  integer,
  multipart,
  number,
  object,
  operation,
  query,
  string,
  type Suite,
  typed,
  path,
  rawJson,
} from "./build.js";

const FORM = "application/x-www-form-urlencoded";
const BYTES = "application/octet-stream";
const formatted = (format) => ({ type: "string", format });
const state = { type: "string", enum: ["new", "paid"] };
const signUp = object({
  name: string,
  age: integer,
  mail: formatted("email"),
  plan: state,
  news: boolean,
  ids: array(integer),
  photo: binary,
});
const photo = object({ photo: binary }, { required: ["photo"] });
const part = (head, content, encoding: BufferEncoding = "utf8") =>
  typed(
    "multipart/form-data; boundary=edge",
    Buffer.from(`--edge\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n--edge--\r\n`, encoding),
  );
const named = (name) => ({ body: { photo: { name, type: BYTES, size: 1 } } });
const answers = (id, type, schema) =>
  operation(id, [], { responses: { 200: { description: "OK", content: { [type]: { schema } } } } });
const UUID = "0b7e3c52-6a41-4f0d-9c1e-2d5f8a7b9e10";
const joined = (name, items) => query(name, array(items), { explode: false });
const home = object({ zip: integer, town: { type: "string", minLength: 1 } });
const details = object({
  name: string,
  a: integer,
  b: number,
  c: boolean,
  d: state,
  e: formatted("date"),
  either: { anyOf: [boolean, string] },
  ids: array(integer),
  plans: array(state),
  words: array(string),
  home,
  work: home,
  homes: array(home),
  photo: binary,
  photos: array(binary),
});
const pet = (kind, more) => object({ kind: { const: kind }, ...more }, { required: ["kind"] });
const star = object({
  mass: { type: "number", maximum: 1e20 },
  masses: array(number),
  count: integer,
  id: { type: "integer", format: "int64" },
});

export const clients: Suite[] = [
  {
    name: "queries and cookies",
    document: document("3.0.4", {
      "/orders": {
        get: operation("list", [
          query("page", integer, { allowEmptyValue: true }),
          query("size", integer),
          query("states", array(state), { explode: false }),
          query("city", string),
          query("mass", number),
          cookie("theme", string),
        ]),
      },
      "/books": { get: operation("books", [query("pageable", object({ page: integer }), { required: true })]) },
    }),
    cases: [
      ["allowEmptyValue", "GET /orders?page=", {}, { query: {} }],
      ["empty without it", "GET /orders?size=", {}, { status: 400 }],
      [
        "URLSearchParams encodes the commas",
        "GET /orders?states=new%2Cpaid",
        {},
        { query: { states: ["new", "paid"] } },
      ],
      [
        "brackets on a scalar are refused, not dropped",
        "GET /orders?city%5B%5D=Oslo&city%5B%5D=Rome",
        {},
        { status: 400, errors: ["query /city"] },
      ],
      ["a large number as JavaScript prints it", "GET /orders?mass=15000000000000000", {}, { query: { mass: 1.5e16 } }],
      [
        "a cookie set for two paths",
        "GET /orders",
        { headers: { cookie: "theme=dark; theme=light" } },
        { cookies: { theme: "dark" } },
      ],
      [
        "a cookie in UTF-8",
        "GET /orders",
        { headers: { cookie: Buffer.from("theme=grün").toString("latin1") } },
        { cookies: { theme: "grün" } },
      ],
      ["a required object with nothing in it", "GET /books", {}, { query: { pageable: {} } }],
    ],
  },
  {
    name: "forms",
    document: document("3.0.4", {
      "/people": { post: accepts("add", { [FORM]: { schema: signUp }, "multipart/form-data": { schema: signUp } }) },
      "/avatar": {
        post: accepts("avatar", {
          "multipart/form-data": { schema: photo, encoding: { photo: { contentType: "image/png" } } },
        }),
      },
      "/scan": { post: accepts("scan", { "multipart/form-data": { schema: photo } }) },
    }),
    cases: [
      [
        "Swagger UI's unchosen file is no file",
        "POST /people",
        multipart(["name", "Ida"], ["photo", ""]),
        { body: { name: "Ida" } },
      ],
      [
        "nor does it satisfy required",
        "POST /scan",
        multipart(["photo", ""]),
        { status: 400, errors: ["body /photo"] },
      ],
      ["Swagger UI's list of integers", "POST /people", multipart(["ids", "4,5"]), { body: { ids: [4, 5] } }],
      ["optional inputs left blank", "POST /people", form("name=&age=&mail=&plan="), { body: { name: "" } }],
      ["a ticked checkbox", "POST /people", form("news=on"), { body: { news: true } }],
      ["a form whose only checkbox is unticked", "POST /people", form(""), { body: {} }],
      [
        "a file with no stated type",
        "POST /avatar",
        multipart(["photo", "x", { filename: "me.png" }]),
        { operationId: "avatar" },
      ],
      [
        "a file of another type",
        "POST /avatar",
        multipart(["photo", "x", { filename: "me.gif", type: "image/gif" }]),
        { status: 400 },
      ],
      ["folders in a file name", "POST /people", part('name="photo"; filename="../../a.png"', "x"), named("a.png")],
      [
        "quotes escaped by backslashes",
        "POST /people",
        part('name="photo"; filename="my \\"best\\".png"', "x"),
        named('my "best".png'),
      ],
      [
        "a Latin-1 file name",
        "POST /people",
        part('name="photo"; filename="Søren.png"', "x", "latin1"),
        { ...named("Søren.png") },
      ],
      [
        "a part in Base64",
        "POST /people",
        part('name="photo"; filename="a.png"\r\nContent-Transfer-Encoding: base64', "eA=="),
        { ...named("a.png") },
      ],
      ["windows-1252", "POST /people", typed(`${FORM}; charset=windows-1252`, "name=%809"), { body: { name: "€9" } }],
    ],
  },
  {
    name: "other bodies, Accept and credentials",
    document: document(
      "3.0.4",
      {
        "/blob": { put: accepts("store", { [BYTES]: { schema: binary } }), get: answers("load", BYTES, binary) },
        "/links": { get: answers("links", "application/hal+json", {}) },
        "/stars": { post: acceptsJson("star", object({ mass: number, id: integer })) },
        "/me": { get: operation("me", [], { security: [{ basic: [] }] }) },
      },
      { components: { securitySchemes: { basic: { type: "http", scheme: "basic" } } } },
    ),
    cases: [
      ["an empty file", "PUT /blob", typed(BYTES, ""), { body: { type: BYTES, size: 0 } }],
      [
        "a download asked for by its real type",
        "GET /blob",
        { headers: { accept: "application/pdf" } },
        { operationId: "load" },
      ],
      [
        "a JSON client and a +json reply",
        "GET /links",
        { headers: { accept: "application/json" } },
        { operationId: "links" },
      ],
      ["a double as JSON.stringify prints it", "POST /stars", { json: { mass: 1.5e16 } }, { body: { mass: 1.5e16 } }],
      ["the same digits as an integer", "POST /stars", { json: { id: 1.5e16 } }, { status: 400 }],
      [
        "Basic credentials in Latin-1",
        "GET /me",
        { headers: { authorization: `Basic ${btoa("ida:blåbær")}` } },
        { operationId: "me" },
      ],
    ],
  },
  {
    name: "commas in lists",
    document: document("3.1.0", {
      "/lists": {
        get: operation("lists", [
          joined("ids", formatted("uuid")),
          joined("days", formatted("date")),
          joined("codes", { type: "string", pattern: "^[A-Z]{2}$" }),
          joined("words", string),
          joined("short", { type: "string", maxLength: 3 }),
          joined("names", { enum: ["a,b", "a", "b", "c"] }),
          joined("mixed", { anyOf: [integer, state] }),
          query("two", array(string, { minItems: 2 }), { explode: false }),
          query("pair", array(state, { minItems: 2 }), { explode: false }),
          cookie("states", array(state), { explode: false }),
          query("numbers", array(number)),
          query("plans", array(state)),
          query("texts", array(string)),
          query("kinds", array({ anyOf: [integer, state] })),
          query("f", object({ ids: array(integer), plans: array(state), texts: array(string) }), {
            style: "deepObject",
          }),
        ]),
      },
      "/states/{states}": { get: operation("states", [path("states", array(state))]) },
    }),
    cases: [
      ["UUIDs", `GET /lists?ids=${UUID}%2C${UUID}`, {}, { query: { ids: [UUID, UUID] } }],
      [
        "dates, in both ways",
        "GET /lists?days=2024-01-01%2c2024-01-02,2024-01-03",
        {},
        { query: { days: ["2024-01-01", "2024-01-02", "2024-01-03"] } },
      ],
      ["a pattern without commas", "GET /lists?codes=NO%2CSE", {}, { query: { codes: ["NO", "SE"] } }],
      [
        "the fault names the bad piece",
        "GET /lists?codes=NO%2Csweden",
        {},
        { status: 400, errors: ["query /codes/1"] },
      ],
      ["free text keeps its comma", "GET /lists?words=a%2Cb", {}, { query: { words: ["a,b"] } }],
      [
        "text that is too long is not cut to fit",
        "GET /lists?short=ab%2Ccd",
        {},
        { status: 400, errors: ["query /short/0"] },
      ],
      ["nor is text cut to fill a list", "GET /lists?two=a%2Cb", {}, { status: 400, errors: ["query /two"] }],
      ["an enum fills it", "GET /lists?pair=new%2Cpaid", {}, { query: { pair: ["new", "paid"] } }],
      ["an enum's value with a comma", "GET /lists?names=a%2Cb", {}, { query: { names: ["a,b"] } }],
      ["two readings are not guessed at", "GET /lists?names=c%2Ca%2Cb", {}, { status: 400 }],
      ["items of several types", "GET /lists?mixed=1%2Cnew", {}, { query: { mixed: [1, "new"] } }],
      ["where the style repeats the name", "GET /lists?numbers=1%2C.5,3", {}, { query: { numbers: [1, 0.5, 3] } }],
      [
        "the same for enums and unions, but not for free text",
        "GET /lists?plans=new%2Cpaid&kinds=1%2Cnew&texts=a%2Cb",
        {},
        { query: { plans: ["new", "paid"], kinds: [1, "new"], texts: ["a,b"] } },
      ],
      [
        "inside an object",
        "GET /lists?f[ids]=1%2C2&f[plans]=new,paid&f[texts]=a,b",
        {},
        { query: { f: { ids: [1, 2], plans: ["new", "paid"], texts: ["a,b"] } } },
      ],
      [
        "Swagger UI's lists inside an object",
        "GET /lists?f%5Bids%5D=%5B1%2C2%5D&f%5Bplans%5D=%5B%22new%22%5D",
        {},
        { query: { f: { ids: [1, 2], plans: ["new"] } } },
      ],
      ["which are validated", "GET /lists?f[ids]=[1,true]", {}, { status: 400, errors: ["query /f/ids/1"] }],
      ["but not with a gap", "GET /lists?numbers=1,,3", {}, { status: 400, errors: ["query /numbers/1"] }],
      ["a point is no number", "GET /lists?numbers=.", {}, { status: 400, errors: ["query /numbers/0"] }],
      ["in a path", "GET /states/new%2Cpaid", {}, { params: { states: ["new", "paid"] } }],
      [
        "in a cookie",
        "GET /lists",
        { headers: { cookie: "states=new%2Cpaid; states=new" } },
        { cookies: { states: ["new", "paid"] } },
      ],
    ],
  },
  {
    name: "empty values and brackets",
    document: document("3.0.4", {
      "/empty": {
        get: operation("empty", [
          query("text", string, { allowEmptyValue: true }),
          query("state", { ...state, default: "new" }, { allowEmptyValue: true }),
          query("ids", array(integer), { allowEmptyValue: true }),
          query("either", { oneOf: [integer, boolean] }, { allowEmptyValue: true }),
          query("range", object({ from: integer, to: integer }), { allowEmptyValue: true }),
        ]),
      },
      "/needed": { get: operation("needed", [query("page", integer, { allowEmptyValue: true, required: true })]) },
      "/brackets": {
        get: operation("brackets", [
          query("price", integer),
          query("ticked", boolean),
          query("price[max]", integer),
          query("ids", array(integer)),
          query("either", { oneOf: [integer, boolean] }),
          query("json", undefined, { content: { "application/json": { schema: {} } } }),
          query("rest", { type: "object" }),
        ]),
      },
      "/deep": {
        get: operation("deep", [query("filter", object({ a: integer }), { style: "deepObject", required: true })]),
      },
      "/strict": {
        get: operation("strict", [query("at", object({ a: integer }, { required: ["a"] }), { required: true })]),
      },
    }),
    cases: [
      [
        "empty text is a value",
        "GET /empty?text=&state=&ids=&either&from=&to=2",
        {},
        { query: { text: "", state: "new", range: { to: 2 } } },
      ],
      ["an absent value is still required", "GET /needed?page=", {}, { status: 400, errors: ["query /page"] }],
      ["a checkbox of a form whose method is GET", "GET /brackets?ticked=on", {}, { query: { ticked: true } }],
      ["an operator on a scalar", "GET /brackets?price[gt]=1", {}, { status: 400, errors: ["query /price"] }],
      ["unless that name is declared", "GET /brackets?price[max]=1", {}, { query: { "price[max]": 1 } }],
      ["keys on a list", "GET /brackets?ids[a]=1", {}, { status: 400, errors: ["query /ids"] }],
      ["keys on a union of scalars", "GET /brackets?either[]=1", {}, { status: 400, errors: ["query /either"] }],
      ["keys on JSON", "GET /brackets?json[a]=1", {}, { status: 400, errors: ["query /json"] }],
      ["a required deepObject", "GET /deep", {}, { query: { filter: {} } }],
      ["the empty object is validated", "GET /strict", {}, { status: 400, errors: ["query /at/a"] }],
    ],
  },
  {
    name: "more forms",
    appOptions: { limits: { errors: 3 } },
    document: document("3.1.0", {
      "/people": { post: accepts("add", { [FORM]: { schema: details }, "multipart/form-data": { schema: details } }) },
      "/named": { post: accepts("named", { [FORM]: { schema: object({ age: integer }, { required: ["age"] }) } }) },
      "/pets": {
        post: accepts("pets", {
          [FORM]: {
            schema: {
              oneOf: [pet("cat", { lives: integer }), pet("dog", { born: formatted("date"), barks: boolean })],
            },
          },
        }),
      },
      "/note": { post: accepts("note", { "text/plain": { schema: string }, "application/json": { schema: {} } }) },
      "/maybe": { post: accepts("maybe", { "text/plain": { schema: string } }, false) },
    }),
    cases: [
      [
        "more blanks than faults are listed",
        "POST /people",
        form("a=&b=&c=&d=&e=&name=Ida"),
        { body: { name: "Ida" } },
      ],
      [
        "blanks in lists and objects",
        "POST /people",
        form("ids=&ids=2&plans=&home[zip]=&work[zip]=&work[town]=Oslo"),
        { body: { ids: [2], work: { town: "Oslo" } } },
      ],
      [
        "blank parts",
        "POST /people",
        multipart(["a", ""], ["plans", ""], ["home", ""], ["photos", ""], ["name", ""]),
        { body: { name: "" } },
      ],
      ["a blank hides no other fault", "POST /people", form("a=&b=x"), { status: 400, errors: ["body /b"] }],
      ["a required field left blank", "POST /named", form("age="), { status: 400, errors: ["body /age"] }],
      [
        "blanks and checkboxes in a branch",
        "POST /pets",
        form("kind=dog&born=&barks=on"),
        { body: { kind: "dog", barks: true } },
      ],
      [
        "on stays text where text is valid",
        "POST /people",
        form("name=on&either=on"),
        { body: { name: "on", either: "on" } },
      ],
      [
        "commas in one field",
        "POST /people",
        form("ids=4%2C5&plans=new,paid&words=a,b"),
        { body: { ids: [4, 5], plans: ["new", "paid"], words: ["a,b"] } },
      ],
      ["a gap between commas", "POST /people", form("ids=4,,5"), { status: 400 }],
      [
        "Swagger UI's list of objects",
        "POST /people",
        multipart(["homes", '{"zip":1},{"zip":2}']),
        { body: { homes: [{ zip: 1 }, { zip: 2 }] } },
      ],
      ["an empty FormData", "POST /people", multipart(), { body: {} }],
      ["a Windows path", "POST /people", part('name="photo"; filename="C:\\Users\\ida\\a.png"', "x"), named("a.png")],
      ["a name that is only a way up", "POST /people", part('name="photo"; filename=".."', "x"), named("photo")],
      [
        ".NET's unquoted names",
        "POST /people",
        part("name=photo; filename=a.png; filename*=utf-8''..%2F%C3%A5.png", "x"),
        named("å.png"),
      ],
      [
        "text in Base64",
        "POST /people",
        part('name="name"\r\nContent-Transfer-Encoding: BASE64', "SW\r\nRh"),
        { body: { name: "Ida" } },
      ],
      [
        "broken Base64",
        "POST /people",
        part('name="name"\r\nContent-Transfer-Encoding: base64', "eA==eA=="),
        { status: 400 },
      ],
      [
        "quoted-printable",
        "POST /people",
        part('name="name"\r\nContent-Transfer-Encoding: quoted-printable', "=C3=A5"),
        { status: 400 },
      ],
      ["empty text", "POST /note", typed("text/plain", ""), { body: "" }],
      ["empty JSON", "POST /note", rawJson(""), { status: 400, errors: ["body "] }],
      ["no content and no type", "POST /note", {}, { status: 400, errors: ["body "] }],
      ["an optional body stays absent", "POST /maybe", typed("text/plain", ""), { body: undefined }],
    ],
  },
  ...([undefined, "bigint"] as const).map((int64): Suite => ({
    name: `many digits, with int64 as ${int64 ?? "number"}`,
    options: { int64 },
    document: document("3.1.0", {
      "/stars": {
        post: acceptsJson("star", star),
        put: accepts("starForm", { [FORM]: { schema: object({ star }) } }),
        get: operation("stars", [
          query("mass", { type: ["number", "null"] }),
          query("id", integer),
          query("masses", array(number)),
        ]),
      },
      "/mass": { post: acceptsJson("mass", number) },
    }),
    cases: [
      ["the nearest double", "POST /stars", rawJson('{"mass":15000000000000001}'), { body: { mass: 1.5e16 } }],
      [
        "more of them than faults are listed",
        "POST /stars",
        { json: { masses: Array(200).fill(1.5e16) } },
        { body: { masses: Array(200).fill(1.5e16) } },
      ],
      ["which is then validated", "POST /stars", { json: { mass: 9e20 } }, { status: 400, errors: ["body /mass"] }],
      [
        "an integer beside it",
        "POST /stars",
        { json: { mass: 1.5e16, count: 1.5e16 } },
        { status: 400, errors: ["body /count"] },
      ],
      [
        "an untyped value beside it",
        "POST /stars",
        rawJson('{"mass":15000000000000001,"other":15000000000000001}'),
        int64 ? { body: { mass: 1.5e16, other: "15000000000000001" } } : { status: 400, errors: ["body /other"] },
      ],
      ["the whole body", "POST /mass", { json: 1.5e16 }, { body: 1.5e16 }],
      ["JSON in a field", "PUT /stars", form('star={"mass":15000000000000001}'), { body: { star: { mass: 1.5e16 } } }],
      [
        "in a query",
        "GET /stars?mass=15000000000000001&masses=15000000000000001",
        {},
        { query: { mass: 1.5e16, masses: [1.5e16] } },
      ],
      ["an integer in a query", "GET /stars?id=15000000000000001", {}, { status: 400, errors: ["query /id"] }],
    ],
  })),
];
