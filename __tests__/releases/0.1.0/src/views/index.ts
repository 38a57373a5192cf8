import type { Views } from "../api/index.js";
import { KeepersView } from "./keepers.js";
import { PetsByPetIdPhotoView } from "./pets-by-pet-id-photo.js";
import { PetsByPetIdView } from "./pets-by-pet-id.js";
import { PetsView } from "./pets.js";
import { WeightsView } from "./weights.js";

/**
 * Each path's view: a class, `Class.asView({ ... })`, or a function that imports either.
 */
export const views = {
  "/keepers": KeepersView,
  "/pets": PetsView,
  "/pets/{petId}": PetsByPetIdView,
  "/pets/{petId}/photo": PetsByPetIdPhotoView,
  "/weights": WeightsView,
} satisfies Views;
