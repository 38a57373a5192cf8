/**
 * An app's own types are the members `services`, `user` and `state` of the interface `AppTypes`, which the generated
 * `index.ts` declares and the user augments. These read them, with a fallback for each one that is left out.
 */

export type ServicesOf<Types> = Types extends { services: infer Services } ? Services : unknown;

export type UserOf<Types> = Types extends { user: infer User } ? User : unknown;

export type StateOf<Types> = Types extends { state: infer State } ? State : Record<string, unknown>;

/** What the host supplies: `raw`, `env` or `ctx`. */
export type HostValueOf<Types, Name extends string> = Types extends Record<Name, infer Value> ? Value : unknown;
