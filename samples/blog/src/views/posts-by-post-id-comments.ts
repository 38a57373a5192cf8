import { NotFound, throttle } from "@viewsmith/runtime";
import {
  type CreateCommentReply,
  type CreateCommentRequest,
  type ListCommentsReply,
  type ListCommentsRequest,
  PostsByPostIdCommentsViewBase,
} from "../api/views/posts-by-post-id-comments.js";

export class PostsByPostIdCommentsView extends PostsByPostIdCommentsViewBase {
  override operationPolicies = { post: { throttles: [throttle({ limit: 5, seconds: 60 })] } };

  override async get({ params, query }: ListCommentsRequest): Promise<ListCommentsReply> {
    if (!(await this.services.posts.find(params.postId))) throw new NotFound("There is no such post.");
    return { status: 200, body: await this.services.comments.list(params.postId, query) };
  }

  override async post({ params, user, body }: CreateCommentRequest): Promise<CreateCommentReply> {
    const comment = await this.services.comments.create(params.postId, user.id, body.text);
    if (!comment) throw new NotFound("There is no such post.");
    return { status: 201, body: comment };
  }
}
