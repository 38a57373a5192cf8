/** A multipart body's files are its fields, and the items of its fields. Anything deeper is sent as JSON. */
import type { Schema, SchemaObject } from "../../load/document.js";
import type { SchemaContext } from "../context.js";
import { itemsOf, otherPropertiesOf, partsOf, propertiesOf } from "./parts.js";

/** A place in a multipart body; undefined anywhere else. */
export type FilePlace = "body" | "field" | "item" | undefined;

export const placeOfProperties = (place: FilePlace): FilePlace => (place === "body" ? "field" : undefined);

export const placeOfItems = (place: FilePlace): FilePlace => (place && place !== "item" ? "item" : undefined);

export function isFile(parts: readonly SchemaObject[], place: FilePlace): boolean {
  if (place === undefined || place === "body") return false;
  return parts.some(
    (part) => part.format === "binary" || (part.contentMediaType !== undefined && part.contentEncoding === undefined),
  );
}

export function holdsFiles(schema: Schema, place: FilePlace, context: SchemaContext): boolean {
  if (place === undefined) return false;
  const parts = partsOf([schema], context);
  const within = (schemas: readonly Schema[], inner: FilePlace): boolean =>
    schemas.some((one) => holdsFiles(one, inner, context));
  const { prefix, rest } = itemsOf(parts);
  return (
    isFile(parts, place) ||
    within([...[...propertiesOf(parts).values()].flat(), ...otherPropertiesOf(parts)], placeOfProperties(place)) ||
    within([...prefix.flat(), ...rest], placeOfItems(place)) ||
    parts.some((part) => within([...(part.anyOf ?? []), ...(part.oneOf ?? [])], place))
  );
}
