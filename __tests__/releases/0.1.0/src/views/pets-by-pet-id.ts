import { NotFound, or, type Permission } from "@viewsmith/runtime";
import type { AppTypes } from "../api/index.js";
import type { Pet } from "../api/schemas/index.js";
import {
  type GetPetReply,
  type GetPetRequest,
  PetsByPetIdViewBase,
  type RemovePetReply,
  type RemovePetRequest,
} from "../api/views/pets-by-pet-id.js";

const isStaff: Permission<AppTypes> = { hasPermission: ({ user }) => user?.id === "staff" };
const isKeeper: Permission<AppTypes, Pet> = {
  hasPermission: () => true,
  hasObjectPermission: ({ user }, _view, pet) => pet.notes?.["keeper"] === user?.id,
};

export class PetsByPetIdView extends PetsByPetIdViewBase {
  override operationPolicies = { delete: { permissions: [or(isStaff, isKeeper)] } };
  /** Names that a later `View` may want for itself. */
  readonly object = "pet";
  readonly deadline = "soon";

  getObject(id: number): Pet | undefined {
    return this.services.pets.get(id);
  }

  override etag({ params }: GetPetRequest): string | undefined {
    return this.getObject(params.petId)?.name;
  }

  override get({ params, user }: GetPetRequest): GetPetReply {
    const pet = this.getObject(params.petId);
    if (!pet) return { status: 404, body: { reason: `No such ${this.object} for ${user?.id ?? "you"}` } };
    return { status: 200, body: pet };
  }

  override async delete(request: RemovePetRequest): Promise<RemovePetReply> {
    const pet = this.getObject(request.params.petId);
    if (!pet) throw new NotFound();
    await this.checkObjectPermissions(request, pet);
    this.services.pets.delete(pet.id);
    return { status: 204 };
  }
}
