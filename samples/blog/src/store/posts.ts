import { EventEmitter } from "node:events";
import type { Post, PostPatch } from "../api/schemas/index.js";
import type { Database } from "./database.js";
import { type Page, pageOf, type PageQuery } from "./page.js";

/** A row. It goes into a reply as it is: only the columns that the description declares are sent. */
export interface StoredPost extends Post {
  /** Grows with each change. */
  version: number;
}

/** How soon a stream notices a post that another process has stored. */
const POLL_MS = 2000;

export class Posts {
  readonly #database: Database;
  readonly #published = new EventEmitter().setMaxListeners(0);

  constructor(database: Database) {
    this.#database = database;
  }

  async find(id: number): Promise<StoredPost | undefined> {
    return (await this.#read("select * from posts where id = $1", [id]))[0];
  }

  async list({ cursor, limit }: PageQuery): Promise<Page<Post>> {
    const sql = "select * from posts where $1::integer is null or id < $1 order by id desc limit $2";
    const found = await this.#read(sql, [cursor ?? null, limit + 1]);
    return pageOf(found.reverse(), limit);
  }

  async create(authorId: number, { title, subtitle, text }: Post.Input): Promise<StoredPost> {
    // The lock makes posts appear in the order of their ids, so that `follow` skips none.
    const [stored] = await this.#read(
      `insert into posts (author_id, title, subtitle, text)
       select $1, $2, $3, $4 from pg_advisory_xact_lock(2) returning *`,
      [authorId, title, subtitle ?? null, text],
    );
    this.#database.afterCommit(() => this.#published.emit("post"));
    return stored!;
  }

  /** Undefined if the post has changed since `current` was read. */
  async update(current: StoredPost, patch: PostPatch): Promise<StoredPost | undefined> {
    const { id, title, subtitle, text } = { ...current, ...patch };
    const [stored] = await this.#read(
      `update posts set title = $3, subtitle = $4, text = $5, version = version + 1
       where id = $1 and version = $2 returning *`,
      [id, current.version, title, subtitle ?? null, text],
    );
    return stored;
  }

  async delete(id: number): Promise<void> {
    await this.#database.query("delete from posts where id = $1", [id]);
  }

  async newestId(): Promise<number> {
    const [row] = await this.#database.query<{ id: number | null }>("select max(id) as id from posts");
    return row?.id ?? 0;
  }

  /** Each post after `lastId`, until `signal` aborts. It reads as the client does, so a slow one fills no memory. */
  async *follow(lastId: number, signal: AbortSignal): AsyncGenerator<Post> {
    while (!signal.aborted) {
      const news = this.#awaitNews(signal);
      const found = await this.#read("select * from posts where id > $1 order by id limit 100", [lastId]);
      yield* found;
      lastId = found.at(-1)?.id ?? lastId;
      if (found.length === 0) await news;
    }
  }

  #awaitNews(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#published.off("post", wake);
        signal.removeEventListener("abort", wake);
        resolve();
      };
      const timer = setTimeout(wake, POLL_MS);
      this.#published.on("post", wake);
      signal.addEventListener("abort", wake);
    });
  }

  /** Runs a statement that gives rows of `posts`, and adds their authors. The oldest comes first. */
  #read(statement: string, values: unknown[]): Promise<StoredPost[]> {
    return this.#database.query<StoredPost>(
      `with found as (${statement})
       select found.*, created_at as "createdAt", to_jsonb(accounts) as author
       from found join accounts on accounts.id = author_id order by found.id`,
      values,
    );
  }
}
