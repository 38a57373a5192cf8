import type { ServerSentEvent } from "@viewsmith/runtime";
import type { Post } from "../api/schemas/index.js";
import { PostsStreamViewBase, type StreamPostsReply, type StreamPostsRequest } from "../api/views/posts-stream.js";

export class PostsStreamView extends PostsStreamViewBase {
  override async get({ headers, signal }: StreamPostsRequest): Promise<StreamPostsReply> {
    const { posts } = this.services;
    const lastId = headers["last-event-id"] ?? (await posts.newestId());
    return { status: 200, body: eventsOf(posts.follow(lastId, signal)) };
  }
}

async function* eventsOf(posts: AsyncIterable<Post>): AsyncGenerator<ServerSentEvent<Post>> {
  for await (const post of posts) yield { id: String(post.id), data: post };
}
