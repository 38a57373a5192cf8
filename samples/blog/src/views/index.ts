import type { Views } from "../api/index.js";
import { AccountsView } from "./accounts.js";
import { CommentsByCommentIdView } from "./comments-by-comment-id.js";
import { PostsByPostIdCommentsView } from "./posts-by-post-id-comments.js";
import { PostsByPostIdImageView } from "./posts-by-post-id-image.js";
import { PostsByPostIdView } from "./posts-by-post-id.js";
import { PostsStreamView } from "./posts-stream.js";
import { PostsView } from "./posts.js";
import { TokensView } from "./tokens.js";

export const views = {
  "/accounts": AccountsView,
  "/comments/{commentId}": CommentsByCommentIdView,
  "/posts": PostsView,
  "/posts/stream": PostsStreamView,
  "/posts/{postId}": PostsByPostIdView,
  "/posts/{postId}/comments": PostsByPostIdCommentsView,
  "/posts/{postId}/image": PostsByPostIdImageView,
  "/tokens": TokensView,
} satisfies Views;
