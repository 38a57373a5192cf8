import type { Database } from "./database.js";

export interface Image {
  mediaType: "image/png" | "image/jpeg";
  content: Uint8Array;
}

export class Images {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  async find(postId: number): Promise<Image | undefined> {
    const sql = 'select media_type as "mediaType", content from images where post_id = $1';
    return (await this.#database.query<Image>(sql, [postId]))[0];
  }

  /** False if there is no such post. */
  async put(postId: number, { mediaType, content }: Image): Promise<boolean> {
    const stored = await this.#database.query(
      `insert into images select id, $2, $3 from posts where id = $1 for key share
       on conflict (post_id) do update set media_type = $2, content = $3 returning post_id`,
      [postId, mediaType, content],
    );
    return stored.length > 0;
  }
}
