import type { Parameter } from "../../operation.js";
import { trimBlanks, type Unescape, unescapeForm, unescapePercents } from "../syntax/escapes.js";
import { nestFaults, REPEATED } from "../faults.js";
import type { DecodeState } from "../decode/decode-state.js";
import { decodeScalar, type ScalarShape } from "../decode/scalars.js";
import { splitItems, syntaxOfStyle } from "../syntax/styles.js";

/** How to decode a scalar or a list of scalars in the `simple`, `form` or a delimited style: nearly every parameter. */
export interface Plain {
  readonly scalar: ScalarShape;
  readonly isList: boolean;
  readonly separator: string | undefined;
  readonly unescape: Unescape;
}

const UNESCAPES: Partial<Record<Parameter["in"], Unescape>> = {
  path: unescapePercents,
  query: unescapeForm,
  header: trimBlanks,
};

/** Undefined for a parameter that is not plain. */
export function plainOf({ in: place, style, explode, mediaType, shape = "string" }: Parameter): Plain | undefined {
  const isList = typeof shape === "object" && "items" in shape && !shape.prefixItems;
  const scalar = isList ? shape.items : shape;
  const unescape = UNESCAPES[place];
  if (typeof scalar !== "string" || scalar === "any" || mediaType || !unescape) return undefined;
  if (style === "label" || style === "matrix" || style === "deepObject") return undefined;
  const separator = syntaxOfStyle(style ?? (place === "query" ? "form" : "simple"), explode)?.separator;
  return { scalar, isList, separator, unescape };
}

export function decodePlain(sent: string | string[], plain: Plain, state: DecodeState): unknown {
  const { scalar, separator } = plain;
  if (!plain.isList) return typeof sent === "string" ? decodeScalar(sent, scalar, state) : state.fail(REPEATED);

  let items = typeof sent === "string" ? [sent] : sent;
  if (separator) items = items.flatMap((text) => splitItems(text, separator, plain.unescape, scalar === "string"));
  // `URLSearchParams` joins a list with commas, also where the style repeats the name.
  else if (typeof sent === "string" && scalar !== "string") items = sent.split(/,|%2c/i);
  const list: unknown[] = [];
  for (const item of items) {
    // Indexes in the query may leave gaps.
    if (item === undefined) continue;
    const known = state.faults?.length ?? 0;
    list.push(decodeScalar(item, scalar, state));
    nestFaults(state.faults, known, list.length - 1);
  }
  return list;
}
