/** The fields of the runtime's data that name decoders and encoders. `name` starts the names of their functions. */
import type { Code } from "../../code/code.js";
import type { Schema } from "../../load/document.js";
import { alternativesOf, childrenOf } from "../../schema/members.js";
import { formOf } from "../../schema/normal-form.js";
import { hasUserCodecs } from "../conversion/representation.js";
import { decoderFor } from "../decoders/fields.js";
import { replyFields, requestEncoderFor } from "../encoders/fields.js";
import type { ModuleWriter } from "../modules/module.js";
import { Site } from "../site.js";

type Fields = Partial<Record<"receive" | "send" | "encode" | "decode", Code | undefined>>;

/** `encode` is for the test client and for `reverse`, which can write any value but a codec's on their own. */
export function requestConversions(schema: Schema, name: string, { scope, context }: ModuleWriter): Fields {
  const [form, site] = [formOf(schema, context), Site.root(name, scope, context)];
  return {
    receive: decoderFor(form, "request", site),
    encode: hasUserCodecs(form, context) ? requestEncoderFor(form, site) : undefined,
  };
}

/** `decode` is for the test client and for mocks. */
export function replyConversions(schema: Schema, name: string, { scope, context }: ModuleWriter): Fields {
  const [form, site] = [formOf(schema, context), Site.root(name, scope, context)];
  return { ...replyFields(form, site), decode: decoderFor(form, "reply", site) };
}

/** A plain scalar is its own text, also in a list. */
export function headerConversions(schema: Schema, name: string, { scope, context }: ModuleWriter): Fields {
  const form = formOf(schema, context);
  const { items } = form.array;
  const parts = [...childrenOf(form).filter((child) => child !== items), ...(items ? childrenOf(items) : [])];
  const isPlain =
    parts.length === 0 &&
    [form, items].every((one) => !one || (one.codec === undefined && alternativesOf(one).length === 0));
  return isPlain ? {} : replyConversions(schema, name, { scope, context });
}
