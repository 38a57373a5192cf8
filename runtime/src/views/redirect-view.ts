import { exchangeOf } from "../exchange/exchange.js";
import type { ViewRequest } from "../exchange/request.js";
import { andThen, type Awaitable } from "../http/awaitable.js";
import { Gone, NotFound } from "../http/errors.js";
import { VARIABLE } from "../http/path-template.js";
import type { Reply } from "../http/reply.js";
import { escapeUrl } from "../routing/location.js";
import { View } from "./view.js";

/**
 * Redirects every method.
 *
 * @example extraViews: { "/purchases/{id}": RedirectView.asView({ url: "/orders/{id}", status: 308 }) }
 */
export class RedirectView<Types = unknown> extends View<Types> {
  /** The target, in which `{name}` stands for a value of the path. Without one, the answer is 410. */
  url: string | undefined = undefined;
  status: 301 | 302 | 307 | 308 = 302;
  /** Whether the request's query is added to the target. */
  keepQuery: boolean = true;

  /** Override it to look the target up. Undefined gives 410. */
  getRedirectUrl({ pathValues }: ViewRequest<Types>): Awaitable<string | undefined> {
    return this.url?.replace(VARIABLE, (_, name: string) => {
      if (!Object.hasOwn(pathValues, name)) throw new TypeError(`The path has no {${name}} for the URL ${this.url}.`);
      // No escape keeps a client from reading these as steps up the target's path.
      if (/^\.\.?$/.test(pathValues[name]!)) throw new NotFound();
      return encodeURIComponent(pathValues[name]!);
    });
  }

  get(request: ViewRequest<Types>): Awaitable<Reply> {
    return andThen(this.getRedirectUrl(request), (url) => {
      if (!url) throw new Gone();
      const query = this.keepQuery ? exchangeOf(request).queryText : "";
      const [, target, fragment] = /^([^#]*)(.*)$/s.exec(url)!;
      const joint = query && (target!.includes("?") ? "&" : "?");
      return { status: this.status, headers: { location: escapeUrl(target + joint + query + fragment) } };
    });
  }

  post(request: ViewRequest<Types>): Awaitable<Reply> {
    return this.get(request);
  }

  put(request: ViewRequest<Types>): Awaitable<Reply> {
    return this.get(request);
  }

  patch(request: ViewRequest<Types>): Awaitable<Reply> {
    return this.get(request);
  }

  delete(request: ViewRequest<Types>): Awaitable<Reply> {
    return this.get(request);
  }

  /** The body is for the target to judge. */
  override readBody(_request: ViewRequest<Types>): Awaitable<void> {}
}
