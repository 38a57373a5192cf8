import { pointerTo } from "../../../validation/pointer.js";
import type { Faults } from "../../../validation/validator.js";
import type { Outcome } from "../../bodies/json.js";
import { splitAtCommas } from "../decode/commas.js";
import { decode } from "../decode/decode.js";
import { getOwn } from "../own-property.js";
import type { Fields } from "../decode/sent.js";

/**
 * OpenAPI does not say how a list inside a query's object is written. Where one field was refused as a single item,
 * this takes it for the whole list: as JSON, which Swagger UI sends, or joined by commas.
 */
export function withInnerLists(sent: Fields, { value, faults }: Outcome, check: (value: object) => Faults): Fields {
  const fields = new Map(sent);
  const object = value as Record<string, unknown>;
  for (const [name, member] of sent) {
    const at = pointerTo(name);
    if (typeof member !== "string" || !faults!.some(({ pointer }) => pointer === `${at}/0`)) continue;
    if (/^(?:\[|%5b)/i.test(member)) {
      fields.set(name, (shape, state) => decode(member, shape, state, { json: "field" }));
    } else {
      const items = splitAtCommas(getOwn(object, name), (list) => check({ ...object, [name]: list }), at);
      if (items && !items.includes("")) fields.set(name, items.map(encodeURIComponent));
    }
  }
  return fields;
}
