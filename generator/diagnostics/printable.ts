/**
 * Text from a file, a description or a server, as one line that cannot move the cursor, recolour or reorder what a
 * terminal shows, or give a CI runner a command.
 */
export function printable(text: string): string {
  return text
    .replace(/(?!\t)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) => unicodeEscape(character))
    .replace(/^(\s*):(?=:)/, "$1\\:")
    .replace(RUNNER_COMMAND, "$1\\[");
}

/** The same value to a JSON parser. A runner reads JSON on standard output as it reads any other line. */
export function printableJson(json: string): string {
  return json
    .replace(/[\x7F-\x9F\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) => unicodeEscape(character))
    .replace(RUNNER_COMMAND, `$1${unicodeEscape("[")}`);
}

/** GitHub's runner obeys `##[` anywhere in a line, Azure's `##vso[` and TeamCity's `##teamcity[`. */
const RUNNER_COMMAND = /(##(?:vso|teamcity)?)\[/gi;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
