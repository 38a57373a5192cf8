import type { Views } from "../api/index.js";
import { GreetingsByNameView } from "./greetings-by-name.js";
import { HelloView } from "./hello.js";

export const views = {
  "/greetings/{name}": GreetingsByNameView,
  "/hello": HelloView,
} satisfies Views;
