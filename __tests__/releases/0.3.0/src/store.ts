import { atomic } from "@viewsmith/runtime/atomic";
import type { Charge } from "./api/schemas/charge.js";

export const rows: (Charge & { tenant: string })[] = [];
export const log: string[] = [];

export const db = atomic<string>(
  async (work) => {
    const result = await work("transaction");
    log.push("commit");
    return result;
  },
  { verify() {} },
);
