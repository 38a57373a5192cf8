/** Pieces of the messages of faults. */

const LONGEST_LIST = 200;

export const counted = (count: number, one: string, many: string = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

/** "a, b or c". */
export const eitherOf = (words: readonly string[]): string =>
  words.length < 2 ? words.join() : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;

export function describeValues(values: readonly unknown[]): string {
  const text = eitherOf(values.map((value) => (typeof value === "string" ? `'${value}'` : JSON.stringify(value))));
  if (values.length > 0 && text.length <= LONGEST_LIST) return text;
  return values.length === 1 ? "the one allowed value" : `one of the ${values.length} allowed values`;
}
