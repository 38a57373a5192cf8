const DAY = 86_400_000;

const QUOTE = 0x22;
const DASH = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const T = 0x54;
const Z = 0x5a;

/** The character code of the digit that counts the tens of `value`, or its hundreds. */
const digit = (value: number, place: number): number => 0x30 + (((value / place) | 0) % 10);

/**
 * What `toISOString` gives for the years 0 to 9999, in quotes. That method alone takes a third of the time of a list of
 * rows. The calendar is worked out in eras of 400 years that start on 1 March, so a leap day ends its year.
 */
export function quotedDateTime(time: number): string {
  const days = Math.floor(time / DAY);
  const milliseconds = (time - days * DAY) | 0;
  // Days since 1 March of the year -400, so that nothing is negative.
  const count = (days + 865_565) | 0;
  const dayOfEra = count % 146_097;
  const yearOfEra =
    ((dayOfEra - ((dayOfEra / 1460) | 0) + ((dayOfEra / 36_524) | 0) - ((dayOfEra / 146_096) | 0)) / 365) | 0;
  const dayOfYear = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  const year = (((count / 146_097) | 0) - 1) * 400 + yearOfEra + (month <= 2 ? 1 : 0);
  const hour = (milliseconds / 3_600_000) | 0;
  const minute = ((milliseconds / 60_000) | 0) % 60;
  const second = ((milliseconds / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    QUOTE, digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1),
    DASH, digit(month, 10), digit(month, 1), DASH, digit(day, 10), digit(day, 1),
    T, digit(hour, 10), digit(hour, 1), COLON, digit(minute, 10), digit(minute, 1), COLON, digit(second, 10), digit(second, 1),
    DOT, digit(milliseconds, 100), digit(milliseconds, 10), digit(milliseconds, 1), Z, QUOTE,
  );
}
