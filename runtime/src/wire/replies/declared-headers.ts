import { essence, isJson } from "../../http/media-type.js";
import type { RenderedReply, ReplyHeaders } from "../../http/reply.js";
import { AS_REQUEST, type ValidationContext } from "../../validation/validator.js";
import { toHttpDate } from "../http-dates.js";
import type { Parameter } from "../operation.js";
import { getOwn } from "../parameters/own-property.js";
import { decodePlain, plainOf } from "../parameters/read/plain.js";
import { DecodeState } from "../parameters/decode/decode-state.js";
import { checkedJson, checkValue, refuse } from "./check-reply.js";
import { headerText, renderHeaders } from "./headers.js";
import { stringifyJson, UNLIMITED } from "./json-text.js";
import { isTyped, sentValue, type Written } from "./written.js";

/** A reply's headers in their wire form, the `declared` ones by their style. */
export function writeHeaders(
  given: ReplyHeaders | undefined,
  declared: readonly Parameter[],
): RenderedReply["headers"] {
  return renderHeaders(given, (name, value) => {
    const header = declared.find((each) => each.name === name);
    if (!header) return undefined;
    const part = `header ${name}`;
    // A plain header has no encoder, and an object in it would be sent with all its members.
    if (!isTyped(header) && [value].flat().some(hasNoText) && plainOf(header)) {
      checkValue(value, header.validate, AS_REQUEST, part);
    }
    return declaredText(sentValue(value, header, undefined, part), header);
  });
}

function hasNoText(value: unknown): boolean {
  const json: unknown = (value as Partial<Date> | undefined)?.toJSON?.() ?? value;
  return typeof json === "number" ? !Number.isFinite(json) : typeof json === "object" && json !== null;
}

function declaredText(value: Written, { mediaType, explode, isHttpDate }: Parameter): string {
  if (isHttpDate) return headerText(toHttpDate(value));
  if (!mediaType || !isJson(essence(mediaType))) return headerText(value, ",", explode ? "=" : ",");
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return stringifyJson(value).replace(/[^ -~]/g, escape);
}

/** Throws unless a reply's declared headers, as a client will read them, meet their schemas. */
export function checkHeaders(
  given: ReplyHeaders | undefined,
  rendered: RenderedReply["headers"],
  declared: readonly Parameter[],
  context: ValidationContext,
): void {
  for (const header of declared) {
    const { name, validate } = header;
    const part = `header ${name}`;
    const sent = getOwn(rendered, name);
    const plain = plainOf(header);
    if (sent === undefined) {
      if (header.required) refuse(part, [{ pointer: "", message: "is required" }]);
    } else if (!plain) {
      const [, value = sent] = Object.entries(given!).find(([key]) => key.toLowerCase() === name) ?? [];
      checkedJson(sentValue(value, header, context), validate, context, part);
    } else if (typeof sent === "string") {
      const state = new DecodeState(UNLIMITED, context, plain.unescape);
      refuse(part, state.conclude(decodePlain(sent, plain, state), validate));
    } else {
      // Each line of Set-Cookie is one value, or one item where a list is declared.
      for (const value of plain.isList ? [sent] : sent) checkValue(value, validate, context, part);
    }
  }
}
