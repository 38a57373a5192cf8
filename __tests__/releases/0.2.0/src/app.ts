import { deadline, transaction } from "@viewsmith/runtime";
import { compression } from "@viewsmith/runtime/compression";
import { temporaryFiles } from "@viewsmith/runtime/node";
import { createApp } from "./api/index.js";
import type { Failure, Lot } from "./api/schemas/index.js";
import { views } from "./views/index.js";

export interface Store {
  rows: (Lot & { seller: string })[];
  log: string[];
}

declare module "./api/index.js" {
  interface AppTypes {
    services: Store;
    user: { id: string };
    errorBody: Failure;
  }
}

export const store: Store = { rows: [], log: [] };

export const app = createApp({
  views,
  services: store,
  createView: (Class) => new Class(store as never),
  security: { token: ({ credential }) => ({ user: { id: credential } }) },
  strictPermissions: true,
  uploads: temporaryFiles(),
  formatError: ({ status, title }) => ({ status, body: { reason: title } }),
  middleware: [
    deadline({ seconds: 60 }),
    compression(),
    transaction(async (work) => {
      await work().catch((error: unknown) => {
        store.log.push("rollback");
        throw error;
      });
    }),
  ],
});
