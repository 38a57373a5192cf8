import type { Awaitable } from "../../http/awaitable.js";

/** The key is the caller's, or another request is at work under it, or that one has finished and left this record. */
export type IdempotencyClaim = "claimed" | "busy" | { record: string };

/** Where idempotency keys are kept. A key is 64 hexadecimal digits, and `owner` names one request. */
export interface IdempotencyStore {
  /** Set by a store that writes in the request's transaction. It then saves before COMMIT; any other saves after it. */
  readonly isTransactional?: boolean | undefined;
  /** Takes a free key for `seconds`, atomically. For the owner that has it, this starts that time again. */
  claim(key: string, owner: string, seconds: number): Awaitable<IdempotencyClaim>;
  /** Keeps `record` for `seconds`, in place of the claim. */
  save(key: string, record: string, seconds: number): Awaitable<unknown>;
  /** Frees the key, if this owner still has it. */
  release(key: string, owner: string): Awaitable<unknown>;
}

/** What a record takes beyond its text: its key, and the map's own entry. */
const ENTRY_BYTES = 200;

/** Keeps keys within one process. When its records pass `maxBytes`, it forgets the oldest. */
export function memoryIdempotencyStore({ maxBytes = 64_000_000 }: { maxBytes?: number } = {}): IdempotencyStore {
  if (!(maxBytes >= 1)) throw new RangeError("memoryIdempotencyStore needs a `maxBytes` of 1 or more.");
  // A claim needs no expiry here, as its request cannot die without this store.
  const owners = new Map<string, string>();
  /** The oldest first. */
  const records = new Map<string, { record: string; ends: number }>();
  let bytes = 0;

  function forget(key: string): void {
    const entry = records.get(key);
    if (entry) bytes -= sizeOf(entry.record);
    records.delete(key);
  }

  return {
    claim(key, owner) {
      const entry = records.get(key);
      if (entry && entry.ends > Date.now()) return { record: entry.record };
      if ((owners.get(key) ?? owner) !== owner) return "busy";
      owners.set(key, owner);
      return "claimed";
    },
    save(key, record, seconds) {
      const now = Date.now();
      owners.delete(key);
      forget(key);
      bytes += sizeOf(record);
      for (const [oldest, { ends }] of records) {
        if (bytes <= maxBytes && ends > now) break;
        forget(oldest);
      }
      records.set(key, { record, ends: now + seconds * 1000 });
    },
    release: (key, owner) => owners.get(key) === owner && owners.delete(key),
  };
}

/** An engine keeps a character in at most two bytes. */
function sizeOf(record: string): number {
  return ENTRY_BYTES + 2 * record.length;
}
