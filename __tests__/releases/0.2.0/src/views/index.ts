// SPDX-License-Identifier: MIT
import type { Views } from "../api/index.js";
import { BidsView } from "./bids.js";
import { LotsByLotIdView } from "./lots-by-lot-id.js";
import { LotsView } from "./lots.js";
import { PhotosView } from "./photos.js";

/**
 * Each path's view: a class, `Class.asView({ ... })`, or a function that imports either.
 */
export const views = {
  "/bids": BidsView,
  "/lots": LotsView,
  "/lots/{lotId}": LotsByLotIdView,
  "/photos": PhotosView,
} satisfies Views;
