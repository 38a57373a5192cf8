import { relative, sep } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** `unordered` is what a merge leaves behind: it means the same, so it is not drift, and is rewritten only with other changes. */
export type ChangeKind = "stale" | "missing" | "left-over" | "edited" | "unordered";

/** A generated file that is not as it should be. */
export interface Change {
  kind: ChangeKind;
  /** Absolute, as are `copy` and `remove`. */
  file: string;
  /** With LF line endings. */
  before?: string;
  after?: string;
  /** Where the old content is saved first, as some of it may be a person's. */
  copy?: string;
  /** Deleted before anything is written: a left-over, or this file's name in other letter case. */
  remove?: string;
}

export interface AddedMethod {
  className: string;
  name: string;
  operationId: string;
  /** Such as `GET /orders/{orderId}`. */
  label: string;
  /** Of the class, if it exists already. */
  line?: number;
}

/** A file of the user's to start, to add to, or to make follow a rename. */
export interface ViewEdit {
  file: string;
  /** The exact text that `after` was made from; absent for a new file. */
  before?: string;
  after: string;
  methods: AddedMethod[];
  /** The paths that get a registry entry. */
  paths: string[];
  /** Whether it is an extra file that is started once, and may lie anywhere. */
  isExtra?: boolean;
  /** Where the old content is saved first, as some of it is replaced. */
  copy?: string;
}

/** A rename in the description that the user's code had not followed. */
export interface PendingRename {
  /** Such as `the path /orders/{id} is now /orders/{orderId}`. */
  summary: string;
  /** `generate --fix` follows a pending one. An ambiguous one is left to you. */
  state: "pending" | "followed" | "ambiguous";
  /** The files that following it changes, from the working folder. */
  files: string[];
}

/** Everything that `generate` would do. Making one writes nothing. */
export interface Plan {
  out: string;
  cwd: string;
  changes: Change[];
  /** How many generated files are right already. */
  unchanged: number;
  /** Written last. `interim` owns the old files and the new, and stands while they are being swapped. */
  manifest: { file: string; interim: string; change: Change | undefined };
  /** Temporary files of runs that were killed. */
  scraps: string[];
  views: ViewEdit[];
  renames: PendingRename[];
  /** No class serves them, and none can be started. A rename or a notice says why. */
  pathsWithoutClass: string[];
  /** Warnings about what generating cannot mend. */
  notices: Diagnostic[];
}

export const withLf = (text: string): string => (text.includes("\r") ? text.replaceAll("\r\n", "\n") : text);

/** By code unit, which is the same in every locale. */
export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const relativePath = (from: string, file: string): string => relative(from, file).replaceAll(sep, "/") || ".";
