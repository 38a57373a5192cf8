import {
  array,
  boolean,
  cookie,
  document,
  header,
  integer,
  number,
  object,
  operation,
  path,
  query,
  ref,
  string,
  type Suite,
} from "./build.js";

const get = (id: string, ...parameters: object[]): object => ({ get: operation(id, parameters) });
const refused = (...errors: string[]): { status: number; errors: string[] } => ({ status: 400, errors });
const json = (schema: object): object => ({ content: { "application/json": { schema } } });
const whole = (type: string, schema: object, encoding?: object): object => ({
  name: "all",
  in: "querystring",
  content: { [type]: { schema, encoding } },
});
const deep = { style: "deepObject", explode: true };
const int64 = { ...integer, format: "int64" };
const point = object({ x: integer, y: integer });

export const styles: Suite[] = [
  {
    name: "edges of the styles",
    document: document(
      "3.2.0",
      {
        "/plain": get(
          "plain",
          query("n", integer),
          query("x", number),
          query("q", string),
          query("id", array(integer)),
          query("csv", array(integer, { items: { ...integer, minimum: 1 } }), { explode: false }),
        ),
        "/brackets": get(
          "brackets",
          query("ids[]", array(integer)),
          query("page[size]", integer),
          query("page[tags]", array(string)),
          query("__proto__", string),
        ),
        "/deep": get(
          "deep",
          query("f", object({ ids: array(integer), rows: array(point), n: integer }), deep),
          query("free", { type: "object" }, deep),
        ),
        "/free": get("free", query("rest", { type: "object", additionalProperties: integer }), query("q", string)),
        "/union": get(
          "union",
          query("v", { anyOf: [{ ...integer, minimum: 10 }, boolean, string] }),
          query("maybe", { type: ["integer", "null"] }),
          query("created", { anyOf: [object({ gt: integer }), integer] }, deep),
        ),
        "/tree": get("tree", query("t", ref("Tree"), deep)),
        "/defaults": get(
          "defaults",
          query("tags", array(string, { default: ["a"] })),
          query("f", object({ n: { ...integer, default: 2 } }), deep),
        ),
        "/tuple": get("tuple", query("t", { type: "array", prefixItems: [string, integer] }, { explode: false })),
        "/content": get(
          "content",
          query("list", undefined, json(array(integer))),
          header("X-Point", undefined, json(point)),
          cookie("at", undefined, json(point)),
        ),
        "/label/{v}": get("label", path("v", number, { style: "label" })),
        "/matrix/{v}": get("matrix", path("v", string, { style: "matrix" })),
        "/headers": get("headers", header("X-Tags", array(string)), header("X-Raw", string), header("X-N", integer)),
        "/cookies": get(
          "cookies",
          cookie("form", string),
          cookie("raw", string, { style: "cookie" }),
          cookie("ids", array(integer)),
        ),
        "/whole/form": get(
          "wholeForm",
          whole("application/x-www-form-urlencoded", object({ size: integer, ids: array(integer) }), {
            ids: { explode: false },
          }),
        ),
        "/whole/json": get("wholeJson", whole("application/json", object({ q: string }))),
      },
      {
        components: {
          schemas: {
            Tree: {
              anyOf: [
                object({ next: ref("Tree"), a: integer }, { required: ["a"] }),
                object({ next: ref("Tree"), b: integer }),
              ],
            },
          },
        },
      },
    ),
    cases: [
      ["a blank number", "GET /plain?n=%20&x=+1", {}, refused("query /n", "query /x")],
      ["a name with no value", "GET /plain?q&&n=1", {}, { query: { q: "", n: 1 } }],
      ["an exponent", "GET /plain?x=1e3", {}, { query: { x: 1000 } }],
      ["a number that overflows", "GET /plain?x=1e999", {}, refused("query /x")],
      ["a number with many digits", "GET /plain?x=9007199254740993", {}, { query: { x: 2 ** 53 } }],
      ["broken escapes in a value", "GET /plain?q=%E9", {}, refused("query /q")],
      ["broken escapes in a stranger", "GET /plain?%zz=%zz&n=1", {}, { query: { n: 1 } }],
      ["an escaped name", "GET /plain?%6E=1", {}, { query: { n: 1 } }],
      ["indexes order a list", "GET /plain?id[7]=3&id[0]=1&id[2]=2", {}, { query: { id: [1, 2, 3] } }],
      ["an index past the limit", "GET /plain?id[1000]=1", {}, refused("query /id")],
      ["an empty list", "GET /plain?csv=", {}, { query: { csv: [] } }],
      ["faults of type and of range together", "GET /plain?csv=0,x,1", {}, refused("query /csv/0", "query /csv/1")],
      ["too many fields", `GET /plain?${"a&".repeat(1001)}`, {}, refused("query ")],
      ["as many fields as the limit", `GET /plain?${"a&".repeat(1000)}`, {}, { query: {} }],
      [
        "declared names with brackets",
        "GET /brackets?ids[]=1&page[size]=2&page[tags][]=a",
        {},
        { query: { "ids[]": [1], "page[size]": 2, "page[tags]": ["a"] } },
      ],
      ["a parameter called __proto__", "GET /brackets?__proto__=a", {}, { query: { ["__proto__"]: "a" } }],
      [
        "deep lists by index",
        "GET /deep?f[rows][1][x]=3&f[rows][0][x]=1&f[rows][0][y]=2",
        {},
        { query: { f: { rows: [{ x: 1, y: 2 }, { x: 3 }] } } },
      ],
      [
        "deep lists by appending",
        "GET /deep?f[rows][][x]=1&f[rows][][y]=2&f[rows][][x]=3",
        {},
        { query: { f: { rows: [{ x: 1, y: 2 }, { x: 3 }] } } },
      ],
      ["a deep index past the limit", "GET /deep?f[ids][99999999999]=1", {}, refused("query /f/ids")],
      ["a deep scalar given twice", "GET /deep?f[n]=1&f[n]=2", {}, refused("query /f/n")],
      ["both a value and members", "GET /deep?f=1&f[n]=2", {}, refused("query /f")],
      ["keys where a list belongs", "GET /deep?f[ids][a]=1", {}, refused("query /f/ids")],
      [
        "free-form members stay text",
        "GET /deep?free[a]=1&free[b][]=2&free[c][0]=3&free[d][2024]=4",
        {},
        { query: { free: { a: "1", b: ["2"], c: ["3"], d: { 2024: "4" } } } },
      ],
      [
        "__proto__ is a member like any other",
        "GET /deep?free[__proto__][x]=1",
        {},
        { query: { free: { ["__proto__"]: { x: "1" } } } },
      ],
      ["nested past the limit", `GET /deep?free${"[a]".repeat(129)}=1`, {}, refused("query ")],
      [
        "a free-form object takes what is left",
        "GET /free?a=1&q=x&b=2",
        {},
        { query: { rest: { a: 1, b: 2 }, q: "x" } },
      ],
      ["and checks it", "GET /free?a=x", {}, refused("query /rest/a")],
      ["the first reading that validates", "GET /union?v=5", {}, { query: { v: "5" } }],
      ["an earlier one wins", "GET /union?v=50&maybe=null", {}, { query: { v: 50, maybe: null } }],
      ["empty is not null", "GET /union?maybe=", {}, refused("query /maybe")],
      ["a number or a range", "GET /union?created=5", {}, { query: { created: 5 } }],
      ["a range or a number", "GET /union?created[gt]=5", {}, { query: { created: { gt: 5 } } }],
      ["a fault inside a union", "GET /union?created[gt]=x", {}, refused("query /created/gt")],
      ["unions inside unions end quickly", `GET /tree?t${"[next]".repeat(60)}[b]=1`, {}, { operationId: "tree" }],
      ["defaults, also of members", "GET /defaults?f[m]=1", {}, { query: { tags: ["a"], f: { m: "1", n: 2 } } }],
      ["a tuple", "GET /tuple?t=1,2", {}, { query: { t: ["1", 2] } }],
      [
        "JSON in each place",
        "GET /content?list=[1]",
        { headers: { "x-point": '{"x":1}', cookie: "at=%7B%22y%22:2%7D" } },
        { query: { list: [1] }, headers: { "x-point": { x: 1 } }, cookies: { at: { y: 2 } } },
      ],
      ["JSON is never made a list", "GET /content?list=1", {}, refused("query /list")],
      ["broken JSON", "GET /content?list=[", {}, refused("query /list")],
      ["a dot inside a label's value", "GET /label/.1.5", {}, { params: { v: 1.5 } }],
      ["a label without its dot", "GET /label/15", {}, refused("path /v")],
      ["an empty matrix value", "GET /matrix/;v", {}, { params: { v: "" } }],
      ["another matrix name", "GET /matrix/;w=1", {}, refused("path /v")],
      [
        "headers have no escapes",
        "GET /headers",
        { headers: { "x-tags": "a%2Cb , c", "x-raw": "100%, sure" } },
        { headers: { "x-tags": ["a%2Cb", "c"], "x-raw": "100%, sure" } },
      ],
      ["a scalar header on two lines", "GET /headers", { headers: { "x-n": ["1", "2"] } }, refused("header /x-n")],
      [
        "only form cookies have escapes",
        "GET /cookies",
        { headers: { cookie: 'form="a%20b+c&d=e"; raw=a%20b' } },
        { cookies: { form: "a b+c&d=e", raw: "a%20b" } },
      ],
      [
        "a cookie list in both forms",
        "GET /cookies",
        { headers: { cookie: "ids=1&ids=2; ids=3; ad=x&ids=4" } },
        { cookies: { ids: [1, 2, 3] } },
      ],
      [
        "a declared cookie that is broken",
        "GET /cookies",
        { headers: { cookie: "form=%zz" } },
        refused("cookie /form"),
      ],
      ["the query as a form", "GET /whole/form?size=1&ids=2,3", {}, { query: { all: { size: 1, ids: [2, 3] } } }],
      ["its faults are under its name", "GET /whole/form?size=x", {}, refused("query /all/size")],
      ["the query as JSON", "GET /whole/json?%7B%22q%22:%22a+b&c%22%7D", {}, { query: { all: { q: "a+b&c" } } }],
      ["no query at all", "GET /whole/json", {}, { query: {} }],
    ],
  },
  {
    name: "unknown names refused",
    appOptions: { refuseUnknownQuery: true, formatParameter: "format" },
    document: document("3.0.3", {
      "/none": get("none"),
      "/some": get(
        "some",
        query("n", integer),
        query("id", array(integer)),
        query("at", point),
        query("f", point, deep),
      ),
      "/suffix?beta=true": get("suffix"),
    }),
    cases: [
      ["where there are no parameters", "GET /none?a=1", {}, refused("query /a")],
      ["beside other faults", "GET /some?n=x&a/b=1&m[]=1", {}, refused("query /n", "query /a~1b", "query /m[]")],
      [
        "items and members are known",
        "GET /some?id[]=1&x=2&f[y]=3",
        {},
        { query: { id: [1], at: { x: 2 }, f: { y: 3 } } },
      ],
      ["the app's own names are known", "GET /none?format=json", {}, { operationId: "none" }],
      ["and so is the path's suffix", "GET /suffix?beta=true", {}, { operationId: "suffix" }],
    ],
  },
  {
    name: "64-bit parameters",
    options: { int64: "bigint" },
    document: document("3.0.3", {
      "/{id}": get(
        "big",
        path("id", int64),
        query("ids", array(int64)),
        query("from", { ...int64, default: 1 }),
        query("f", undefined, json(object({ id: int64 }))),
      ),
    }),
    cases: [
      [
        "small and large alike",
        "GET /9223372036854775807?ids=1&ids=-9007199254740993",
        {},
        { params: { id: "9223372036854775807" }, query: { ids: ["1", "-9007199254740993"], from: "1" } },
      ],
      [
        "inside JSON",
        "GET /1?f=%7B%22id%22:9007199254740993%7D",
        {},
        { query: { from: "1", f: { id: "9007199254740993" } } },
      ],
      ["past 64 bits", "GET /9223372036854775808", {}, refused("path /id")],
    ],
  },
];
