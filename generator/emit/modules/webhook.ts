/** Webhooks and callbacks are requests that the API sends, so they get types and schemas but no routes. */
import { type Code, code } from "../../code/code.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { ApiModel, WebhookModel } from "../../model/model.js";
import { namedSchema } from "../schemas/exports.js";
import { schemaValue } from "../schemas/printer.js";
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
  const scope = new ModuleScope(names, [OUTGOING.toString()], context);
  const writer = { scope, context };
  // Every exported name is taken before an import can be.
  const exported = webhook.payloads.map(({ word }) => {
    const name = scope.claim(`${webhook.name.pascal}${word}Payload`);
    const constant = scope.claim(`${webhook.name.camel}${word}PayloadSchema`);
    return { name, constant, validator: scope.claim(`validate${name}`) };
  });
  scope.offer("Faults", "ValidationContext");
  const [faults, validationContext] = [scope.runtimeType("Faults"), scope.runtimeType("ValidationContext")];
  const payloads = webhook.payloads.map(({ kind, schema }, index): PayloadCode => {
    const { name, constant, validator } = exported[index]!;
    const names = { name: name.toString(), validator: validator.toString() };
    if (kind === "binary") {
      const signature = code`(_value: unknown, _context?: ${validationContext}): ${faults}`;
      return { ...names, type: scope.runtimeType("BinaryBody"), signature, check: code`undefined` };
    }
    const value = schemaValue(schema, writer);
    scope.constants.push(namedSchema(constant, name, code`() => ${value}`, writer));
    return {
      ...names,
      type: typeFor(schema, "reply", scope, context),
      signature: code`(value: unknown, context: ${validationContext} = ${OUTGOING}): ${faults}`,
      check: code`${scope.builder("validator")}(${constant})(value, context)`,
    };
  });
  if (webhook.payloads.some(({ kind }) => kind !== "binary")) {
    const data = code`{ direction: "reply", formats: undefined, maxFaults: 50 }`;
    scope.constants.push(code`const ${OUTGOING}: ${validationContext} = ${data};`);
  }
  return { payloads, ...moduleOf(scope, webhook.name.file, "../schemas") };
}

/** A payload leaves the API as a reply does: it has its `readOnly` properties, and not its `writeOnly` ones. */
const OUTGOING = code`outgoing`;
