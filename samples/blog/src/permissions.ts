import type { Permission } from "@viewsmith/runtime";
import type { AppTypes } from "./api/index.js";
import type { Author } from "./api/schemas/index.js";
import type { StoredPost } from "./store/posts.js";

export const isAuthor: Permission<AppTypes, { author: Author }> = {
  hasPermission: () => true,
  hasObjectPermission: ({ user }, _view, { author }) => author.id === user?.id,
  message: "Only its author may change this.",
};

export const isPostAuthor: Permission<AppTypes, StoredPost> = {
  ...isAuthor,
  hasObjectPermission: ({ user }, _view, { post }) => post.author.id === user?.id,
};
