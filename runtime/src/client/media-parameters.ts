import { essence } from "../http/media-type.js";

/**
 * Tells media types apart that differ only in a parameter, such as `version`. A parameter that is null must be absent.
 */
export function withParameters(
  mediaType: string,
  parameters: Readonly<Record<string, string | null>>,
): (contentType: string) => boolean {
  return (contentType) => {
    const found = contentType.matchAll(/;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g);
    const given = new Map(
      Array.from(found, ([, name, quoted, bare]) => [
        name!.toLowerCase(),
        quoted?.replace(/\\(.)/g, "$1") ?? bare!.trim(),
      ]),
    );
    const hasAll = Object.entries(parameters).every(([name, value]) => (given.get(name) ?? null) === value);
    return hasAll && essence(contentType) === mediaType;
  };
}
