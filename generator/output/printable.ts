/** Text from a file or a description must not steer the terminal, nor give the CI runner a command. */
export function printable(text: string): string {
  return text
    .replace(/(?!\t)\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`)
    .replace(/^(\s*):(?=:)/, "$1\\:")
    .replaceAll("##[", "##\\[");
}
