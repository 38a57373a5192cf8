import type { Comment } from "../api/schemas/index.js";
import type { Database } from "./database.js";
import { type Page, pageOf, type PageQuery } from "./page.js";

export class Comments {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  async find(id: number): Promise<Comment | undefined> {
    return (await this.#read("select * from comments where id = $1", [id]))[0];
  }

  async list(postId: number, { cursor = 0, limit }: PageQuery): Promise<Page<Comment>> {
    const sql = "select * from comments where post_id = $1 and id > $2 order by id limit $3";
    return pageOf(await this.#read(sql, [postId, cursor, limit + 1]), limit);
  }

  /** Undefined if there is no such post. */
  async create(postId: number, authorId: number, text: string): Promise<Comment | undefined> {
    const [comment] = await this.#read(
      `insert into comments (post_id, author_id, text)
       select id, $2, $3 from posts where id = $1 for key share returning *`,
      [postId, authorId, text],
    );
    return comment;
  }

  async delete(id: number): Promise<void> {
    await this.#database.query("delete from comments where id = $1", [id]);
  }

  /** Runs a statement that gives rows of `comments`, and adds their authors. */
  #read(statement: string, values: unknown[]): Promise<Comment[]> {
    return this.#database.query<Comment>(
      `with found as (${statement})
       select found.*, created_at as "createdAt", to_jsonb(accounts) as author
       from found join accounts on accounts.id = author_id order by found.id`,
      values,
    );
  }
}
