import type { Description } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { Samples } from "./schemas/samples.js";
import type { Change, ChangeLevel, ReplyProof } from "./change.js";
import type { Call } from "./proofs/call.js";
import type { Written } from "./unread/written.js";

export type Age = Change["version"];

export const otherAge = (age: Age): Age => (age === "old" ? "new" : "old");

/** A shared schema meets many operations, and proofs are looked for in only a few. */
export const MAX_OPERATIONS_TRIED = 4;

/** One of the two descriptions. */
export interface Version {
  description: Description;
  context: SchemaContext;
  samples: Samples;
}

export interface WrittenVersion extends Version {
  written: Written;
}

export type Versions = Readonly<Record<Age, WrittenVersion>>;

/** Call this before each search for examples, or an earlier search may have spent the effort that is allowed. */
export function renewBudgets(versions: Versions): void {
  for (const { samples } of Object.values(versions)) samples.renewBudget();
}

/** An object of a description, and perhaps one of its keys. */
export interface Position {
  version: Age;
  node: object;
  key?: string | undefined;
  /** Stands in for a node that is not written anywhere, such as the schema that a discriminator implies. */
  around?: object;
}

/**
 * A change as one operation meets it. Searching for examples is costly, so it waits until the findings about one
 * place have been put together.
 */
export interface Finding {
  /** Its level as long as nothing is proved. */
  level: ChangeLevel;
  code: string;
  /** What changed, as a sentence. */
  statement: string;
  /** As in `Difference`. */
  item?: string | undefined;
  /** What that means for a client, as long as nothing is proved. */
  consequence?: string | undefined;
  position: Position;
  /** Requests that may prove a break. */
  calls?: (() => Iterable<Call>) | undefined;
  /** Replies that do prove one. */
  replies?: (() => Iterable<ReplyProof>) | undefined;
  /** Looks for a value that shows the change. Without one, it may be only another way to write the same schema. */
  isReal?: (() => boolean) | undefined;
}
