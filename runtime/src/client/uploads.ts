import { isStream } from "../http/reply.js";
import type { Content, Draft } from "./operation.js";
import { declaresRedirect } from "./redirects.js";

/** A smaller file is worth its copy, with which it can follow a redirect. */
const LARGE_FILE = 2 ** 26;

/**
 * Node's `fetch` keeps a copy of all that it sends, unless it is to fail at a redirect. Workers refuse that option, so
 * other platforms are left as they are.
 */
export function withoutCopy(content: Content, draft: Draft): Content {
  const isNode = (globalThis as { process?: { versions?: { undici?: string } } }).process?.versions?.undici;
  if (isNode && (isStream(content) || (content instanceof Blob && content.size > LARGE_FILE))) {
    draft.init = (operation) => (declaresRedirect(operation) ? undefined : { redirect: "error", window: null });
    draft.receive = abortable;
  }
  return content;
}

/** With that option, a signal no longer reaches the body of the reply after a garbage collection. */
function abortable(response: Response, signal: AbortSignal): Response {
  const { body, url, redirected, type } = response;
  // No `Response` can be made with a higher status.
  if (!body || response.status > 599) return response;
  const copy = new Response(body.pipeThrough(new TransformStream(), { signal }), response);
  return Object.defineProperties(copy, {
    url: { value: url },
    redirected: { value: redirected },
    type: { value: type },
  });
}
