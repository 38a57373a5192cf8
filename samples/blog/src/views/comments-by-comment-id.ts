import { loadObject } from "@viewsmith/runtime";
import {
  CommentsByCommentIdViewBase,
  type DeleteCommentReply,
  type DeleteCommentRequest,
} from "../api/views/comments-by-comment-id.js";
import { isAuthor } from "../permissions.js";

export class CommentsByCommentIdView extends CommentsByCommentIdViewBase {
  override permissions = [isAuthor];

  readonly #comment = loadObject(
    this,
    ({ params }: DeleteCommentRequest) => this.services.comments.find(params.commentId),
    {
      notFound: "There is no such comment.",
    },
  );

  override async delete(): Promise<DeleteCommentReply> {
    await this.services.comments.delete(this.#comment().id);
    return { status: 204 };
  }
}
