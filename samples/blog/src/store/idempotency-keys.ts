import type { IdempotencyStore } from "@viewsmith/runtime";

type Query = (sql: string, values: unknown[]) => Promise<Record<string, unknown>[]>;

/** `query` must run in the request's transaction, so that a key is committed with its work, or not at all. */
export const idempotencyKeys = (query: Query): IdempotencyStore => ({
  isTransactional: true,
  async claim(key) {
    const [lock] = await query("select pg_try_advisory_xact_lock(hashtextextended($1, 0)) as taken", [key]);
    // A statement of its own, so that it sees what the lock's last holder has committed.
    const [row] = await query("select record from idempotency_keys where key = $1 and expires_at > now()", [key]);
    return row ? { record: String(row["record"]) } : lock!["taken"] ? "claimed" : "busy";
  },
  save: (key, record, seconds) =>
    query(
      `with expired as (delete from idempotency_keys where key in
         (select key from idempotency_keys where expires_at < now() and key <> $1 limit 10 for update skip locked))
       insert into idempotency_keys values ($1, $2, now() + make_interval(secs => $3))
       on conflict (key) do update set record = excluded.record, expires_at = excluded.expires_at`,
      [key, record, seconds],
    ),
  // The lock ends with the transaction, also when its process dies.
  release() {},
});
