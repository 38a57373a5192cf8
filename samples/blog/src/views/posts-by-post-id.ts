import { loadObject, PreconditionFailed } from "@viewsmith/runtime";
import {
  type DeletePostReply,
  type EditPostReply,
  type EditPostRequest,
  type GetPostReply,
  type GetPostRequest,
  PostsByPostIdViewBase,
} from "../api/views/posts-by-post-id.js";
import { isAuthor } from "../permissions.js";
import type { StoredPost } from "../store/posts.js";

export function etagOf({ version }: StoredPost): string {
  return `"${version}"`;
}

export class PostsByPostIdView extends PostsByPostIdViewBase {
  override operationPolicies = {
    patch: { permissions: [isAuthor] },
    delete: { permissions: [isAuthor] },
  };

  readonly #stored = loadObject(this, ({ params }: GetPostRequest) => this.services.posts.find(params.postId), {
    notFound: "There is no such post.",
  });

  override etag(): string {
    return etagOf(this.#stored());
  }

  override get(): GetPostReply {
    return { status: 200, body: this.#stored() };
  }

  override async patch(request: EditPostRequest): Promise<EditPostReply> {
    // If-Match has been compared by now, but another edit may land before this one: the store checks again.
    const changed = await this.services.posts.update(this.#stored(), request.body);
    if (!changed) throw new PreconditionFailed("The post has just been changed.");
    return { status: 200, body: changed, headers: { etag: etagOf(changed) } };
  }

  override async delete(): Promise<DeletePostReply> {
    await this.services.posts.delete(this.#stored().id);
    return { status: 204 };
  }
}
