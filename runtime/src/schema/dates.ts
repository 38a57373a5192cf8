/** `Date` for `format: date-time`. */
import { Unreadable } from "./codecs.js";
import { dateTimeFormat } from "./formats.js";
import { type Codec, type Keywords, type Schema, schemaOf } from "./schema.js";
import { EARLIEST, isDateObject, LATEST } from "./date-text.js";

export const dateCodec: Codec<Date> & { readonly isDate: true } = {
  isDate: true,
  is: isDateObject,
  encode: (date) => date.toISOString(),
  decode(text) {
    // A client does not validate first, and `Date` would make something of nearly any text.
    const second = /^\d{4}-\d\d-\d\dT\d\d:\d\d:(\d\d)[\d.]*[Z+-]/i.exec(text)?.[1];
    if (second === "60") throw new Unreadable("must not be a leap second");
    const date = new Date(second && hasRealDay(text) ? text.toUpperCase() : NaN);
    if (+date >= EARLIEST && +date <= LATEST) return date;
    throw new Unreadable(`must be a date-time ${+date ? "within the years 0000 to 9999" : "as in RFC 3339"}`);
  },
};

export const date = (keywords?: Keywords): Schema =>
  schemaOf({ type: ["string"], format: dateTimeFormat, codec: dateCodec, ...keywords });

/** `Date` would take the 31st of February for a day in March. */
function hasRealDay(text: string): boolean {
  const day = +text.slice(8, 10);
  return day < 29 || new Date(text.slice(0, 10)).getUTCDate() === day;
}
