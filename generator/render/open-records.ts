/** JSON from the description, in which a template may ask for any key. In a context, a missing field is a mistake. */
const records = new WeakSet<object>();

export function open<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || records.has(value)) return value;
  records.add(value);
  for (const inner of Object.values(value)) open(inner);
  return value;
}

export function isOpen(value: unknown): boolean {
  return records.has(value as object);
}
