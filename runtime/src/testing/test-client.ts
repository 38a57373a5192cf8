import type { Api } from "../app/api.js";
import type { AppHandler } from "../app/app-handler.js";
import type { App } from "../app/app.js";
import type { TestOverrides } from "../exchange/exchange.js";
import { handleFetch } from "../hosts/fetch.js";
import type { UserOf } from "../http/app-types.js";
import { type Handler, HANDLER } from "../http/handler.js";
import type { AnyStatus } from "../http/status.js";
import type { ViewClass } from "../views/view-class.js";
import type { Operation } from "../wire/operation.js";
import { isStream } from "../wire/replies/streams.js";
import { checkError } from "./check-error.js";
import { readReplyBody } from "./read-reply.js";
import type { CallArguments, CallReply, OperationId, WithStatus } from "./types.js";
import { type Given, writeRequest } from "./write-request.js";

export interface TestClientOptions {
  /** Sent with every call. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** What `request.address` gives. By default `127.0.0.1`. */
  address?: string | undefined;
  /** Values for the variables of `basePath`. */
  basePathValues?: Readonly<Record<string, string>> | undefined;
  /** Whether a reply that breaks the description makes the call reject. By default true. */
  validateReplies?: boolean | undefined;
  /**
   * Holds the runtime's own errors, and thrown ones, to the description too. With `"declared"`, a call rejects if an
   * error breaks the response of its status; with `"all"`, also if its status has none.
   */
  validateErrors?: "declared" | "all" | undefined;
}

export interface TestClient<TheApi extends Api, Types> {
  /** Calls an operation. Checking `status` narrows `body`. An error that would be a 500 makes the call reject. */
  call<Id extends OperationId<TheApi>>(
    id: Id,
    ...given: CallArguments<TheApi, Id>
  ): Promise<CallReply<TheApi, Id, Types>>;
  /** As `call`, but rejects unless the reply has this status. */
  expect<Status extends AnyStatus, Id extends OperationId<TheApi>>(
    status: Status,
    id: Id,
    ...given: CallArguments<TheApi, Id>
  ): Promise<WithStatus<CallReply<TheApi, Id, Types>, Status>>;
  /** A client that is this user wherever an operation takes credentials. Without `scopes`, it has them all. */
  as(user: UserOf<Types>, scopes?: readonly string[]): TestClient<TheApi, Types>;
}

/**
 * Calls an app's operations in this process, through every step that a real request takes.
 *
 * @example const { body } = await createTestClient(app).as(ada).expect(201, "createNote", { body: { text: "Hi" } });
 */
export function createTestClient<TheApi extends Api, Types>(
  app: App<TheApi, Types>,
  options: TestClientOptions = {},
): TestClient<TheApi, Types> {
  return clientFor(app, options, undefined) as TestClient<TheApi, Types>;
}

interface AnyReply {
  status: number;
  body: unknown;
  headers: Headers;
}

function clientFor(app: App, options: TestClientOptions, actor: TestOverrides["actor"]): object {
  return {
    call: (id: string, given?: Given) => call(app, options, actor, id, given),
    async expect(status: number, id: string, given?: Given): Promise<AnyReply> {
      const reply = await call(app, options, actor, id, given);
      if (reply.status === status) return reply;
      const problem = reply.status >= 400 ? `: ${JSON.stringify(reply.body)}` : "";
      throw new Error(`${id} answered ${reply.status}, not ${status}${problem}`);
    },
    as: (user: unknown, scopes?: readonly string[]) => clientFor(app, options, { user, scopes }),
  };
}

async function call(
  app: App,
  { headers, address = "127.0.0.1", basePathValues, validateReplies = true, validateErrors }: TestClientOptions,
  actor: TestOverrides["actor"],
  id: string,
  given: Given = {},
): Promise<AnyReply> {
  const operation = await operationOf(app.api, id);
  const own = app[HANDLER] as AppHandler;
  // The limits are for what the server reads, not for what it sends.
  const settings = { ...own.wire, limits: { ...own.wire.limits, bodyBytes: Infinity, depth: Infinity } };
  const request = writeRequest(
    operation,
    app.basePath,
    { ...given, params: { ...basePathValues, ...given.params } },
    settings,
  );
  for (const [name, value] of Object.entries(headers ?? {}))
    if (!request.headers.has(name)) request.headers.set(name, value);

  const errors: unknown[] = [];
  const overrides: TestOverrides = { actor, validateReplies, errors };
  const handler: Handler = {
    handle: (incoming) => own.handle(incoming, overrides),
    owns: (target, method) => own.owns(target, method),
    report: (error) => void errors.push(error),
  };
  const response = await handleFetch(handler, request, { address });
  if (errors.length > 0) throw errors[0];
  if (validateErrors && overrides.hasThrown) await checkError(response, operation, validateErrors, settings);
  // A stream that breaks tells its reader only that it did.
  const rethrow = (error: unknown): never => {
    throw errors[0] ?? error;
  };
  const body = await readReplyBody(response, operation, overrides.returned).catch(rethrow);
  return { status: response.status, headers: response.headers, body: isStream(body) ? guarded(body, rethrow) : body };
}

async function* guarded(items: AsyncIterable<unknown>, rethrow: (error: unknown) => never): AsyncGenerator<unknown> {
  try {
    yield* items;
  } catch (error) {
    rethrow(error);
  }
}

async function operationOf({ routes }: Api, id: string): Promise<Operation> {
  const entry = Object.values(routes).find(({ methods }) => Object.values(methods).includes(id));
  if (!entry) throw new TypeError(`The description has no operation "${id}".`);
  return ((await entry.load()) as ViewClass).operations![id]!;
}
