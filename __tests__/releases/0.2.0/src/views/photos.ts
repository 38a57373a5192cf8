import { contentDisposition } from "@viewsmith/runtime";
import { type AddPhotoReply, type AddPhotoRequest, PhotosViewBase } from "../api/views/photos.js";

export class PhotosView extends PhotosViewBase {
  override post({ body: { file } }: AddPhotoRequest): AddPhotoReply {
    return { status: 200, body: file, headers: { "content-disposition": contentDisposition(file.name) } };
  }
}
