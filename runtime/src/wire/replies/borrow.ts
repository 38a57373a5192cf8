/** The writer belongs to the response: a media type without a schema for objects takes that of another. */
import { AS_REQUEST } from "../../validation/validator.js";
import type { ReplyContent } from "../operation.js";
import { sentValue } from "./written.js";

/** Whether the schema can be that of an object or a list, and not only that of the finished text or file. */
function describesData({ validate, items }: ReplyContent): boolean {
  if (!validate || items === "events") return false;
  return !validate({}, AS_REQUEST)?.some(
    ({ pointer, message }) => !pointer && /^must be a (file or a )?string/.test(message),
  );
}

/** The `content`, with a writer for `body` if it has none and another of the `declared` ones has. */
export function withBorrowedWriter(
  body: object,
  content: ReplyContent,
  declared: readonly ReplyContent[],
): ReplyContent {
  if (content.items === "events" ? content.data?.validate : describesData(content)) return content;
  const lenders = declared.filter((other) => other !== content && describesData(other));
  const lender = lenders.find(({ items }) => !items === !content.items) ?? lenders[0];
  // Such as a `Date` under a text's schema.
  if (!lender || typeof (body as Partial<Date>).toJSON?.() === "string") return content;
  const send: ReplyContent["send"] = (value, context) => {
    const write = (whole: unknown): unknown => sentValue(whole, lender, context);
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (lender.items && !content.items && Array.isArray(value)) return value.map(write);
    // The schema of a whole list stands for its items too.
    const isList =
      content.items && !lender.items && lender.validate!({}, AS_REQUEST)?.[0]?.message.startsWith("must be an array");
    return isList ? (write([value]) as unknown[])[0] : write(value);
  };
  const own = { ...content, writer: undefined, encode: undefined, validate: undefined, send };
  const events = content.data ? undefined : content.events;
  return content.items === "events" ? { ...own, validate: content.validate, events, data: undefined } : own;
}
