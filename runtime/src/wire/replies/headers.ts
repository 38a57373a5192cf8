import { notPromise } from "../../http/awaitable.js";
import { getOwn, setOwn } from "../parameters/own-property.js";
import type { RenderedReply, ReplyHeaders } from "../../http/reply.js";
import { textOf } from "./json-text.js";

type Rendered = RenderedReply["headers"];

/** RFC 9110 §5.1 and §5.5. */
const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t -~\x80-\xff]*$/;

/** Headers in their wire form. Throws on text that could split a response. */
export function renderHeaders(
  headers: ReplyHeaders | Headers | undefined,
  declaredText?: (name: string, value: unknown) => string | undefined,
): Rendered {
  const rendered: Rendered = {};
  if (!headers) return rendered;
  notPromise(headers, "A header");
  for (const [givenName, value] of Symbol.iterator in headers ? (headers as Headers) : Object.entries(headers)) {
    if (value === undefined || value === null) continue;
    if (!NAME.test(givenName)) throw new Error(`${JSON.stringify(givenName)} cannot be the name of a header.`);
    if (typeof value === "object") for (const item of [value].flat()) notPromise(item, "A header");
    const name = givenName.toLowerCase();
    if (name === "set-cookie") {
      const lines = [value].flat().map((line) => checkHeader(name, itemText(line)));
      rendered[name] = [...(getOwn(rendered, name) ?? []), ...lines];
    } else {
      setOwn(rendered, name, checkHeader(name, declaredText?.(name, value) ?? headerText(value)));
    }
  }
  return rendered;
}

export function checkHeader(name: string, text: string): string {
  if (VALUE.test(text)) return text;
  throw new Error(
    `The header ${name} holds a line break, a control character or text beyond Latin-1. ${name === "content-disposition" ? "Use contentDisposition()" : "Percent-encode it"}.`,
  );
}

/** `separator` stands between the items of a list, and `assigner` between a member's name and its value. */
export function headerText(value: unknown, separator: string = ", ", assigner: string = ","): string {
  if (Array.isArray(value)) return value.map(itemText).join(separator);
  // An object that has a text of its own, such as a Date or a URL, is no set of members.
  if (typeof value !== "object" || typeof (value as Partial<URL>).toJSON === "function") return itemText(value);
  return Object.entries(value!)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => `${name}${assigner}${itemText(member)}`)
    .join();
}

function itemText(value: unknown): string {
  if (value instanceof Date) return value.toUTCString();
  return value instanceof URL ? value.href : textOf(value);
}
