/** What `diff` reports. */
import type { ReplyProof, RequestProof } from "../report/proof-lines.js";

/** `unsure` is what cannot be decided, or depends on the client. */
export type ChangeLevel = "breaking" | "unsure" | "safe";

export type { ReplyProof, RequestProof };

export interface Change {
  /** Names it in the file of accepted breaks. It follows from what changed and where it is used, not from lines. */
  id: string;
  level: ChangeLevel;
  /** The kind of change, in kebab-case. */
  code: string;
  message: string;
  /** All that it reaches, such as `POST /orders` and `webhook orderPaid (POST)`. */
  operations: string[];
  /** The description in which `file` and `line` count: the new one, unless the thing is gone from it. */
  version: "old" | "new";
  /** Relative to the working folder. */
  file?: string;
  line?: number;
  /** The JSON Pointer within `file`. */
  pointer?: string;
  /** A request that the old description accepts and the new one refuses. */
  request?: RequestProof;
  /** A reply that the new description allows and the old one forbids. */
  reply?: ReplyProof;
}

export const LEVELS: readonly ChangeLevel[] = ["breaking", "unsure", "safe"];
