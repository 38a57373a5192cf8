import type { Client } from "./client.js";
import type { ClientOperation, Given } from "./operation.js";
import { readReply } from "./read-reply.js";
import { send } from "./send.js";
import { draftOf } from "./write-request.js";

/** What each generated function does. What only some operations need, they name, so that other bundles lack it. */
export function invoke<Reply>(client: Client, request: object, operation: ClientOperation): Promise<Reply> {
  const given = request as Given;
  const { signal } = given;
  const run = async (): Promise<Reply> => {
    const draft = draftOf(operation, operation.server?.(client) ?? client.baseUrl, given, client.headers);
    // No step waits for another, so the body is written before the caller can change it.
    await Promise.all((operation.steps ?? []).map((step) => step(draft, operation, given, client)));
    const response = await send(draft, operation, client, given);
    return (await readReply(response, operation, client, signal)) as Reply;
  };
  // A credential's function, middleware or the user's own `fetch` may not heed the signal.
  return new Promise((resolve, reject) => {
    // A signal of React Native has no reason.
    const abort = (): void => reject(signal!.reason ?? Object.assign(new Error("Aborted"), { name: "AbortError" }));
    if (signal?.aborted) return abort();
    signal?.addEventListener("abort", abort);
    void run()
      .then(resolve, reject)
      .then(() => signal?.removeEventListener("abort", abort));
  });
}
