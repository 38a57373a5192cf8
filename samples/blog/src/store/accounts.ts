import { createHash, randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import type { Author, Token } from "../api/schemas/index.js";
import type { Database } from "./database.js";

/** Neither passwords nor tokens are stored, only their hashes. */
export class Accounts {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Undefined if the name is taken. */
  async create(name: string, password: string): Promise<Author | undefined> {
    const salt = randomBytes(16);
    const [account] = await this.#database.query<Author>(
      "insert into accounts (name, salt, password_hash) values ($1, $2, $3) on conflict do nothing returning *",
      [name, salt, await hashPassword(password, salt)],
    );
    return account;
  }

  async findByPassword(name: string, password: string): Promise<Author | undefined> {
    const [row] = await this.#database.query<{ id: number; salt: Uint8Array; password_hash: Uint8Array }>(
      "select id, salt, password_hash from accounts where name = $1",
      [name],
    );
    // An unknown name takes as long as a wrong password.
    const hash = await hashPassword(password, row?.salt ?? randomBytes(16));
    return row && timingSafeEqual(hash, row.password_hash) ? { id: row.id, name } : undefined;
  }

  async issueToken(accountId: number): Promise<Token> {
    const token = randomBytes(32).toString("base64url");
    const [row] = await this.#database.query<{ expiresAt: Date }>(
      `with expired as (delete from tokens where expires_at < now())
       insert into tokens values ($1, $2, now() + interval '30 days') returning expires_at as "expiresAt"`,
      [hashToken(token), accountId],
    );
    return { ...row!, token };
  }

  async findByToken(token: string): Promise<Author | undefined> {
    const [account] = await this.#database.query<Author>(
      "select id, name from tokens join accounts on id = account_id where hash = $1 and expires_at > now()",
      [hashToken(token)],
    );
    return account;
  }
}

function hashPassword(password: string, salt: Uint8Array): Promise<Buffer> {
  const cost = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };
  return new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, 32, cost, (error, hash) => (error ? reject(error) : resolve(hash)));
  });
}

/** A token is random and long, so a quick hash is enough. */
function hashToken(token: string): Buffer {
  return createHash("sha256").update(token).digest();
}
