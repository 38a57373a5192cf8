import type { Plain } from "./plain.js";

/**
 * Decodes what nearly every client sends: text, a few digits, `true` or `false`, and repeats of these. It keeps no
 * faults, and so gives undefined for all else, which is for `decodePlain` to judge.
 */
export function decodeUsual(sent: string | string[], plain: Plain): unknown {
  if (!plain.isList) return typeof sent === "string" ? usualScalar(sent, plain) : undefined;
  return plain.separator ? undefined : usualList(typeof sent === "string" ? [sent] : sent, plain);
}

/** Indexes in the query may leave gaps, which `includes` takes for undefined too. */
function usualList(texts: string[], plain: Plain): unknown[] | undefined {
  const items = texts.map((text) => usualScalar(text, plain));
  return items.includes(undefined) ? undefined : items;
}

function usualScalar(text: string, { scalar, unescape }: Plain): unknown {
  if (scalar === "string") return unescape(text);
  if (scalar === "boolean") return text === "true" ? true : text === "false" ? false : undefined;
  return scalar === "integer" || scalar === "bigint" || scalar === "number" ? smallInteger(text) : undefined;
}

/** Up to nine digits. `Number` takes several times as long for these. */
function smallInteger(text: string): number | undefined {
  if (text.length === 0 || text.length > 9) return undefined;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return value;
}
