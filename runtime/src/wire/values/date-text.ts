const DAY = 86_400_000;

const QUOTE = 0x22;
const DASH = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const T = 0x54;
const Z = 0x5a;

/** The character codes of the two digits of each number below 100. */
const TENS = /* @__PURE__ */ Uint8Array.from({ length: 100 }, (_, value) => 0x30 + value / 10);
const ONES = /* @__PURE__ */ Uint8Array.from({ length: 100 }, (_, value) => 0x30 + (value % 10));

/**
 * What `toISOString` gives for the years 0 to 9999, in quotes. That method alone takes a third of the time of a list of
 * rows. Years are taken to start on 1 March, so that a leap day ends its year, and are counted in quarters of days:
 * a century has 146,097 of them, and a year 1,461.
 */
export function quotedDateTime(time: number): string {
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
  // prettier-ignore
  return String.fromCharCode(
    QUOTE, TENS[century]!, ONES[century]!, TENS[year]!, ONES[year]!,
    DASH, TENS[month]!, ONES[month]!, DASH, TENS[day]!, ONES[day]!,
    T, TENS[hour]!, ONES[hour]!, COLON, TENS[minute]!, ONES[minute]!, COLON, TENS[second]!, ONES[second]!,
    DOT, ONES[tenths]!, TENS[rest]!, ONES[rest]!, Z, QUOTE,
  );
}
