/** The values that a view has as another type than JSON's. */
import type { Codec } from "../../schema/boundary.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Form, Kind } from "../../schema/form.js";
import { descriptionsOf, reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";

export const codecOf = ({ codec }: Form, { codecs }: SchemaContext): Codec | undefined =>
  codec === undefined ? undefined : codecs!.get(codec);

/** The kinds of JSON that a codec stands in for. */
export const kindsOfCodec = (codec: Codec): readonly Kind[] => (codec === "Date" ? ["string"] : ["string", "number"]);

const reachesRepresentation = reaching(
  descriptionsOf,
  ({ representation }) => representation === "bigint" || representation === "codec",
);

/** Whether a part of a value may be a bigint, a `Date` or a codec's. */
export function hasRepresentations(form: Form, context: SchemaContext): boolean {
  return (context.int64 === "bigint" || Boolean(context.codecs?.size)) && reachesRepresentation(form);
}

const userCodecTest = memoise((context: SchemaContext) =>
  reaching(descriptionsOf, (form) => typeof codecOf(form, context) === "object"),
);

export function hasUserCodecs(form: Form, context: SchemaContext): boolean {
  return [...(context.codecs?.values() ?? [])].some((codec) => codec !== "Date") && userCodecTest(context)(form);
}

export const prunes = ({ undeclared = "keep" }: SchemaContext): boolean => undeclared !== "keep";
