import type { Permission } from "@viewsmith/runtime";
import type { AppTypes } from "./api/index.js";
import type { Author } from "./api/schemas/index.js";

export const isAuthor: Permission<AppTypes, { author: Author }> = {
  hasPermission: () => true,
  hasObjectPermission: ({ user }, _view, { author }) => author.id === user?.id,
  message: "Only its author may change this.",
};
