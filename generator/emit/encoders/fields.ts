/** What the rest of the generator asks of encoders. */
import { type Code, code } from "../../code/code.js";
import type { Direction, Form } from "../../schema/form.js";
import { alternativesOf, descriptionsOf, reaching } from "../../schema/members.js";
import { formOfDefinition } from "../../schema/normal-form.js";
import { asFunction, runtimeName } from "../conversion/expression.js";
import { subjectOf } from "../conversion/subject.js";
import { declareExported } from "../declarations.js";
import type { Site } from "../site.js";
import { call } from "../statements.js";
import { ENCODE, encoderBody, encoderOf } from "./encoder.js";
import { encodesReplies, exportsEncoder, rulesOf } from "./rules.js";
import { hasSecrets, needsSending, SEND, senderBody, senderOf, sendersClose } from "./sender.js";

/** Declares the sender and the encoder that a definition's module exports, as far as they have work. */
export function declareEncoders(id: string, site: Site): void {
  const { context, scope } = site;
  const form = formOfDefinition(id, context);
  const isClient = context.side === "client";
  const closes = sendersClose(site);
  if (!isClient && needsSending(form, closes)) {
    declareExported(SEND, scope.definition(id, "send"), site, (inner) => senderBody(form, closes, inner));
  }
  const rules = rulesOf(isClient ? "request" : "reply", context);
  if ((isClient || encodesReplies(context)) && exportsEncoder({ id, target: form }, rules)) {
    const takesNull = form.kinds.includes("null");
    declareExported(ENCODE, scope.definition(id, "encode"), site, (inner) =>
      encoderBody(subjectOf(form), takesNull, rules, inner),
    );
  }
}

/** An `Encoder` for a request's body, item or parameter. Undefined if `JSON.stringify` would write the same. */
export function requestEncoderFor(form: Form, site: Site): Code | undefined {
  return rulesOf("request", site.context).describes(form) ? encoderFor(form, "request", site) : undefined;
}

function encoderFor(form: Form, direction: Direction, site: Site): Code {
  return asFunction(encoderOf(form, rulesOf(direction, site.context), site), code`value`);
}

/** The fields by which the runtime writes a reply's body, item or header. */
export function replyFields(form: Form, site: Site): { send?: Code | undefined; encode?: Code } {
  if (!encodesReplies(site.context)) return { send: senderOf(form, true, site) };
  const encode = call(runtimeName("locatingEncoder", site), encoderFor(form, "reply", site));
  if (!hasSecretsInDoubt(form)) return { encode };
  const send = senderOf(form, false, site);
  return { encode: send ? call(runtimeName("thenSending", site), encode, send) : encode };
}

/** Whether an encoder, which follows one alternative or pattern at a time, can write what another calls `writeOnly`. */
const hasSecretsInDoubt = reaching(descriptionsOf, (form) => {
  if (!hasSecrets(form)) return false;
  const { unions, remainder, object } = form;
  const hasSecretPart = (inner: Form): boolean => inner.writeOnly || hasSecrets(inner);
  const overlaps = unions.some(({ tag, byKind }) => {
    const objects = tag ? [...tag.cases.values(), tag.whenMissing, tag.whenUnknown] : [byKind.object];
    return [...objects, byKind.array].some(({ length }) => length > 1);
  });
  const isTried = overlaps || unions.length > 1 || remainder.conditionals.length > 0;
  return (
    alternativesOf(form).some((inner) => inner.writeOnly || (isTried && hasSecretPart(inner))) ||
    (object.patternProperties.length > 1 && object.patternProperties.some((one) => hasSecretPart(one.form))) ||
    remainder.unevaluated.some((rule) => hasSecretPart(rule.form))
  );
});
