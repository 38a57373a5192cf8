import type { Support } from "../exchange/support.js";
import { type Connection, handleFetch } from "../hosts/fetch.js";
import { HANDLER, type Hostable } from "../http/handler.js";
import type { Api } from "./api.js";
import { AppHandler } from "./app-handler.js";
import type { AnyOptions } from "./options.js";
import { buildRouter } from "./route-table.js";
import { settle } from "./settings.js";
import { mediaTypeSupport, parameterSupport } from "./support.js";

/** What `createApp` gives. Pass it to `serve` or an adapter, or call `fetch`. */
export interface App<TheApi extends Api = Api, Types = unknown> extends Hostable {
  /**
   * Answers a web `Request`. It needs no `this`. Throttles need the client's address, which only the host knows.
   * A view finds the second and third arguments in `request.env` and `request.ctx`.
   *
   * @example const response = await app.fetch(new Request("http://localhost/orders/1"));
   */
  readonly fetch: (request: Request, connection?: Connection, ctx?: object) => Promise<Response>;
  readonly api: TheApi;
  /** The description's, or the option's. */
  readonly basePath: string;
  /** Never set. It carries the app's types to the test client. */
  readonly types?: Types;
}

/** The generated `createApp` types the options for its description. */
export function assembleApp<TheApi extends Api, Types>(
  api: TheApi,
  options: object = {},
  support: Support = {},
): App<TheApi, Types> {
  const settings = settle({ ...api, ...support }, options as AnyOptions);
  const handler = new AppHandler(settings, buildRouter(api, settings, options as AnyOptions));
  return {
    fetch: (request, connection, ctx) => handleFetch(handler, request, connection, ctx),
    api,
    basePath: settings.basePath,
    [HANDLER]: handler,
  };
}

/** For generated code that does not say what its description needs. */
export function buildApp<TheApi extends Api, Types>(api: TheApi, options?: object): App<TheApi, Types> {
  return assembleApp(api, options, { parameterSupport, mediaTypeSupport });
}
