import { utf8OrLatin1 } from "../parameters/syntax/escapes.js";
import { decodeBytes, decoderFor } from "./charset.js";

/** What the headers of a part say (RFC 7578 §4). */
export interface PartHead {
  readonly name: string;
  /** Without folders. Empty for a file input in which nothing was chosen. */
  readonly filename: string | undefined;
  /** As sent, if it was. */
  readonly contentType: string | undefined;
  /** In lower case. */
  readonly transferEncoding: string | undefined;
}

const HEADER = /^([\w!#$%&'*+.^`|~-]+):([\t -~\x80-\xff]*)$/;

/** Browsers do not escape a backslash, so one may stand before the closing quote. */
const PARAMETER =
  /;[ \t]*([^ \t=;]+)[ \t]*=[ \t]*(?:"((?:\\.|[^"\\])*\\?)"(?=[ \t]*(?:;|$))|([^ \t;"]+)(?=[ \t]*(?:;|$)))/g;

/**
 * Takes the text between a delimiter and the blank line, each character standing for a byte. Gives undefined if it is
 * broken or names no field. `formType` is the Content-Type of the whole form.
 */
export function parsePartHead(text: string, formType: string): PartHead | undefined {
  const [padding, ...lines] = text.split(/\r\n(?![ \t])/);
  if (/[^ \t]/.test(padding!)) return undefined;
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [, name, value] = HEADER.exec(line.replaceAll("\r\n", "")) ?? [];
    if (name === undefined) return undefined;
    const key = name.toLowerCase();
    if (!headers.has(key)) headers.set(key, value!);
    else if (key === "content-disposition") return undefined;
  }

  const parameters = new Map<string, string>();
  let unread = headers.get("content-disposition") ?? "";
  unread = unread.replace(PARAMETER, (_all, name: string, quoted: string | undefined, token: string) => {
    parameters.set(name.toLowerCase(), quoted ?? token);
    return "";
  });
  const name = parameters.get("name");
  const plain = parameters.get("filename");
  const extended = parameters.get("filename*");
  const filename = extended === undefined ? plain && unquote(plain, formType) : decodeExtended(extended);
  if (!name || /[="]/.test(unread) || (extended !== undefined && filename === undefined)) return undefined;
  return {
    name: unquote(name, formType),
    filename: filename && (withoutFolders(filename) || withoutFolders(unquote(name, formType))),
    contentType: headers.get("content-type")?.trim() || undefined,
    transferEncoding: headers.get("content-transfer-encoding")?.trim().toLowerCase(),
  };
}

/** RFC 7578 §4.2. Empty if no name is left. */
export function withoutFolders(path: string): string {
  return path
    .split(/[/\\]/)
    .at(-1)!
    .replace(/^\.\.?$/, "");
}

/** UTF-8 if that is valid, then the form's charset, and at last Latin-1. */
function decodeName(text: string, formType: string): string {
  const read = utf8OrLatin1(text);
  if (read !== text || !/[\x80-\xff]/.test(text)) return read;
  const bytes = Uint8Array.from(text, (byte) => byte.charCodeAt(0));
  return decodeBytes(bytes, decoderFor(formType)) ?? text;
}

/** Libraries escape with a backslash, and browsers these three with a percent sign (HTML Standard §4.10.21.8). */
function unquote(text: string, formType: string): string {
  return decodeName(text, formType)
    .replace(/\\(["\\])/g, "$1")
    .replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

/** RFC 8187 §3.2: `UTF-8'en'caf%C3%A9.png`. */
function decodeExtended(value: string): string | undefined {
  const escaped = /^[^']*'[^']*'(.*)$/.exec(value)?.[1];
  if (escaped === undefined || /%(?![\da-f]{2})/i.test(escaped)) return undefined;
  return utf8OrLatin1(escaped.replace(/%(..)/g, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16))));
}
