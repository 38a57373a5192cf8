/** RFC 3339 §5.6, and its appendix A for durations. */

const DATE = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?(?:[Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DURATION =
  /^P(?:\d+W|(?=.)(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)?(?:T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S))?)$/;
const MINUTES_A_DAY = 1440;

function twoDigits(text: string, index: number): number {
  return (text.charCodeAt(index) - 48) * 10 + text.charCodeAt(index + 1) - 48;
}

export function isDate(text: string): boolean {
  if (!DATE.test(text)) return false;
  const day = twoDigits(text, 8);
  if (day <= 28) return true;
  const month = twoDigits(text, 5);
  if (month !== 2) return day <= 30 || ![4, 6, 9, 11].includes(month);
  const year = Number(text.slice(0, 4));
  return day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function isTime(text: string): boolean {
  if (!TIME.test(text)) return false;
  if (twoDigits(text, 6) < 60) return true;
  // A leap second ends a day of UTC.
  const minutesAt = (index: number): number => twoDigits(text, index) * 60 + twoDigits(text, index + 3);
  const offset = /z$/i.test(text) ? 0 : minutesAt(text.length - 5) * (text.at(-6) === "-" ? -1 : 1);
  return (minutesAt(0) - offset + 1) % MINUTES_A_DAY === 0;
}

export function isDateTime(text: string): boolean {
  return (text[10] === "T" || text[10] === "t") && isDate(text.slice(0, 10)) && isTime(text.slice(11));
}

export function isDuration(text: string): boolean {
  return DURATION.test(text);
}
