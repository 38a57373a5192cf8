import type { Views } from "../api/index.js";
import { MoneyView } from "./money.js";

/**
 * Each path's view: a class, `Class.asView({ ... })`, or a function that imports either.
 */
export const views = {
  "/donations": MoneyView,
} satisfies Views;
