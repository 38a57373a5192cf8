/**
 * Descriptions that tools wrote often spell one object out in hundreds of places. Its validator is written once, as the
 * compiler spends most of its time on validators.
 */
import { createHash } from "node:crypto";
import type { Definition, SchemaObject } from "../load/document.js";
import { mapSubschemas } from "../load/schemas/subschemas.js";
import { compareText, type Name, nameFrom, sortedBy, withDigest } from "./settle-names.js";

export interface RepeatedSchema {
  /** From its content alone, so that it does not change with its users. */
  name: Name;
  /** The name without its digest, in PascalCase. */
  stem: string;
  /** They differ only in what no validator reads. */
  schemas: SchemaObject[];
}

/** Below these, a module of its own would be more to read than it saves. */
const FEWEST_USES = 3;
const FEWEST_PROPERTIES = 10;

const NOTES: ReadonlySet<string> = new Set(["title", "description", "examples", "deprecated", "extensions"]);

interface Group {
  number: number;
  schemas: SchemaObject[];
  uses: number;
  /** At any depth. */
  properties: number;
}

/** The objects that named schemas write in place again and again, and that refer to nothing. By file. */
export function repeatsIn(definitions: Iterable<Definition>): RepeatedSchema[] {
  const byKey = new Map<string, Group>();
  const bySchema = new Map<SchemaObject, Group | undefined>();
  const groupOf = (schema: SchemaObject): Group | undefined => {
    if (bySchema.has(schema)) return bySchema.get(schema);
    const inner: (Group | undefined)[] = [];
    const keywords = keywordsOf(schema, (subschema) => inner[inner.push(groupOf(subschema)) - 1]?.number);
    const standsAlone = schema.$ref === undefined && !schema.discriminator && !inner.includes(undefined);
    const key = standsAlone ? JSON.stringify(keywords) : undefined;
    let group = key === undefined ? undefined : byKey.get(key);
    if (!group) for (const each of inner) if (each) each.uses++;
    if (!group && key !== undefined) {
      const own = Object.keys(schema.properties ?? {}).length;
      const properties = inner.reduce((sum, each) => sum + each!.properties, own);
      byKey.set(key, (group = { number: byKey.size, schemas: [], uses: 0, properties }));
    }
    group?.schemas.push(schema);
    bySchema.set(schema, group);
    return group;
  };
  for (const { schema } of definitions) if (typeof schema === "object") groupOf(schema);

  const repeats = [...byKey.values()]
    .filter(
      ({ uses, properties, schemas }) =>
        uses >= FEWEST_USES && properties >= FEWEST_PROPERTIES && schemas[0]!.properties,
    )
    .map(({ schemas }) => ({ ...namesOf(schemas), schemas }));
  return sortedBy(repeats, ({ name }) => name.file);
}

/** What a validator reads, in an order that does not depend on the author's. */
function keywordsOf(schema: SchemaObject, replace: (subschema: SchemaObject) => unknown): unknown[] {
  const keywords = (Object.keys(schema) as (keyof SchemaObject)[]).filter((keyword) => !NOTES.has(keyword));
  return keywords.sort(compareText).map((keyword) => [keyword, mapSubschemas(schema, keyword, replace)]);
}

/** The title that they all have, or else `Object`, and a digest of what they demand. */
function namesOf(schemas: readonly SchemaObject[]): Pick<RepeatedSchema, "name" | "stem"> {
  const whole = (schema: SchemaObject): unknown => keywordsOf(schema, whole);
  const digest = createHash("sha256")
    .update(JSON.stringify(whole(schemas[0]!)))
    .digest("hex")
    .slice(0, 10);
  const titles = [...new Set(schemas.map(({ title }) => title))];
  const name = nameFrom((titles.length === 1 && titles[0]) || "object", "schema");
  return { name: withDigest(name, digest), stem: name.pascal };
}
