/** What `test` reports. */
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { RequestProof } from "../report/proof-lines.js";

export type FindingCode =
  | "server-error"
  | "no-reply"
  | "invalid-reply"
  | "invalid-request-accepted"
  | "credentials-not-needed"
  | "stranger-has-access"
  | "write-lost"
  | "if-match-ignored"
  | "deleted-remains";

/** A request that helps to show a finding. It holds none of a user's credentials. */
export interface Proof extends RequestProof {
  /** Set if the body is not text. */
  encoding?: "base64";
  /** Whose credentials were sent with it. */
  user?: string;
  /** The status of its reply, if one came. */
  status?: number;
}

export interface ContractFinding {
  /** Names it in the file of accepted findings. It does not depend on the seed. */
  id: string;
  operationId: string;
  code: FindingCode;
  message: string;
  /** In their order. The last shows the fault, and the others prepare it. */
  requests: Proof[];
  /** The other operations in which the same cause shows. */
  alsoIn: string[];
  /** Where the description has the operation. */
  file?: string | undefined;
  line?: number | undefined;
}

export interface TestedOperation {
  id: string;
  succeeded: boolean;
  /** How many were sent to it. */
  requests: number;
  /** If it never succeeded: the most common answer to a valid request. A 501 says that it is not built. */
  refusal?: { status: number; body: string; request: Proof };
}

export interface ContractResult {
  /** Without those that are accepted. */
  findings: ContractFinding[];
  accepted: ContractFinding[];
  operations: TestedOperation[];
  seed: number;
  /** About what was not tried, and about accepted findings that no longer show. */
  warnings: Diagnostic[];
}
