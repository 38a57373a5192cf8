import { send } from "../../runtime/project.js";
import { document, integer, json, object, operation, string } from "../../support/documents.js";
import { appFrom } from "../../support/generated.js";

const format = (name) => ({ type: "string", format: name });

/** What the property tests leave out: a schema, values that it takes, and values that it refuses. */
const ROWS = [
  [format("date"), ["2024-02-29"], ["2023-02-29", "1900-02-29", "2024-04-31", "2024-1-01", "2024-01-01\n"]],
  [
    format("date-time"),
    ["2024-05-06T07:08:09.5+02:00", "2016-12-31t23:59:60z"],
    ["2024-05-06T07:08:09", "2024-05-06T07:08:60Z"],
  ],
  [format("time"), ["07:08:09Z"], ["07:08:09", "24:00:00Z"]],
  [format("duration"), ["P1Y2M", "PT36H", "P2W"], ["P", "P1S", "P1W1D"]],
  [format("email"), ["ada@example.com", '"a b"@example.com'], ["ada", "a..b@example.com", "ada@-example.com"]],
  [format("hostname"), ["api.example.com"], ["a_b.example", `${"a".repeat(64)}.com`, ""]],
  [format("ipv4"), ["192.0.2.1"], ["192.0.2.256", "192.0.2.01", "192.0.2"]],
  [format("ipv6"), ["2001:db8::1", "::ffff:192.0.2.1"], ["2001::db8::1", "fe80::1%eth0"]],
  [format("uri"), ["https://example.com/a?b#c", "urn:a:b"], ["/relative", "https://example.com/a b"]],
  [format("uri-reference"), ["../a", ""], ["a\\b", "%zz"]],
  [format("uuid"), ["3F2504E0-4f89-41d3-9a0c-0305e82c3301"], ["3f2504e04f8941d39a0c0305e82c3301"]],
  [format("byte"), ["YQ==", ""], ["YQ=", "Y Q=="]],
  [{ ...integer, format: "int32" }, [-(2 ** 31), 2 ** 31 - 1], [2 ** 31]],
  [format("never-heard-of"), ["anything"], [1]],
  [format("even-length"), ["ab"], ["abc"]],
  [{ multipleOf: 0.01 }, [19.99, 0.07, 1e10], [19.999]],
  [{ maxLength: 2, minLength: 2 }, ["😀😀"], ["😀", "abc"]],
  [{ pattern: "^\\p{Lu}$" }, ["É"], ["é"]],
  [{ pattern: "^[\\w-.]+\\_$" }, ["a-b_"], ["a b_"]],
  [
    { uniqueItems: true },
    [[1, "1", [1], { 0: 1 }]],
    [
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
    ],
  ],
  [
    { anyOf: [object({ a: integer }), object({ b: string })], unevaluatedProperties: false },
    [{ a: 1, b: "" }],
    [{ a: 1, b: 1 }],
  ],
  [{ prefixItems: [integer], contains: string, unevaluatedItems: false }, [[1, "a", "b"]], [[1, "a", true]]],
  [{ required: ["constructor"] }, [{ constructor: 1 }], [{}]],
  [
    {
      $id: "https://example.com/strings",
      $ref: "list",
      $defs: {
        item: { $dynamicAnchor: "item", type: "string" },
        list: { $id: "list", items: { $dynamicRef: "#item" }, $defs: { item: { $dynamicAnchor: "item" } } },
      },
    },
    [["a"]],
    [[1]],
  ],
];

let app;
beforeAll(async () => {
  const paths = ROWS.map(([schema], index) => [
    `/${index}`,
    { post: operation(undefined, { requestBody: json(schema) }) },
  ]);
  app = await appFrom(document(Object.fromEntries(paths)), {
    formats: { "even-length": (text) => text.length % 2 === 0 },
  });
});

test.each(ROWS.map((row, index) => [...row, index]))("%j", async (_, valid, invalid, index) => {
  for (const value of [...valid, ...invalid]) {
    const { status } = await send(app, `POST /${index}`, { json: value });
    expect([value, status]).toEqual([value, valid.includes(value) ? 200 : 400]);
  }
});
