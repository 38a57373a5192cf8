import {
  type CreatePostReply,
  type CreatePostRequest,
  type ListPostsReply,
  type ListPostsRequest,
  PostsViewBase,
} from "../api/views/posts.js";
import { etagOf } from "./posts-by-post-id.js";

export class PostsView extends PostsViewBase {
  override async get({ query }: ListPostsRequest): Promise<ListPostsReply> {
    return { status: 200, body: await this.services.posts.list(query) };
  }

  override async post({ user, body }: CreatePostRequest): Promise<CreatePostReply> {
    const stored = await this.services.posts.create(user.id, body);
    return { status: 201, body: stored.post, headers: { location: `/posts/${stored.post.id}`, etag: etagOf(stored) } };
  }
}
