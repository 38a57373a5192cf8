import type { Authenticator } from "../exchange/policies.js";
import type { OperationRequest, ViewRequest } from "../exchange/request.js";
import type { ErrorFormatter, RequestOptions } from "../exchange/settings.js";
import type { Awaitable } from "../http/awaitable.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import type { CredentialOf } from "../policies/security/credentials.js";
import type { FormatCheck } from "../validation/validator.js";
import type { Policies, View } from "../views/view.js";
import type { Api, Injectable, Registered, ViewsOf } from "./api.js";
import type { UndeclaredProperty } from "./undeclared.js";

/** The options whose types do not depend on the description. */
export interface CommonOptions<Types> extends Omit<Policies<Types>, "security">, RequestOptions<Types> {
  /** In place of the path of the description's first server. It may have variables: `/api/{version}`. */
  basePath?: string | undefined;
  /** Hand-written views, by paths that the description does not have. The base path does not apply to them. */
  extraViews?: Readonly<Record<string, Registered<Injectable<{ dispatch: unknown }>>>> | undefined;
  /**
   * Makes each request's view, inside the app's middleware, so that its constructor can take dependencies.
   *
   * @example createView: (Class, request) => request.state.scope.build(Class)
   */
  createView?: ((Class: Injectable<View<Types>>, request: ViewRequest<Types>) => Awaitable<View<Types>>) | undefined;
  /** Checks for the description's own `format` names. */
  formats?: Readonly<Record<string, FormatCheck>> | undefined;
  /** Turns a reply that breaks the description into a logged 500. For development and tests. */
  validateReplies?: boolean | undefined;
  /** Answers 400 to a query parameter that is not declared. */
  refuseUnknownQuery?: boolean | undefined;
  /**
   * Is told each undeclared property of a request or a reply, once for each operation, whether it is kept or not.
   *
   * @example onUndeclared: (property) => log.warn(property, "Undeclared property")
   */
  onUndeclared?: ((property: UndeclaredProperty) => unknown) | undefined;
  /** How long an event stream may be quiet before it sends a keep-alive comment. By default 15; 0 sends none. */
  heartbeatSeconds?: number | undefined;
}

type NotImplementedHandler<Types> = (request: OperationRequest<Types>) => Awaitable<Reply>;

type ServicesOption<Types> = Types extends { services: infer Services }
  ? { services: Services }
  : { services?: unknown };

/** The runtime's own errors have another shape, so an app that names one must format them. */
type ErrorOption<Types> = Types extends { errorBody: unknown } ? { formatError: ErrorFormatter<Types> } : unknown;

/** Without `createView`, nothing would give a view's constructor its arguments. */
type Injection<Path extends PropertyKey> =
  { createView: object } | { views?: { readonly [P in Path]?: (new () => unknown) | (() => unknown) } | undefined };

/** Infers the type of `formatError`, which includes `undefined` unless it is sure to be set. */
export type WithFormat<Format> = { formatError: Format } | { formatError?: unknown };

/** The app's types, with the `errorBody` that its `formatError` gives. */
export type WithErrorBody<Types, Format> = undefined extends Format
  ? Types
  : Types extends { errorBody: unknown }
    ? Types
    : Types & { errorBody: Format extends (...given: never[]) => infer Formatted ? BodyOf<Formatted> : unknown };

type BodyOf<Formatted> = Formatted extends Response | RenderedReply
  ? unknown
  : "body" extends keyof Formatted
    ? Formatted["body"]
    : undefined;

type Authenticators<TheApi extends Api, Types> = {
  readonly [Name in keyof TheApi["securitySchemes"]]: Authenticator<
    Types,
    CredentialOf<TheApi["securitySchemes"][Name]>
  >;
};

type SchemesOf<Entry> = Entry extends { schemes: readonly (infer Name)[] } ? Name : never;

/** One authenticator for each scheme in `Needed`, or one function for all schemes. */
type SecurityOption<All, Needed, Types> = [Needed] extends [never]
  ? { security?: Listed<Partial<All>> | ForEveryScheme<Types, keyof All> | undefined }
  : { security: Listed<Pick<All, Needed & keyof All> & Partial<All>> | ForEveryScheme<Types, keyof All> };

/** The same type, which a compiler message shows by its properties. */
type Listed<Members> = Members extends unknown ? { [Name in keyof Members]: Members[Name] } : never;

/** The compiler suggests a name for a misspelt one only if every alternative has it. */
type ForEveryScheme<Types, Names extends PropertyKey> = Authenticator<Types, unknown> & {
  readonly [Name in Exclude<Names, keyof CallableFunction | keyof typeof Object.prototype>]?: never;
};

type Security<TheApi extends Api, Types, Path extends keyof TheApi["routes"]> = SecurityOption<
  Authenticators<TheApi, Types>,
  SchemesOf<TheApi["routes"][Path]>,
  Types
>;

/** `Path` is the paths that have a view. Only their schemes need an authenticator. */
export type AppOptionsOf<
  TheApi extends Api,
  Types,
  Path extends keyof TheApi["routes"] = keyof TheApi["routes"],
> = CommonOptions<Types> &
  ServicesOption<Types> &
  ErrorOption<Types> &
  NoInfer<Injection<Path>> &
  NoInfer<Security<TheApi, Types, Path>> & {
    /** By path: a class, `Class.asView({ ... })`, or a function that imports either. */
    views?: { readonly [P in Path]?: ViewsOf<TheApi>[P] } | undefined;
  } & (
    | {
        /** Answers, after every check, for operations that have no view or whose handler throws `NotImplemented`. */
        notImplemented: NotImplementedHandler<Types>;
      }
    | { views: ViewsOf<TheApi>; notImplemented?: undefined }
  );

/** The options as the runtime reads them, whatever the description. */
export interface AnyOptions extends CommonOptions<unknown> {
  views?: Readonly<Record<string, unknown>> | undefined;
  notImplemented?: NotImplementedHandler<unknown> | undefined;
  services?: unknown;
  security?: Policies["security"] | Authenticator<unknown, never>;
}
