import type { Tally, ThrottleStore } from "../../exchange/settings.js";

/** A key longer than this takes the room of several. */
const KEY_LENGTH = 256;

/** Counts within one process. When it is full, it forgets the keys that have been quiet for longest. */
export function memoryStore({ maxKeys = 100_000 }: { maxKeys?: number } = {}): ThrottleStore {
  // Two generations bound the size without a timer or a sweep: a key that is in use moves to the newer one.
  let newer = new Map<string, { count: number; ends: number }>();
  let older: typeof newer = new Map();
  let room = maxKeys / 2;

  function count(key: string, windowSeconds: number, amount: 0 | 1): Tally {
    const now = Date.now();
    const recent = newer.get(key);
    const window = recent ?? older.get(key) ?? { count: 0, ends: 0 };
    if (window.ends <= now) {
      if (amount === 0) return { count: 0, remainingMs: 0 };
      window.count = 0;
      window.ends = now + windowSeconds * 1000;
    }
    if (!recent) {
      if (room <= 0) [older, newer, room] = [newer, new Map(), maxKeys / 2];
      room -= Math.ceil(key.length / KEY_LENGTH);
      newer.set(key, window);
    }
    return { count: (window.count += amount), remainingMs: window.ends - now };
  }

  return {
    increment: (key, windowSeconds) => count(key, windowSeconds, 1),
    read: (key, windowSeconds) => count(key, windowSeconds, 0),
  };
}
