import { PGlite } from "@electric-sql/pglite";
import pg from "pg";

/** The little that the stores need of PostgreSQL, embedded or not. */
export interface Database {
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
`;

export async function connectToServer(connectionString: string): Promise<Database> {
  const pool = new pg.Pool({ connectionString });
  // Without a listener, an idle connection that breaks would end the process. The pool replaces it.
  pool.on("error", (error) => console.error("A database connection broke:", error.message));
  await pool.query(SCHEMA);
  return { query: async (sql, values) => (await pool.query(sql, values)).rows, close: () => pool.end() };
}

/** Without a folder, the data is kept in memory. */
export async function openEmbedded(folder?: string): Promise<Database> {
  const lite = await PGlite.create(folder);
  await lite.exec(SCHEMA);
  return {
    query: async <Row>(sql: string, values?: unknown[]) => (await lite.query<Row>(sql, values)).rows,
    close: () => lite.close(),
  };
}
