/** Values that arrive as text: headers, and bodies that are not JSON. */
import { decode } from "../wire/parameters/decode/decode.js";
import { trimBlanks, type Unescape, verbatim } from "../wire/parameters/syntax/escapes.js";
import { DecodeState } from "../wire/parameters/decode/decode-state.js";
import { decodeScalar, type ScalarShape } from "../wire/parameters/decode/scalars.js";
import { type Syntax, syntaxOfStyle } from "../wire/parameters/syntax/styles.js";
import { UNLIMITED } from "../wire/replies/json-text.js";
import { faultsError } from "./check.js";
import type { Failure, ReplyHeader, ReplyReader, ReplyValue } from "./operation.js";
import { AS_REPLY, decoded, jsonValue, readWhole } from "./read-json.js";

export const readText: ReplyReader = (response, content, fail) =>
  readInCharset(response, content, fail, (text) => decoded(text, content));

/** For text that stands for a number or a boolean. */
export const readTypedText: ReplyReader = (response, content, fail) =>
  readInCharset(response, content, fail, (text) => decoded(typed(text, content, verbatim), content));

function readInCharset(
  response: Response,
  content: ReplyValue,
  fail: Failure,
  parse: (text: string) => unknown,
): Promise<unknown> {
  const charset = /;\s*charset="?([^\s";]+)/i.exec(response.headers.get("content-type") ?? "")?.[1];
  return readWhole(response, content, fail, parse, (bytes) => {
    const decoder = new TextDecoder(charset);
    // Node.js 20 reads windows-1252 as Latin-1, and so loses the euro sign, except in a stream.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  });
}

function typed(text: string, { shape, validate, formats }: ReplyValue, unescape: Unescape, syntax?: Syntax): unknown {
  const state = new DecodeState(UNLIMITED, { ...AS_REPLY, formats }, unescape);
  const value = decode(text, shape!, state, syntax);
  const faults = state.faults && state.conclude(value, validate);
  if (faults) throw faultsError(faults);
  return value;
}

export function readScalarHeader(text: string, { shape }: ReplyHeader): unknown {
  const fail = (message: string, nearest: unknown): unknown => {
    // Where the schema says `number`, the nearest double is the value.
    if (typeof nearest === "number") return nearest;
    throw new TypeError(`It ${message}.`);
  };
  return decodeScalar(text, shape as ScalarShape, { unescape: verbatim, fail });
}

/** For lists, objects and unions. */
export function readStructuredHeader(text: string, header: ReplyHeader): unknown {
  return typed(text, header, trimBlanks, syntaxOfStyle("simple", header.explode));
}

export function readJsonHeader(text: string, { large }: ReplyHeader): unknown {
  return jsonValue(text, { large });
}

/** Expires, Last-Modified and the like are HTTP dates (RFC 9110 §5.6.7), though descriptions call them `date-time`. */
export function readDateHeader(text: string): string {
  return text.endsWith(" GMT") ? new Date(text).toISOString() : text;
}

export function readSetCookie(_text: string, _header: ReplyHeader, { headers }: Response): string[] {
  return headers.getSetCookie();
}
