import {
  acceptsJson,
  array,
  boolean,
  document,
  integer,
  number,
  object,
  rawJson,
  ref,
  string,
  type Suite,
} from "./build.js";
import { hierarchies } from "./hierarchies.cases.js";

const post = (id: string, schema: object): object => ({ post: acceptsJson(id, schema) });
const account = object(
  { id: { ...integer, readOnly: true }, name: string, role: { ...string, default: "member" } },
  { required: ["id", "name"] },
);

export const schemas: Suite[] = [
  ...hierarchies,
  {
    name: "OpenAPI 3.0",
    document: document(
      "3.0.3",
      {
        "/accounts": { post: acceptsJson("add", ref("Account")), patch: acceptsJson("edit", ref("Account")) },
        "/values": post(
          "values",
          object(
            {
              maybe: { ...string, nullable: true },
              above: { ...number, minimum: 0, exclusiveMinimum: true },
              price: { ...number, multipleOf: 0.01 },
              short: { ...string, maxLength: 2 },
              day: { ...string, format: "date" },
              at: { ...string, format: "date-time" },
              small: { ...integer, format: "int32" },
              odd: { ...string, format: "made-up", example: "x", "x-note": 1 },
              inside: { ...string, pattern: "b+" },
            },
            { additionalProperties: false },
          ),
        ),
        "/trees": post("trees", ref("Tree")),
        "/pets": post("pets", {
          oneOf: [ref("Cat"), ref("Dog")],
          discriminator: {
            propertyName: "kind",
            mapping: { cat: "#/components/schemas/Cat", dog: "#/components/schemas/Dog" },
          },
        }),
        "/inherited": post("inherited", object({ toString: string }, { required: ["toString"] })),
      },
      {
        components: {
          schemas: {
            Account: account,
            Tree: object({ size: integer, kids: array(ref("Tree")) }),
            Cat: object({ kind: { ...string, enum: ["cat"] }, lives: integer }, { required: ["kind", "lives"] }),
            Dog: object({ kind: { ...string, enum: ["dog"] }, good: boolean }, { required: ["kind", "good"] }),
          },
        },
      },
    ),
    cases: [
      [
        "readOnly is not required",
        "POST /accounts",
        { json: { name: "a", role: "x" } },
        { body: { name: "a", role: "x" } },
      ],
      [
        "readOnly never reaches the view",
        "POST /accounts",
        { json: { id: 9, name: "a", role: "x" } },
        { body: { name: "a", role: "x" } },
      ],
      ["a default is filled", "POST /accounts", { json: { name: "a" } }, { body: { name: "a", role: "member" } }],
      ["but not on PATCH", "PATCH /accounts", { json: { name: "a" } }, { body: { name: "a" } }],
      ["nullable", "POST /values", { json: { maybe: null } }, { body: { maybe: null } }],
      ["a boolean exclusiveMinimum", "POST /values", { json: { above: 0 } }, { status: 400 }],
      ["a decimal multiple", "POST /values", { json: { price: 19.99 } }, { body: { price: 19.99 } }],
      ["not a decimal multiple", "POST /values", { json: { price: 19.995 } }, { status: 400 }],
      ["length counts characters", "POST /values", { json: { short: "😀😀" } }, { operationId: "values" }],
      ["a day that does not exist", "POST /values", { json: { day: "2023-02-29" } }, { status: 400 }],
      ["a time with no offset", "POST /values", { json: { at: "2024-02-29T10:00:00" } }, { status: 400 }],
      ["int32 has a range", "POST /values", { json: { small: 2147483648 } }, { status: 400 }],
      ["an unknown format", "POST /values", { json: { odd: "x" } }, { operationId: "values" }],
      ["a pattern is not anchored", "POST /values", { json: { inside: "abba" } }, { operationId: "values" }],
      ["an extra property is refused", "POST /values", { json: { "a/b": 1 } }, { status: 400, errors: ["body /a~1b"] }],
      ["__proto__ is an extra property too", "POST /values", rawJson('{"__proto__":{"x":1}}'), { status: 400 }],
      ["an inherited name is not present", "POST /inherited", { json: {} }, { status: 400 }],
      [
        "recursion",
        "POST /trees",
        { json: { kids: [{ kids: [{ size: "x" }] }] } },
        { status: 400, errors: ["body /kids/0/kids/0/size"] },
      ],
      ["a discriminator", "POST /pets", { json: { kind: "dog", good: true } }, { body: { kind: "dog", good: true } }],
      [
        "only the chosen branch is reported",
        "POST /pets",
        { json: { kind: "cat", lives: "nine" } },
        { status: 400, errors: ["body /lives"] },
      ],
      ["an unknown kind", "POST /pets", { json: { kind: "eel" } }, { status: 400, errors: ["body /kind"] }],
    ],
  },
  {
    name: "idioms that authors mean but the standard does not",
    document: document(
      "3.0.3",
      {
        "/idioms": post(
          "idioms",
          object({
            owner: { nullable: true, allOf: [ref("Owner")] },
            state: { ...string, enum: ["open"], nullable: true },
            code: { ...string, pattern: "^[\\w-.]+\\_\\d$" },
            word: { ...string, pattern: "^\\p{L}+$" },
          }),
        ),
        "/shapes": post("shapes", { oneOf: [ref("Round"), ref("Square")], discriminator: { propertyName: "kind" } }),
      },
      {
        components: {
          schemas: {
            Owner: object({ name: string }),
            Round: object({ kind: string, radius: integer }, { required: ["kind"] }),
            Square: object({ kind: string, side: integer }, { required: ["kind"] }),
          },
        },
      },
    ),
    cases: [
      ["nullable beside allOf", "POST /idioms", { json: { owner: null } }, { body: { owner: null } }],
      ["nullable beside enum", "POST /idioms", { json: { state: null } }, { body: { state: null } }],
      ["a pattern that Unicode mode refuses", "POST /idioms", { json: { code: "a-b._1" } }, { operationId: "idioms" }],
      ["is still enforced", "POST /idioms", { json: { code: "a b" } }, { status: 400 }],
      ["a pattern that needs Unicode mode", "POST /idioms", { json: { word: "Ærø" } }, { operationId: "idioms" }],
      [
        "a discriminator decides between overlapping branches",
        "POST /shapes",
        { json: { kind: "Round", radius: 1 } },
        { operationId: "shapes" },
      ],
    ],
  },
  {
    name: "OpenAPI 3.1",
    document: document(
      "3.1.0",
      {
        "/values": post(
          "values",
          object({
            maybe: { type: ["string", "null"] },
            pair: { type: "array", prefixItems: [string, integer], items: false },
            name: { ...ref("Name"), maxLength: 3 },
          }),
        ),
        "/closed": post("closed", {
          allOf: [object({ a: integer }), object({ b: integer })],
          unevaluatedProperties: false,
        }),
      },
      { components: { schemas: { Name: { ...string, minLength: 2 } } } },
    ),
    cases: [
      ["a list of types", "POST /values", { json: { maybe: null } }, { body: { maybe: null } }],
      ["a tuple", "POST /values", { json: { pair: ["a", 1] } }, { operationId: "values" }],
      ["a tuple too long", "POST /values", { json: { pair: ["a", 1, 2] } }, { status: 400 }],
      ["a keyword beside $ref applies", "POST /values", { json: { name: "abcd" } }, { status: 400 }],
      ["and so does its target", "POST /values", { json: { name: "a" } }, { status: 400 }],
      ["unevaluatedProperties sees through allOf", "POST /closed", { json: { a: 1, b: 2 } }, { body: { a: 1, b: 2 } }],
      ["and refuses the rest", "POST /closed", { json: { a: 1, c: 2 } }, { status: 400, errors: ["body /c"] }],
    ],
  },
  {
    name: "exact 64-bit integers",
    options: { int64: "bigint" },
    document: document("3.0.3", { "/big": post("big", object({ id: { ...integer, format: "int64" }, n: integer })) }),
    cases: [
      [
        "no digit is lost",
        "POST /big",
        rawJson('{"id":9007199254740993,"n":1}'),
        { body: { id: "9007199254740993", n: 1 } },
      ],
      ["past 64 bits", "POST /big", rawJson('{"id":9223372036854775808}'), { status: 400 }],
    ],
  },
];
