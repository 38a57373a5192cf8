import { idempotency, reverse } from "@viewsmith/runtime";
import { PostsByPostIdViewBase } from "../api/views/posts-by-post-id.js";
import {
  type CreatePostReply,
  type CreatePostRequest,
  type ListPostsReply,
  type ListPostsRequest,
  PostsViewBase,
} from "../api/views/posts.js";
import { idempotencyKeys } from "../store/idempotency-keys.js";
import { etagOf } from "./posts-by-post-id.js";

export class PostsView extends PostsViewBase {
  override middleware = [idempotency({ store: idempotencyKeys(this.services.database.query) })];

  override async get({ query }: ListPostsRequest): Promise<ListPostsReply> {
    return { status: 200, body: await this.services.posts.list(query) };
  }

  override async post(request: CreatePostRequest): Promise<CreatePostReply> {
    const stored = await this.services.posts.create(request.user.id, request.body);
    const location = reverse(request, PostsByPostIdViewBase.operations.getPost, { params: { postId: stored.id } });
    return { status: 201, body: stored, headers: { location, etag: etagOf(stored) } };
  }
}
