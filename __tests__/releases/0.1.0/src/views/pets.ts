import type { Pet } from "../api/schemas/index.js";
import {
  type AddPetReply,
  type AddPetRequest,
  type ListPetsReply,
  type ListPetsRequest,
  PetsViewBase,
} from "../api/views/pets.js";

export class PetsView extends PetsViewBase {
  override renderers = { "text/csv": (pets: unknown) => (pets as Pet[]).map(({ name }) => name).join(",") };

  override get({ query, headers, cookies }: ListPetsRequest): ListPetsReply {
    const pets = [...this.services.pets.values()].filter(({ kind }) => query.kinds?.includes(kind) ?? true);
    const seen = JSON.stringify([query.age?.min, headers["x-trace"], cookies.theme]);
    return { status: 200, body: pets.slice(0, query.limit), headers: { "x-total": pets.length, "x-seen": seen } };
  }

  override async post({ body, user }: AddPetRequest): Promise<AddPetReply> {
    if (body.kind === "cat" && body.lives === 0) return { status: 409, body: { reason: "Too late" } };
    const pet: Pet = { ...body, id: this.services.pets.size + 1, notes: { keeper: user.id } };
    this.services.pets.set(pet.id, pet);
    return { status: 201, body: pet, headers: { location: `/v1/pets/${pet.id}` } };
  }
}
