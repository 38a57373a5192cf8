import { createHash, timingSafeEqual } from "node:crypto";
import { createApp } from "./api/index.js";
import type { NoteStore } from "./note-store.js";
import { views } from "./views/index.js";

declare module "./api/index.js" {
  interface AppTypes {
    services: { notes: NoteStore };
    user: { name: string };
  }
}

/** Compares digests, so that the time it takes tells nothing about the secret. */
function isSameSecret(given: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(secret));
}

export function createNotesApp(notes: NoteStore, token: string) {
  return createApp({
    views,
    services: { notes },
    security: {
      token: ({ credential }) => (isSameSecret(credential, token) ? { user: { name: "ada" } } : undefined),
    },
  });
}
