import { NotFound, PreconditionFailed, PreconditionRequired } from "@viewsmith/runtime";
import {
  type DeletePostReply,
  type DeletePostRequest,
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

  /** Each request has its own view, so `etag` and the handler see one and the same read. */
  #stored: StoredPost | undefined;

  override async etag(request: GetPostRequest): Promise<string> {
    return etagOf(await this.#load(request));
  }

  override async get(request: GetPostRequest): Promise<GetPostReply> {
    return { status: 200, body: (await this.#load(request)).post };
  }

  override async patch(request: EditPostRequest): Promise<EditPostReply> {
    if (!request.headers["if-match"]) throw new PreconditionRequired("Send the post's ETag as If-Match.");
    // If-Match has been compared by now, but another edit may land before this one: the store checks again.
    const changed = await this.services.posts.update(await this.#load(request), request.body);
    if (!changed) throw new PreconditionFailed("The post has just been changed.");
    return { status: 200, body: changed.post, headers: { etag: etagOf(changed) } };
  }

  override async delete(request: DeletePostRequest): Promise<DeletePostReply> {
    await this.services.posts.delete((await this.#load(request)).post.id);
    return { status: 204 };
  }

  async #load(request: GetPostRequest): Promise<StoredPost> {
    this.#stored ??= await this.services.posts.find(request.params.postId);
    if (!this.#stored) throw new NotFound("There is no such post.");
    await this.checkObjectPermissions(request, this.#stored.post);
    return this.#stored;
  }
}
