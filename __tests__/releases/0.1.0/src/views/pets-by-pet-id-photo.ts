import {
  PetsByPetIdPhotoViewBase,
  type PutPhotoReply,
  type PutPhotoRequest,
} from "../api/views/pets-by-pet-id-photo.js";

export class PetsByPetIdPhotoView extends PetsByPetIdPhotoViewBase {
  override async put(request: PutPhotoRequest): Promise<PutPhotoReply> {
    if (request.mediaType === "image/png") return new Response(await new Response(request.body).arrayBuffer());
    return { status: 200, body: request.body.file, headers: { "x-width": request.body.width ?? 0 } };
  }
}
