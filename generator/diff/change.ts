/** What `diff` reports. */

/** `unsure` is what cannot be decided, or depends on the client. */
export type ChangeLevel = "breaking" | "unsure" | "safe";

/** A request that the old description accepts and the new one refuses. */
export interface RequestProof {
  method: string;
  /** The path, with the base path and the query. */
  target: string;
  headers: Record<string, string>;
  body?: string;
}

/** A reply that one description allows and the other forbids. The payload of a webhook has no status. */
export interface ReplyProof {
  status?: number;
  headers: Record<string, string>;
  body?: string;
}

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
  request?: RequestProof;
  reply?: ReplyProof;
}

export const LEVELS: readonly ChangeLevel[] = ["breaking", "unsure", "safe"];
