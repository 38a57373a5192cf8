/** The names of media types, as keys of `content` and as items of Swagger 2.0's `consumes` and `produces`. */
import type { Content } from "../document.js";
import { compareText, shown } from "../raw.js";
import type { ReadContext } from "./read-context.js";

export type MediaTypeName = Pick<Content, "mediaType" | "declaredAs" | "parameters">;

const MEDIA_TYPE = /^[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+$/;
/** RFC 9110 §5.6.6, with the spaces around `=` that authors add. */
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;
/** These say how one message is encoded, or how much it is wanted. They do not name another type. */
const PER_MESSAGE: ReadonlySet<string> = new Set(["charset", "boundary", "q"]);

/** The media types that `text` names, which some authors join with commas. Warns if it names none. */
export function mediaTypesIn(text: string, node: object, key: string, context: ReadContext): MediaTypeName[] {
  const types = (text.includes('"') ? [text] : text.split(/,(?=[^;,=]*\/)/)).map((declaredAs) => ({
    mediaType: declaredAs.split(";")[0]!.trim().toLowerCase().replace(/^\*$/, "*/*"),
    declaredAs: declaredAs.trim(),
  }));
  // The text ends up in a Content-Type header.
  if (types.every(({ mediaType }) => MEDIA_TYPE.test(mediaType)) && /^[\t -~]*$/.test(text)) return types;
  const message = `${shown(text)} is not a media type, so it is ignored.`;
  context.reporter.warn({ code: "invalid-value", message, hint: "Write one such as application/json.", node, key });
  return [];
}

/** The same for two spellings of one type, such as `application/json` and `Application/JSON; charset=utf-8`. */
export function identityOf({ mediaType, declaredAs }: MediaTypeName): string {
  return declaredAs.includes(";") ? [mediaType, ...parametersOf(declaredAs).flat()].join("\n") : mediaType;
}

/** Sets `parameters` on those that share their type and subtype with another. */
export function withParameters<Name extends MediaTypeName>(names: Name[]): Name[] {
  for (const name of names) {
    if (names.some((other) => other !== name && other.mediaType === name.mediaType))
      name.parameters = Object.fromEntries(parametersOf(name.declaredAs));
  }
  return names;
}

function parametersOf(declaredAs: string): [name: string, value: string][] {
  const all = Array.from(declaredAs.matchAll(PARAMETER), ([, name, quoted, bare]): [string, string] => [
    name!.toLowerCase(),
    quoted?.replace(/\\(.)/g, "$1") ?? bare!.trim(),
  ]);
  return all.filter(([name]) => !PER_MESSAGE.has(name)).sort(([a], [b]) => compareText(a, b));
}
