import type { Views } from "../api/index.js";
import { ChargesView } from "./charges.js";
import { EventsView } from "./events.js";

/**
 * Each path's view: a class, `Class.asView({ ... })`, or a function that imports either.
 */
export const views = {
  "/charges": ChargesView,
  "/events": EventsView,
} satisfies Views;
