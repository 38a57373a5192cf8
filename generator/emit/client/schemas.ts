/**
 * The functions that a client makes of a schema value. Each is undefined where it would have nothing to do, so that a
 * client without dates or checks bundles neither the reader nor the writer.
 */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema } from "../../load/document.js";
import type { Codec } from "../../schema/boundary.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Form } from "../../schema/form.js";
import { descriptionsOf, reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import type { ModuleWriter } from "../modules/module.js";
import { scalarTypeOf } from "../operations/text-types.js";
import { boundaryArgument, PURE, schemaConstant } from "../schemas/printer.js";

export const codecOf = ({ codec }: Form, { codecs }: SchemaContext): Codec | undefined =>
  codec === undefined ? undefined : codecs!.get(codec);

const isConverted = ({ representation }: Form): boolean => representation === "bigint" || representation === "codec";

const reachesConverted = reaching(descriptionsOf, isConverted);

const testsOf = memoise((context: SchemaContext) => {
  const drops = (context.undeclared ?? "keep") !== "keep";
  const isFiltered = ({ object }: Form): boolean =>
    object.readOnly.size > 0 ||
    (drops && (object.isClosed || object.properties.size + object.patternProperties.length > 0));
  return {
    hasUserCodecs: reaching(descriptionsOf, (form) => typeof codecOf(form, context) === "object"),
    needsWriter: reaching(descriptionsOf, (form) => isConverted(form) || isFiltered(form)),
  };
});

export const hasUserCodecs = (form: Form, context: SchemaContext): boolean => testsOf(context).hasUserCodecs(form);

/** `hint` names the schema's constant, if it needs one. */
function made(builder: string, schema: Schema, hint: string, writer: ModuleWriter, rest: Code = code``): Code {
  return code`${PURE} ${writer.scope.builder(builder)}(${schemaConstant(schema, hint, writer)}${rest})`;
}

export function validatorFor(schema: Schema, hint: string, writer: ModuleWriter): Code | undefined {
  return formOf(schema, writer.context).isAnything ? undefined : made("validator", schema, hint, writer);
}

export const needsDecoder = (schema: Schema, context: SchemaContext): boolean =>
  reachesConverted(formOf(schema, context));

/** It makes the bigints, Dates and codecs' values of a reply. */
export function decoderFor(schema: Schema, hint: string, writer: ModuleWriter): Code | undefined {
  return needsDecoder(schema, writer.context) ? made("decoder", schema, hint, writer) : undefined;
}

/** Undefined if `JSON.stringify` would write the same. */
export function encoderFor(schema: Schema, hint: string, writer: ModuleWriter): Code | undefined {
  const { context } = writer;
  if (!testsOf(context).needsWriter(formOf(schema, context))) return undefined;
  return made("requestEncoder", schema, hint, writer, boundaryArgument(context));
}

/** How text becomes a value of the schema. With `files`, it is a multipart body's. */
export function shapeFor(schema: Schema, hint: string, writer: ModuleWriter, files: boolean = false): Code {
  const scalar = scalarTypeOf(formOf(schema, writer.context));
  return scalar ? literal(scalar) : made("shapeOf", schema, hint, writer, files ? code`, true` : undefined);
}
