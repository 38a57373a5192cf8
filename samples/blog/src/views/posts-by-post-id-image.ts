import { buffer } from "node:stream/consumers";
import { loadObject, NotFound, UnsupportedMediaType } from "@viewsmith/runtime";
import {
  type GetImageReply,
  type GetImageRequest,
  PostsByPostIdImageViewBase,
  type PutImageReply,
  type PutImageRequest,
} from "../api/views/posts-by-post-id-image.js";
import { isAuthor } from "../permissions.js";

/** The bytes that each kind of file starts with. */
const SIGNATURES = { "image/png": "89504e470d0a1a0a", "image/jpeg": "ffd8ff" };

export class PostsByPostIdImageView extends PostsByPostIdImageViewBase {
  override limits = { uploadBytes: 2_000_000 };
  override operationPolicies = { put: { permissions: [isAuthor] } };

  readonly #stored = loadObject(this, ({ params }: PutImageRequest) => this.services.posts.find(params.postId), {
    handlers: ["put"],
    notFound: "There is no such post.",
  });

  override async get({ params }: GetImageRequest): Promise<GetImageReply> {
    const image = await this.services.images.find(params.postId);
    if (!image) throw new NotFound("There is no such image.");
    // A browser must not guess that what a user has uploaded is a page.
    const headers = { "x-content-type-options": "nosniff" };
    return { status: 200, mediaType: image.mediaType, body: image.content, headers };
  }

  override async put({ mediaType, body }: PutImageRequest): Promise<PutImageReply> {
    const content = await buffer(body);
    if (!content.toString("hex", 0, 8).startsWith(SIGNATURES[mediaType])) {
      throw new UnsupportedMediaType(`The content is not ${mediaType}.`);
    }
    const isStored = await this.services.images.put(this.#stored().id, { mediaType, content });
    if (!isStored) throw new NotFound("The post has just been deleted.");
    return { status: 204 };
  }
}
