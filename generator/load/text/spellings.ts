/** A plain YAML scalar that does not print as it was written: `010`, `1.10`, `True`. As a key, it gives that text. */
export class WrittenScalar {
  readonly value: unknown;
  readonly text: string;

  constructor(value: unknown, text: string) {
    this.value = value;
    this.text = text;
  }

  /** js-yaml turns a key into text with `toString` only if it is no plain object. */
  get [Symbol.toStringTag](): string {
    return "WrittenScalar";
  }

  toString(): string {
    return this.text;
  }
}

const spellings = new WeakMap<object, Map<string, WrittenScalar>>();

export function plainValue(value: unknown): unknown {
  return value instanceof WrittenScalar ? value.value : value;
}

export function noteSpelling(holder: object, key: string, spelled: WrittenScalar): void {
  spellings.set(holder, (spellings.get(holder) ?? new Map<string, WrittenScalar>()).set(key, spelled));
}

/** How `value` was written at `holder[key]` of a parsed file. */
export function spellingOf(value: unknown, holder: object, key: string): string {
  const spelled = spellings.get(holder)?.get(key);
  return spelled && spelled.value === value ? spelled.text : String(value);
}
