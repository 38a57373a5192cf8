import type { Without } from "./v1-types.js";

/**
 * A reply that requires the headers `Names`, which a request's steps can set. Those that the app's types name as
 * `suppliedHeaders` become optional. The app must ask for that, since other code may read them from the reply, and a view
 * without `etag` would send no tag.
 */
export type Supplied<Types, Names extends string, Reply extends { headers: object }> = Types extends {
  suppliedHeaders: infer Given extends string;
}
  ? Omit<Reply, "headers"> & HeadersMember<Optional<Reply["headers"], Names & Lowercase<Given>>>
  : Reply;

type Optional<Headers, Names extends string> = Without<Headers, Names> & Partial<Pick<Headers, Names & keyof Headers>>;

type HeadersMember<Headers> = {} extends Headers ? { headers?: Headers } : { headers: Headers };
