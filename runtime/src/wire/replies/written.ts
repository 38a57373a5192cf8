/** The one way from what a view gives to what is sent. All that writes a reply takes only what these functions give. */
import { stringifyJson } from "../../schema/json-text.js";
import type { ValidationContext } from "../../validation/validator.js";
import type { Sending } from "../operation.js";
import { readBack } from "./json-text.js";

declare const WRITTEN: unique symbol;

/** A value that has been through its writer. A view's own value is not one, so a way round the writer does not compile. */
export interface Written {
  readonly [WRITTEN]: true;
}

/** What may be sent of a value, for a writer of something other than JSON. */
export function sentValue(
  value: unknown,
  { writer, encode, send }: Sending,
  context?: ValidationContext,
  part?: string,
): Written {
  if (writer) return writer.value(value, { context, part }) as Written;
  return (encode ? readBack(encode(value, context, part)) : send ? send(value, context) : value) as Written;
}

/** What may be sent of a value, as JSON. */
export function sentText(value: unknown, rules: Sending, context?: ValidationContext, part?: string): string {
  if (rules.writer) return rules.writer.text(value, { context, part });
  return rules.encode ? rules.encode(value, context, part) : stringifyJson(sentValue(value, rules, context));
}

/** Whether the types of a value are checked as it is written. Bytes or finished text would then pass the check by. */
export const isTyped = (rules: Sending | undefined): boolean => rules?.writer?.isTyped ?? rules?.encode !== undefined;
