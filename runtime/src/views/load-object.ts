import type { Exchange } from "../exchange/exchange.js";
import { andThen, type Awaitable } from "../http/awaitable.js";
import { NotFound } from "../http/errors.js";
import { demandObject } from "../policies/security/object-permissions.js";
import { LOADERS, type LoadingView } from "./object-loaders.js";

export interface LoadObjectOptions {
  /** The names of the handlers that have such an object. By default all. HEAD goes with `get`. */
  handlers?: readonly string[] | undefined;
  /** The `detail` of the 404. */
  notFound?: string | undefined;
}

/**
 * Says how a view finds the object that a request is about. After validation and before preconditions, the runtime
 * loads it, answers 404 if there is none, and 403 unless the object permissions allow it. Gives a function that gives it.
 *
 * @example readonly note = loadObject(this, ({ params }: GetNoteRequest) => this.services.notes.find(params.noteId));
 */
export function loadObject<Found, AnyRequest, Request = AnyRequest>(
  view: { readonly request: AnyRequest },
  load: (request: Request) => Found,
  { handlers, notFound }: LoadObjectOptions = {},
): () => NonNullable<Awaited<Found>> {
  if (view.request) throw new TypeError("loadObject must be called while the view is made: keep it in a field.");
  let loaded: NonNullable<Awaited<Found>> | undefined;

  ((view as LoadingView)[LOADERS] ??= []).push((request) => {
    if (handlers && !appliesTo(request, handlers)) return undefined;
    return andThen(load(request as unknown as Request) as Awaitable<Awaited<Found>>, (found) => {
      if (found == null) throw new NotFound(notFound);
      return andThen(demandObject(request, found), () => void (loaded = found));
    });
  });

  return () => {
    if (loaded !== undefined) return loaded;
    throw new TypeError(
      `${view.constructor.name} has no object here. loadObject gives it from the preconditions on, to its \`handlers\`.`,
    );
  };
}

/** Throws for a misspelt name, which would leave its handler unguarded. */
function appliesTo({ view, operation }: Exchange, handlers: readonly string[]): boolean {
  const stray = handlers.find((name) => typeof Reflect.get(view!, name) !== "function");
  if (stray !== undefined) throw new TypeError(`${view!.constructor.name} has no handler "${stray}" for loadObject.`);
  return handlers.includes(operation!.handler) || (operation!.handler === "head" && handlers.includes("get"));
}
