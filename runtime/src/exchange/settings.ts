import type { Awaitable } from "../http/awaitable.js";
import type { HttpError } from "../http/errors.js";
import type { Incoming } from "../http/incoming.js";
import type { Reply, ReplyHeaders } from "../http/reply.js";
import type { SecurityRequirement, SecurityScheme } from "../wire/operation.js";
import type { Problem } from "../wire/replies/problem.js";
import type { WireSettings } from "../wire/settings.js";
import type { Authenticator, PoliciesFor } from "./policies.js";
import type { OperationRequest, ViewRequest } from "./request.js";
import type { Support } from "./support.js";
import type { ViewFactory } from "./view-steps.js";

/** pino and `console` both fit. */
export interface Logger {
  error(details: object, message: string): void;
}

/** The count of a window, which starts with the first request after the last one ended. */
export interface Tally {
  count: number;
  /** Until the window ends. */
  remainingMs: number;
}

/** Where throttles count. `increment` must be atomic: concurrent calls each get a count of their own. */
export interface ThrottleStore {
  increment(key: string, windowSeconds: number): Awaitable<Tally>;
  read(key: string, windowSeconds: number): Awaitable<Tally | undefined>;
}

export interface LoginThrottle {
  /**
   * Called before credentials are judged, and after: once, or once for each refused one. Throws to refuse the request,
   * whatever they are worth. `guess` is the same whenever the same credentials come again. It holds them, so never log it.
   */
  check(request: ViewRequest, isRefused: boolean, guess?: string): Awaitable<void>;
}

/** Made by `trustProxies`. */
export interface Proxies {
  /** @internal */
  address(incoming: Incoming): string | undefined;
  /** @internal */
  origin(incoming: Incoming): string | undefined;
}

/** Made by `temporaryFiles`. */
export interface Uploads {
  /** @internal Called before the body is read. */
  prepare(request: ViewRequest): void;
}

/** All that deals with credentials. Generated code names it where the description has schemes, else it is not bundled. */
export interface Guard {
  /** @internal */
  authenticate(request: ViewRequest, requirements: readonly SecurityRequirement[]): Awaitable<void>;
  /** @internal */
  challenges(request: ViewRequest): string;
  /** @internal The names of the API keys that are sent in the query. */
  queryNames(schemes: Readonly<Record<string, SecurityScheme>>): string[];
}

/** Gives a reply whose body is the `errorBody` of the app's types, or any reply where they have none. */
export type ErrorFormatter<Types> = (
  problem: Problem,
  request: ViewRequest<Types>,
) => Types extends { errorBody: infer Body }
  ? { status: number; body: Body; headers?: ReplyHeaders | undefined; mediaType?: string | undefined }
  : Reply;

/** The options of an app that the steps of a request read. */
export interface RequestOptions<Types = unknown> {
  /** Where throttles count. By default in this process's memory. */
  throttleStore?: ThrottleStore | undefined;
  /** `throttleLogins({ limit, seconds })` limits the refused credentials that one address may send. */
  loginThrottle?: LoginThrottle | undefined;
  /** The name of a query parameter that overrides Accept: `"format"` allows `?format=csv`. */
  formatParameter?: string | undefined;
  /** `trustProxies(count)`. Without it, X-Forwarded-For, -Proto and -Host are ignored. */
  proxies?: Proxies | undefined;
  /** Gets unexpected errors. By default `console`. */
  logger?: Logger | undefined;
  /** Reshapes every error. Headers such as Allow and Retry-After are kept. */
  formatError?: ErrorFormatter<Types> | undefined;
  /**
   * Gives the HTTP error for an exception that is none, before anything is logged. Undefined leaves it a logged 500.
   *
   * @example mapError: (error) => (isDuplicate(error) ? new Conflict("It exists.") : undefined)
   */
  mapError?: ((error: unknown, request: ViewRequest<Types>) => HttpError | undefined) | undefined;
  /** The status for a request that breaks its schema. By default 400. */
  validationStatus?: 400 | 422 | undefined;
  /** `temporaryFiles()` of `@viewsmith/runtime/node` keeps multipart files on disk. Without it they are in memory. */
  uploads?: Uploads | undefined;
  /** Makes a logged 500, and not just a warning, of a handler that forgets its object permissions or has none to ask. */
  strictPermissions?: boolean | undefined;
}

/** One app's options, checked, with what follows from them. */
export interface AppSettings extends Support {
  readonly title: string;
  readonly basePath: string;
  readonly securitySchemes: Readonly<Record<string, SecurityScheme>>;
  readonly guard?: Guard;
  readonly options: RequestOptions &
    Omit<PoliciesFor, "security"> & {
      notImplemented?: ((request: OperationRequest) => Awaitable<Reply>) | undefined;
      createView?: ViewFactory | undefined;
    };
  readonly authenticators: ReadonlyMap<string, Authenticator<unknown, never>>;
  /** Without the option, the first throttle that counts makes one. */
  throttleStore: ThrottleStore | undefined;
  /** Those that have been logged. */
  readonly warnings: Set<string>;
  readonly wire: WireSettings;
}
