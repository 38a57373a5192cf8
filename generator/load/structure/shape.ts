import type { Version } from "../raw.js";

/** The objects of the specification. */
export type ObjectKind =
  | "document"
  | "info"
  | "contact"
  | "license"
  | "server"
  | "serverVariable"
  | "components"
  | "paths"
  | "pathItem"
  | "operation"
  | "externalDocs"
  | "parameter"
  | "requestBody"
  | "mediaType"
  | "encoding"
  | "responses"
  | "response"
  | "callback"
  | "example"
  | "link"
  | "header"
  | "tag"
  | "securityScheme"
  | "oauthFlows"
  | "oauthFlow"
  | "schema"
  | "discriminator"
  | "xml";

export interface Field {
  is: ObjectKind | "text" | "flag" | "data";
  /** Set where the field holds several of them. */
  in?: "list" | "map";
  since?: Version;
  /** The last version that requires it. */
  requiredUntil?: Version;
  oneOf?: readonly string[];
}

export interface Shape {
  /** As a message calls it. */
  name: string;
  fields: Readonly<Record<string, Field>>;
  /** What every other key holds, apart from extensions. */
  rest?: Field;
  mayBeReference?: true;
  /** Pairs of fields that cannot stand together. */
  exclusive?: readonly (readonly [string, string])[];
}

interface ShapeIndex {
  fields: ReadonlyMap<string, Field>;
  required: readonly { key: string; until: Version }[];
}

const indexes = new Map<Shape, ShapeIndex>();

/** A shape's fields in the forms that are quick to check many objects against. */
export function indexOf(shape: Shape): ShapeIndex {
  let index = indexes.get(shape);
  if (!index) {
    const entries = Object.entries(shape.fields);
    const required = entries.flatMap(([key, { requiredUntil: until }]) => (until ? [{ key, until }] : []));
    index = { fields: new Map(entries), required };
    indexes.set(shape, index);
  }
  return index;
}

/** Has the compiler check that a table knows every field that openapi-types does. */
export type FieldsOf<T> = Record<keyof T, Field> & Record<string, Field>;

export const text: Field = { is: "text" };
export const flag: Field = { is: "flag" };
export const data: Field = { is: "data" };

export function one(is: Field["is"]): Field {
  return { is };
}

export function listOf(is: Field["is"]): Field {
  return { is, in: "list" };
}

export function mapOf(is: Field["is"]): Field {
  return { is, in: "map" };
}

export function choice(...oneOf: string[]): Field {
  return { is: "text", oneOf };
}

export function since(version: Version, field: Field): Field {
  return { ...field, since: version };
}

export function required(field: Field, until: Version = 3.2): Field {
  return { ...field, requiredUntil: until };
}
