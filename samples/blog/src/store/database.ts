import { PGlite } from "@electric-sql/pglite";
import { type Atomic, atomic } from "@viewsmith/runtime/atomic";
import pg from "pg";

interface Connection {
  query(sql: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

type Begin = (work: (connection: Connection) => Promise<void>) => Promise<void>;

/** The little that the stores need of PostgreSQL, embedded or not. */
export interface Database extends Atomic<Connection> {
  /** Part of the transaction that it is called in, if there is one. */
  query<Row extends object>(sql: string, values?: unknown[]): Promise<Row[]>;
  close(): Promise<void>;
}

// One transaction, behind a lock, as several processes may start at once.
const SCHEMA = `
  select pg_advisory_xact_lock(1);
  create table if not exists accounts (
    id integer generated always as identity primary key,
    name text not null unique,
    salt bytea not null,
    password_hash bytea not null
  );
  create table if not exists tokens (
    hash bytea primary key,
    account_id integer not null references accounts on delete cascade,
    expires_at timestamptz not null
  );
  create table if not exists posts (
    id integer generated always as identity primary key,
    author_id integer not null references accounts,
    created_at timestamptz not null default now(),
    version integer not null default 1,
    title text not null,
    subtitle text,
    text text not null
  );
  create table if not exists images (
    post_id integer primary key references posts on delete cascade,
    media_type text not null,
    content bytea not null
  );
  create table if not exists comments (
    id integer generated always as identity primary key,
    post_id integer not null references posts on delete cascade,
    author_id integer not null references accounts,
    created_at timestamptz not null default now(),
    text text not null
  );
  create index if not exists comments_by_post on comments (post_id, id);
  create table if not exists idempotency_keys (key text primary key, record text not null, expires_at timestamptz not null);
  create index if not exists idempotency_keys_by_expiry on idempotency_keys (expires_at);
`;

/** Each is one statement, after slow work that must not hold a connection: hashing a password, or an upload. */
const WITHOUT_TRANSACTION = ["createAccount", "putImage"];

export async function connectToServer(connectionString: string): Promise<Database> {
  const pool = new pg.Pool({ connectionString });
  // Without these listeners, a connection that breaks would end the process. Its next query tells of the break.
  pool.on("connect", (client) => client.on("error", () => {}));
  pool.on("error", (error) => console.error("An idle database connection broke:", error.message));
  await pool.query(SCHEMA);

  const begin: Begin = async (work) => {
    const client = await pool.connect();
    try {
      await client.query("begin");
      await work(client);
      await client.query("commit");
    } catch (error) {
      await client.query("rollback").catch(() => {});
      throw error;
    } finally {
      client.release();
    }
  };
  return databaseOf(pool, begin, () => pool.end());
}

/** Without a folder, the data is kept in memory. */
export async function openEmbedded(folder?: string): Promise<Database> {
  const lite = await PGlite.create(folder);
  await lite.exec(SCHEMA);
  return databaseOf(lite, lite.transaction.bind(lite), () => lite.close());
}

function databaseOf(shared: Connection, begin: Begin, close: () => Promise<void>): Database {
  const db = atomic(begin, {
    when: ({ operation }) => operation!.method !== "GET" && !WITHOUT_TRANSACTION.includes(operation!.id),
  });
  const query = async <Row>(sql: string, values?: unknown[]) =>
    (await (db.current() ?? shared).query(sql, values)).rows as Row[];
  return { ...db, query, close };
}
