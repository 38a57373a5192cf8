/** What the rest of the generator asks of decoders. */
import { type Code, code } from "../../code/code.js";
import type { Direction, Form } from "../../schema/form.js";
import { descriptionsOf, reaching } from "../../schema/members.js";
import { formOfDefinition } from "../../schema/normal-form.js";
import { runtimeCall } from "../conversion/expression.js";
import { subjectOf } from "../conversion/subject.js";
import { declareExported, declareShared } from "../declarations.js";
import type { Site } from "../site.js";
import { DECODE, decoderBody, decoderName, decoderOf } from "./decoder.js";
import { workOf } from "./work.js";

const reachesCodec = reaching(descriptionsOf, ({ codec }) => codec !== undefined);

/** Declares the decoder that a definition's module exports, if it has work, and gives its name. */
export function declareDecoder(id: string, site: Site): Code | undefined {
  const { context, scope } = site;
  const form = formOfDefinition(id, context);
  const work = workOf(form, context.side === "client" ? "convert" : "fill", context);
  if (!work) return undefined;
  const name = scope.definition(id, "receive");
  declareExported(DECODE, name, site, (inner) => decoderBody(subjectOf(form), work, inner));
  return name;
}

/**
 * A `Receiver` for a whole body, item or parameter. Undefined if a valid value needs none. That of a request gives a
 * `Refusal` for what it cannot take; that of a reply throws.
 */
export function decoderFor(form: Form, direction: Direction, site: Site): Code | undefined {
  const { context } = site;
  const work = workOf(form, direction === "request" ? "fill" : "convert", context);
  if (!work) return undefined;
  // The runtime asks for defaults, which `anyOf: [Order, { type: "null" }]` must not pass on to its branch.
  const name =
    direction === "request" && form.reference && workOf(form.reference.target, "fill", context) !== work
      ? declareShared(DECODE, site, (inner) => ({
          lines: [code`return ${decoderOf(form, work, inner)!.apply(inner.frame.value)};`],
        }))
      : decoderName(subjectOf(form), work, site);
  const mayRefuse =
    (context.undeclared === "refuse" && work !== "convert") || (context.codecs?.size && reachesCodec(form));
  return direction === "request" && mayRefuse ? runtimeCall("locatingDecoder", site, name) : name;
}
