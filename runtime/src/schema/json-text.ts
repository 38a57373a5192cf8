import { randomToken } from "../http/random.js";

/** JSON in which a bigint keeps all its digits. */
export function stringifyJson(value: unknown): string {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch {
    // A replacer slows every value down, so it is tried only now. Any cause other than a bigint throws again.
    const mark = `<${randomToken()}>`;
    text = JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? mark + item + mark : item))
      .replaceAll(`"${mark}`, "")
      .replaceAll(`${mark}"`, "");
  }
  if (text === undefined) throw new Error(`A value of type ${typeof value} cannot be sent as JSON.`);
  return text;
}
