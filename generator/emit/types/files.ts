/** A multipart body's files are its fields, and the items of its fields. Anything deeper is sent as JSON. */
import type { Form } from "../../schema/form.js";

/** A level of a multipart body; undefined anywhere else. */
export type FileLevel = "body" | "field" | "item" | undefined;

export const levelOfProperties = (level: FileLevel): FileLevel => (level === "body" ? "field" : undefined);

export const levelOfItems = (level: FileLevel): FileLevel => (level && level !== "item" ? "item" : undefined);

export function isFile(form: Form, level: FileLevel): boolean {
  return level !== undefined && level !== "body" && form.representation === "file";
}

export function holdsFiles(form: Form | undefined, level: FileLevel): boolean {
  if (form === undefined || level === undefined) return false;
  const { object, array, unions } = form;
  const members = [...object.properties.values(), ...object.patternProperties].map((member) => member.form);
  return (
    isFile(form, level) ||
    [...members, object.additionalProperties].some((member) => holdsFiles(member, levelOfProperties(level))) ||
    [...array.prefixItems, array.items].some((item) => holdsFiles(item, levelOfItems(level))) ||
    unions.some(({ branches }) => branches.some((branch) => holdsFiles(branch.form, level)))
  );
}
