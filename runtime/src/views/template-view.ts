import type { ViewRequest } from "../exchange/request.js";
import type { Awaitable } from "../http/awaitable.js";
import { RenderedReply, type Reply } from "../http/reply.js";
import { View } from "./view.js";

type Context = Record<string, unknown>;

/**
 * Answers GET with a page from a template engine of the user's, which must escape what it inserts.
 *
 * @example extraViews: { "/about": TemplateView.asView({ template: Handlebars.compile("<h1>{{title}}</h1>") }) }
 */
export class TemplateView<Types = unknown> extends View<Types> {
  /** A compiled template: turns the context into text. */
  template: ((context: Context) => Awaitable<string>) | undefined = undefined;
  contentType: string = "text/html; charset=utf-8";
  extraContext: Readonly<Context> = {};

  /** The path's values and `extraContext`. Override it to add to them. */
  getContext(request: ViewRequest<Types>): Awaitable<Context> {
    return { ...request.params, ...this.extraContext };
  }

  async get(request: ViewRequest<Types>): Promise<Reply> {
    if (!this.template)
      throw new TypeError(`${this.constructor.name} needs a \`template\`: a function that gives text.`);
    const text = await this.template(await this.getContext(request));
    return new RenderedReply(200, { "content-type": this.contentType }, text);
  }
}
