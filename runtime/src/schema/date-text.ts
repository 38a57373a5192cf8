const DAY = 86_400_000;

const DASH = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const T = 0x54;
const Z = 0x5a;

/**
 * Writes the 24 characters that `toISOString` gives for the years 0 to 9999. That method alone takes a third of the time of a list of
 * rows. Years are taken to start on 1 March, so that a leap day ends its year, and are counted in quarters of days:
 * a century has 146,097 of them, and a year 1,461.
 */
export function putDateTime(bytes: Uint8Array, at: number, time: number): void {
  const days = Math.floor(time / DAY);
  // Since 1 March of the year -400, so that nothing is negative.
  const quarters = 4 * ((days + 865_565) | 0) + 3;
  const centuries = (quarters / 146_097) | 0;
  const inCentury = (quarters - centuries * 146_097) | 3;
  const years = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury - years * 1461) >> 2;
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  const fullYear = (centuries - 4) * 100 + years + (month <= 2 ? 1 : 0);
  const century = (fullYear / 100) | 0;
  const year = fullYear - century * 100;

  const milliseconds = (time - days * DAY) | 0;
  const seconds = (milliseconds / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  const hour = (minutes / 60) | 0;
  const minute = minutes - hour * 60;
  const second = seconds - minutes * 60;
  const tenths = ((milliseconds - seconds * 1000) / 100) | 0;
  const rest = milliseconds - seconds * 1000 - tenths * 100;
  putPair(bytes, at, century, 0);
  putPair(bytes, at + 2, year, DASH);
  putPair(bytes, at + 5, month, DASH);
  putPair(bytes, at + 8, day, T);
  putPair(bytes, at + 11, hour, COLON);
  putPair(bytes, at + 14, minute, COLON);
  putPair(bytes, at + 17, second, DOT);
  bytes[at + 20] = 0x30 + tenths;
  putPair(bytes, at + 21, rest, Z);
}

/** Two digits, and the character that follows them. */
function putPair(bytes: Uint8Array, at: number, value: number, next: number): void {
  const tens = (value / 10) | 0;
  bytes[at] = 0x30 + tens;
  bytes[at + 1] = 0x30 + value - tens * 10;
  bytes[at + 2] = next;
}

/** The first and the last millisecond of the years that RFC 3339 can write. */
export const EARLIEST = -62_167_219_200_000;
export const LATEST = 253_402_300_799_999;

/** Under Jest, and in a `vm`, a driver's `Date` is of another realm. */
export function isDateObject(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === "[object Date]";
}
