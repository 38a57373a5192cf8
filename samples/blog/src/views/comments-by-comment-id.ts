import { NotFound } from "@viewsmith/runtime";
import {
  CommentsByCommentIdViewBase,
  type DeleteCommentReply,
  type DeleteCommentRequest,
} from "../api/views/comments-by-comment-id.js";
import { isAuthor } from "../permissions.js";

export class CommentsByCommentIdView extends CommentsByCommentIdViewBase {
  override permissions = [isAuthor];

  override async delete(request: DeleteCommentRequest): Promise<DeleteCommentReply> {
    const comment = await this.services.comments.find(request.params.commentId);
    if (!comment) throw new NotFound("There is no such comment.");
    await this.checkObjectPermissions(request, comment);
    await this.services.comments.delete(comment.id);
    return { status: 204 };
  }
}
