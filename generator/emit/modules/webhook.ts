/** Webhooks and callbacks are requests that the API sends, so they get types and validators but no routes. */
import { type Code, code } from "../../code/code.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { ApiModel, WebhookModel } from "../../model/model.js";
import { validatorFor } from "../functions.js";
import { typeFor } from "../types/types.js";
import { type ModuleCode, moduleOf } from "./module.js";

export interface PayloadCode {
  /** Its type and its exported validator, both identifiers. */
  name: string;
  validator: string;
  type: Code;
  /** The validator's parameters, and the expression that it returns. */
  signature: Code;
  check: Code;
}

export interface WebhookCode extends ModuleCode {
  /** In the order of the webhook's. */
  payloads: PayloadCode[];
}

export function emitWebhook(webhook: WebhookModel, { names, context }: ApiModel): WebhookCode {
  const scope = new ModuleScope(names, []);
  // Every exported name is taken before an import can be.
  const exported = webhook.payloads.map(({ word }) => {
    const name = scope.claim(`${webhook.name.pascal}${word}Payload`).toString();
    return { name, validator: scope.claim(`validate${name}`).toString() };
  });
  const [faults, validationContext] = [scope.runtimeType("Faults"), scope.runtimeType("ValidationContext")];
  const payloads = webhook.payloads.map(({ kind, schema }, index): PayloadCode => {
    const { name, validator } = exported[index]!;
    const check = kind === "binary" ? undefined : validatorFor(schema, `${name}Value`, scope, context);
    return {
      name,
      validator,
      type: kind === "binary" ? scope.runtimeType("BinaryBody") : typeFor(schema, "reply", scope, context),
      signature: check
        ? code`(value: unknown, context: ${validationContext} = ${outgoing(scope, validationContext)}): ${faults}`
        : code`(_value: unknown, _context?: ${validationContext}): ${faults}`,
      check: check ? code`${check}(value, context)` : code`undefined`,
    };
  });
  return { payloads, ...moduleOf(scope, webhook.name.file, "../schemas") };
}

/** A payload leaves the API as a reply does: it has its `readOnly` properties, and not its `writeOnly` ones. */
function outgoing(scope: ModuleScope, type: Code): Code {
  return scope.once(outgoing, () => {
    const constant = scope.claim("outgoing");
    scope.constants.push(code`const ${constant}: ${type} = { direction: "reply", formats: undefined, maxFaults: 50 };`);
    return constant;
  });
}
