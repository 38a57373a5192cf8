import type { Client } from "./client.js";
import { addCredentials } from "./credentials.js";
import type { ClientOperation, Send } from "./operation.js";
import { readReply } from "./read-reply.js";
import { draftOf, type Given, requestOf } from "./write-request.js";

/** What each generated function does. */
export async function call<Reply>(client: Client, request: object, operation: ClientOperation): Promise<Reply> {
  const given = request as Given;
  const draft = draftOf(operation, client.baseUrl, given, client.headers);
  await addCredentials(draft, operation, client.credentials);

  // A browser's `fetch` refuses to be a method of anything else.
  const { fetch: own = fetch, middleware = [] } = client;
  const direct: Send = async (sent) => own(sent);
  const send = middleware.reduceRight<Send>(
    (next, layer) => async (sent) => layer(sent, next, operation),
    operation.redirect?.(direct, draft, operation) ?? direct,
  );
  const response = await send(requestOf(draft, operation, { ...client.init, ...given.init, signal: given.signal }));
  return (await readReply(response, operation, given.signal)) as Reply;
}
