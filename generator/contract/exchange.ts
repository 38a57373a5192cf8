/** A request as it is planned, and as it went. */
import type { Json } from "../load/document.js";
import type { JsonObject, Path } from "../values/parts.js";
import type { Body, Endpoint } from "./endpoints.js";
import type { Proof } from "./result.js";
import type { User } from "./users.js";

/** The values of a request: parameters under their location and name, and `body`. */
export type Input = JsonObject;

/** A value that names something, and where it was found. */
export interface Binding {
  value: Json;
  /** The exchange that made or listed the thing. Undefined for a value that is made up or supplied. */
  from?: Exchange;
  /** Finds the value again when `from` is repeated. */
  read?(from: Exchange): Json | undefined;
}

/** By the key of a `Need`. */
export type Bindings = ReadonlyMap<string, Binding>;

/**
 * Which values are replaced by new ones each time that a step is sent, as many must be unique: those with names such
 * as `slug`; also other texts, unless the description has an example of them; or all.
 */
export type Renewal = "none" | "names" | "texts" | "all";

export interface Step {
  endpoint: Endpoint;
  user: User;
  input: Input;
  body: Body | undefined;
  bindings: Bindings;
  renewal: Renewal;
  /** The parts of `input` that are sent as they are: neither renewed, nor bound, nor supplied. */
  kept?: readonly Path[];
  /** The part that is under test. */
  at?: Path;
  /** What is special about that part, or else about the request. */
  label?: string;
  /** The rule that the request is meant to break. */
  breaks?: string;
  /** In place of the body that `input` has. */
  content?: { type?: string; text: string };
  /** A refusal is what it asks for, so that need not be declared. */
  expectsRefusal?: boolean;
  /** A router or a proxy may refuse it in its own way, as for a NUL in the path. */
  mayNotArrive?: boolean;
  /** The user who fetches the ETag, if not the one who sends the request. */
  reader?: User;
  /** Earlier exchanges whose effect it is to show. */
  after?: readonly Exchange[];
}

export interface Reply {
  /** 0 if none came. */
  status: number;
  /** Why none came, or why it is not whole. */
  failure?: "timeout" | "cut" | "down" | undefined;
  headers: Headers;
  text: string;
  /** False for a stream or a very large body, of which `text` is the start. */
  isWhole: boolean;
  /** The body, if it is JSON. An integer beyond 2^53 is its digits as text. */
  json: Json | undefined;
}

export interface Exchange extends Reply {
  /** Counts up through the run. */
  number: number;
  step: Step;
  /** The step's input as it was sent. */
  sent: Input;
  /** Without the user's credentials. */
  request: Proof;
  /** The GET that gave its ETag or version. */
  lookup: Exchange | undefined;
  succeeded: boolean;
}

/** The exchanges and all that they build on, in the order in which they went. */
export function historyOf(exchanges: readonly Exchange[]): Exchange[] {
  const all = new Set(exchanges);
  for (const { step } of all) {
    for (const { from } of step.bindings.values()) if (from) all.add(from);
    for (const earlier of step.after ?? []) all.add(earlier);
  }
  return [...all].sort((a, b) => a.number - b.number);
}

/** Such as `the query parameter limit` or `/tags/0 of the body`. */
export function describePath([place, ...rest]: Path): string {
  if (place === "body") return rest.length === 0 ? "the body" : `/${rest.join("/")} of the body`;
  return `the ${place} parameter ${rest.join("/")}`;
}
