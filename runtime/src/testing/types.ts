import type { Api, BaseOf } from "../app/api.js";
import type { BinaryBody, ServerSentComment, TextBody } from "../http/reply.js";
import type { AnyStatus } from "../http/status.js";
import type { GivenParameters, Member, Slot, TargetArguments } from "../wire/parameters/write/arguments.js";
import type { Problem } from "../wire/replies/problem.js";

/** Each operation id, and the route that has it. */
type RoutesById<TheApi extends Api> = {
  [Path in keyof TheApi["routes"] as `${Values<TheApi["routes"][Path]["methods"]> & string}`]: TheApi["routes"][Path];
};
type Values<T> = T[keyof T];

/** Through `infer`, a compiler message lists the ids and suggests one, instead of naming this type. */
export type OperationId<TheApi extends Api> = keyof RoutesById<TheApi> extends infer Id extends string ? Id : never;

/** For a misspelt id the compiler falls back on all of them, and would then only miss an argument. */
type IsSeveral<Id, All = Id> = Id extends unknown ? ([All] extends [Id] ? false : true) : never;

type TypesOf<TheApi extends Api, Id> = Member<
  Member<Member<BaseOf<Member<RoutesById<TheApi>, Id>>, "operations">, Id>,
  "types"
>;

type Sendable<Body> =
  Body extends ReadableStream<Uint8Array>
    ? BinaryBody | string
    : Body extends AsyncIterable<infer Item>
      ? AsyncIterable<Item> | readonly Item[]
      : Body;

/** One member for each media type. `mediaType` may be left out for the first that is declared. */
type Content<Request, Unfilled> = Request extends { body: infer Body; mediaType: infer MediaType }
  ? Slot<
      "body",
      Sendable<Unfilled extends { body: infer Input } ? Input : Body>,
      undefined extends Body ? true : false
    > & {
      mediaType?: MediaType extends `${infer Type}*${string}` ? `${Type}${string}` : MediaType;
    }
  : never;

type Arguments<Request, Unfilled> = TargetArguments<Request, Unfilled> &
  GivenParameters<"headers", Member<Request, "headers">, Member<Unfilled, "headers">, unknown> &
  GivenParameters<"cookies", Member<Request, "cookies">, Member<Unfilled, "cookies">, unknown> &
  Content<Request, Unfilled> & { signal?: AbortSignal };

/** What a call takes after the operation's id. Headers and cookies may have further names, for credentials. */
export type CallArguments<TheApi extends Api, Id> =
  Arguments<Member<TypesOf<TheApi, Id>, "request">, Member<TypesOf<TheApi, Id>, "unfilled", {}>> extends infer Given
    ? {} extends Given
      ? [given?: Given]
      : [OperationId<TheApi>, IsSeveral<Id>] extends [Id, true]
        ? [given?: Given]
        : [given: Given]
    : never;

type Received<Body> = unknown extends Body
  ? Body
  : [BinaryBody] extends [Body]
    ? Uint8Array
    : [TextBody] extends [Body]
      ? Exclude<Body, TextBody>
      : Body extends AsyncIterable<infer Item>
        ? AsyncIterable<WithoutComments<Item>>
        : Body;
type WithoutComments<Item> = Item extends ServerSentComment ? ("data" extends keyof Item ? never : Item) : Item;

type Declared<Reply> = Reply extends Response
  ? never
  : Reply extends { status: infer Status; body?: unknown }
    ? { status: Status; body: Received<Reply["body"]>; headers: Headers }
    : never;

/** The declared replies, and the app's error body under every other status. */
export type CallReply<TheApi extends Api, Id, Types = unknown> =
  Declared<Member<TypesOf<TheApi, Id>, "reply">> extends infer Known
    ? | Known
      | {
          status: Exclude<AnyStatus, StatusOf<Known>>;
          body: Types extends { errorBody: infer Body } ? Body : Problem;
          headers: Headers;
        }
    : never;
type StatusOf<Reply> = Reply extends { status: infer Status } ? Status : never;

export type WithStatus<Reply, Status> = Reply extends { status: infer Own }
  ? Status extends Own
    ? Reply
    : never
  : never;
