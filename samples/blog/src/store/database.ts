import { AsyncLocalStorage } from "node:async_hooks";
import { PGlite } from "@electric-sql/pglite";
import pg from "pg";

interface Connection {
  query(sql: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** The little that the stores need of PostgreSQL, embedded or not. */
export interface Database {
  /** Part of the transaction that it is called in, if there is one. */
  query<Row extends object>(sql: string, values?: unknown[]): Promise<Row[]>;
  /** Commits unless `work` rejects. */
  transaction(work: () => Promise<void>): Promise<void>;
  /** Calls back once others can see what has been written so far. */
  afterCommit(callback: () => void): void;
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
`;

export async function connectToServer(connectionString: string): Promise<Database> {
  const pool = new pg.Pool({ connectionString });
  // Without a listener, an idle connection that breaks would end the process. The pool replaces it.
  pool.on("error", (error) => console.error("A database connection broke:", error.message));
  await pool.query(SCHEMA);

  const transact = async (work: (connection: Connection) => Promise<void>): Promise<void> => {
    const client = await pool.connect();
    // The pool does not listen to a connection that it has lent out. The next query tells of the break.
    const ignore = (): void => {};
    client.on("error", ignore);
    try {
      await client.query("begin");
      await work(client);
      // After a failed statement that the work has caught, PostgreSQL answers a commit by rolling back.
      const { command } = await client.query("commit");
      if (command !== "COMMIT") throw new Error("A statement failed, so the transaction was rolled back.");
    } catch (error) {
      await client.query("rollback").catch(ignore);
      throw error;
    } finally {
      client.off("error", ignore).release();
    }
  };
  return databaseOf(pool, transact, () => pool.end());
}

/** Without a folder, the data is kept in memory. */
export async function openEmbedded(folder?: string): Promise<Database> {
  const lite = await PGlite.create(folder);
  await lite.exec(SCHEMA);
  return databaseOf(
    lite,
    (work) => lite.transaction(work),
    () => lite.close(),
  );
}

function databaseOf(
  shared: Connection,
  transact: (work: (connection: Connection) => Promise<void>) => Promise<void>,
  close: () => Promise<void>,
): Database {
  const current = new AsyncLocalStorage<{ connection: Connection | undefined; callbacks: (() => void)[] }>();
  return {
    query: async <Row>(sql: string, values?: unknown[]) =>
      (await (current.getStore()?.connection ?? shared).query(sql, values)).rows as Row[],
    async transaction(work) {
      const callbacks: (() => void)[] = [];
      await transact((connection) => {
        const open = { connection: connection as Connection | undefined, callbacks };
        // Work that outlives the request still sees `open`, but the connection is then another's.
        return current.run(open, work).finally(() => (open.connection = undefined));
      });
      for (const callback of callbacks) callback();
    },
    afterCommit(callback) {
      const open = current.getStore();
      if (open?.connection) open.callbacks.push(callback);
      else callback();
    },
    close,
  };
}
