/** Inheritance and composition as Swashbuckle, springdoc, AutoRest and people write them. */
import { acceptsJson, document, integer, object, operation, query, ref, string, type Suite } from "./build.js";

const tagged = (mapping?: Record<string, string>): object => ({ discriminator: { propertyName: "kind", mapping } });
const kind = object({ kind: string }, { required: ["kind"] });
const having = (name: string, schema: object): object => object({ [name]: schema }, { required: [name] });
const child = (parent: string, own: object, more?: object): object => ({ allOf: [ref(parent), own], ...more });

/** One POST for each schema, at /NAME. */
function posting(schemas: Record<string, object>): object {
  const paths = Object.keys(schemas).map((name) => [`/${name}`, { post: acceptsJson(`post${name}`, ref(name)) }]);
  return document("3.0.3", Object.fromEntries(paths), { components: { schemas } });
}

type Case = Suite["cases"][number];
const takes = (name: string, schema: string, json: unknown): Case => [
  name,
  `POST /${schema}`,
  { json },
  { body: json },
];
const refuses = (name: string, schema: string, json: unknown, pointer: string): Case => [
  name,
  `POST /${schema}`,
  { json },
  { status: 400, errors: [`body ${pointer}`] },
];

export const hierarchies: Suite[] = [
  {
    name: "a named wrapper is no subclass",
    document: posting({
      Pet: { ...kind, ...tagged({ cat: "Cat", eel: "Eel" }) },
      Cat: child("Pet", having("lives", integer)),
      Eel: { allOf: [ref("Pet")] },
      Featured: { description: "Of the day", allOf: [ref("Pet")] },
      MaybePet: { nullable: true, allOf: [ref("Pet")] },
    }),
    cases: [
      refuses("the child is checked", "Featured", { kind: "cat", lives: "many" }, "/lives"),
      refuses("its name chooses nothing", "Pet", { kind: "Featured" }, "/kind"),
      takes("null where it is allowed", "MaybePet", null),
      ["and not in the parent", "POST /Pet", { json: null }, { status: 400 }],
      takes("but one that the mapping names is", "Pet", { kind: "eel" }),
    ],
  },
  {
    name: "an empty subclass that a oneOf lists beside its relatives",
    document: posting({
      Pet: { ...kind, ...tagged() },
      Cat: child("Pet", having("lives", integer)),
      Dog: child("Pet", having("good", string)),
      Eel: { type: "object", allOf: [ref("Pet")] },
      Newt: { allOf: [ref("Pet")] },
      Toad: { allOf: [ref("Pet")] },
      FeaturedDog: { description: "Of the day", allOf: [ref("Dog")] },
      CatOrEel: { oneOf: [ref("Cat"), ref("Eel")] },
      Amphibian: { anyOf: [ref("Newt"), ref("Toad")], ...tagged() },
      Featured: { oneOf: [ref("Cat"), ref("FeaturedDog")] },
    }),
    cases: [
      takes("is chosen by its name", "CatOrEel", { kind: "Eel" }),
      refuses("and lets no other child in", "CatOrEel", { kind: "Dog", good: "very" }, "/kind"),
      takes("the parent knows it too", "Pet", { kind: "Eel" }),
      takes("where all are empty", "Amphibian", { kind: "Toad" }),
      refuses("which lets no other in either", "Amphibian", { kind: "Cat", lives: 9 }, "/kind"),
      takes("a wrapper that covers no other branch stays its member", "Featured", { kind: "Dog", good: "very" }),
    ],
  },
  {
    name: "a type in the middle",
    document: posting({
      Pet: { ...kind, ...tagged({ cat: "Cat", kitten: "Kitten", dog: "Dog" }) },
      Cat: child("Pet", having("lives", integer)),
      Kitten: child("Cat", having("weeks", integer)),
      Dog: child("Pet", having("good", string), tagged({ cat: "Cat", kitten: "Kitten", dog: "Dog" })),
      Either: { oneOf: [ref("Cat"), ref("Dog")] },
    }),
    cases: [
      takes("is itself", "Cat", { kind: "cat", lives: 9 }),
      refuses("or a descendant", "Cat", { kind: "kitten", lives: 9 }, "/weeks"),
      takes("also as a branch", "Either", { kind: "kitten", lives: 9, weeks: 1 }),
      refuses("a copied mapping does not make a sibling valid", "Dog", { kind: "cat", lives: 9 }, "/good"),
    ],
  },
  {
    name: "a parent that lists its children",
    document: posting({
      Pet: { ...kind, oneOf: [ref("Cat"), ref("Dog")], ...tagged({ cat: "Cat", dog: "Dog" }) },
      Cat: child("Pet", having("lives", integer)),
      Kitten: child("Cat", having("weeks", integer)),
      Dog: { allOf: [ref("Pet")] },
    }),
    cases: [
      takes("an empty child", "Pet", { kind: "dog" }),
      refuses("a grandchild", "Pet", { kind: "Kitten", lives: 9 }, "/weeks"),
    ],
  },
  {
    name: "a child that only inherits a constant",
    document: posting({
      Pet: { ...kind, ...tagged() },
      Cat: child("Pet", object({ kind: { enum: ["cat"] }, lives: integer })),
      OwnedCat: child("Cat", having("owner", string)),
    }),
    cases: [
      takes("does not take it from its parent", "Pet", { kind: "cat" }),
      refuses("which is checked", "Pet", { kind: "cat", lives: "many" }, "/lives"),
    ],
  },
  {
    name: "values mapped one level down",
    document: posting({
      Cat: { allOf: [kind, having("lives", integer)] },
      Dog: kind,
      Fern: kind,
      Animal: { oneOf: [ref("Cat"), ref("Dog")], ...tagged({ cat: "Cat", dog: "Dog" }) },
      Life: { oneOf: [ref("Animal"), ref("Fern")], ...tagged({ fern: "Fern" }) },
    }),
    cases: [takes("a cat", "Life", { kind: "cat", lives: 1 }), refuses("a bad cat", "Life", { kind: "cat" }, "/lives")],
  },
  {
    name: "a discriminator makes nothing valid",
    document: posting({
      Cat: having("lives", integer),
      Dog: having("good", string),
      Tagged: { ...object({ kind: string, owner: string }), ...tagged({ cat: "Cat" }) },
      OnlyCat: { oneOf: [ref("Cat")], ...tagged({ cat: "Cat", dog: "Dog" }) },
    }),
    cases: [
      refuses("the schema's own keywords hold", "Tagged", { kind: "cat", lives: 1, owner: 5 }, "/owner"),
      refuses("a mapping adds no branch", "OnlyCat", { kind: "dog", good: "yes" }, "/kind"),
    ],
  },
  {
    name: "values named by a child",
    document: posting({
      Pet: { ...kind, ...tagged() },
      Cat: { "x-ms-discriminator-value": "cat", allOf: [ref("Pet")], properties: { lives: integer } },
      Dog: { "x-discriminator-value": "dog", allOf: [ref("Pet")] },
    }),
    cases: [
      refuses("x-ms-discriminator-value", "Pet", { kind: "cat", lives: "many" }, "/lives"),
      takes("x-discriminator-value", "Pet", { kind: "dog" }),
    ],
  },
  {
    name: "a readOnly tag",
    document: posting({
      Debit: object({ kind: { ...string, readOnly: true }, amount: integer }),
      Credit: object({ kind: { ...string, readOnly: true }, amount: integer }),
      Entry: { oneOf: [ref("Debit"), ref("Credit")], ...tagged({ debit: "Debit", credit: "Credit" }) },
    }),
    cases: [takes("reaches the handler", "Entry", { kind: "debit", amount: 1 })],
  },
  {
    name: "a member that only says nullable",
    document: posting({
      Address: having("city", string),
      Person: object({
        phone: { allOf: [string, { nullable: true }] },
        home: { oneOf: [ref("Address"), { nullable: true }] },
      }),
    }),
    cases: [
      takes("null", "Person", { phone: null, home: null }),
      takes("the other member", "Person", { home: { city: "Oslo" } }),
      refuses("nothing else", "Person", { home: 5 }, "/home"),
    ],
  },
  {
    name: "an integer enum in quotes",
    document: document("3.0.3", {
      "/thumb": { get: operation("thumb", [query("width", { ...integer, enum: ["400", "90"], default: "90" })]) },
    }),
    cases: [
      ["a listed value", "GET /thumb?width=400", {}, { query: { width: 400 } }],
      ["the default", "GET /thumb", {}, { query: { width: 90 } }],
      ["another", "GET /thumb?width=91", {}, { status: 400 }],
    ],
  },
];
