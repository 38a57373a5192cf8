import type { Operation } from "../../load/document.js";
import type { Age, Finding, Position, Versions } from "../finding.js";
import type { Calls } from "./calls.js";
import type { SchemaUse } from "../schemas/schema-findings.js";

/** A `SchemaUse` stands for the findings in its schemas, which are compared later for all operations at once. */
export type Findings = Iterable<Finding | SchemaUse>;

/** One operation in its two versions. */
export interface OperationPair {
  operations: Record<Age, Operation>;
  paths: Record<Age, string>;
  versions: Versions;
  /** Undefined for a webhook or a callback, whose requests the API sends and whose replies the client does. */
  calls: Calls | undefined;
}

export const inNew = (node: object, key?: string): Position => ({ version: "new", node, key });
export const inOld = (node: object, key?: string): Position => ({ version: "old", node, key });
