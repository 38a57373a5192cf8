import type { Awaitable } from "../http/awaitable.js";
import { isStream } from "../http/reply.js";
import type { Content, Draft } from "./operation.js";
import { declaresRedirect } from "./redirects.js";

/** 64 MiB, written so that a bundler can leave it out. A smaller file is worth its copy, with which it can follow a redirect. */
const LARGE_FILE = 67_108_864;

/**
 * Node's `fetch` keeps a copy of all that it sends, unless it is to fail at a redirect. Workers refuse that option, so
 * other platforms are left as they are.
 */
export function withoutCopy(content: Content, draft: Draft): Content {
  const isNode = (globalThis as { process?: { versions?: { undici?: string } } }).process?.versions?.undici;
  if (isNode && (isStream(content) || (content instanceof Blob && content.size > LARGE_FILE))) {
    draft.init = (operation) => (declaresRedirect(operation) ? undefined : { redirect: "error", window: null });
    draft.receive = receive;
  }
  return content;
}

async function receive(sent: Awaitable<Response>, signal: AbortSignal): Promise<Response> {
  try {
    return abortable(await sent, signal);
  } catch (cause) {
    if ((cause as { cause?: Error } | undefined)?.cause?.message !== "unexpected redirect") throw cause;
    const advice = 'To follow it, and so keep the upload in memory, pass init: { redirect: "follow" }.';
    throw new TypeError(`The server answered an upload with a redirect. ${advice}`, { cause });
  }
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
