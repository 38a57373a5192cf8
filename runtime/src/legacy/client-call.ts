import { invoke } from "../client/call.js";
import type { Client } from "../client/client.js";
import { addCredentials } from "../client/credentials.js";
import { chooseContent } from "../client/declared-content.js";
import type { ClientOperation, RequestStep } from "../client/operation.js";
import { readHeaders } from "../client/read-headers.js";
import { addBody, addCookies, addFixedQuery, addLastEventId } from "../client/request-steps.js";

/** In release 0.2.0 every upload was kept in memory, and so could follow a redirect. */
const keepUpload: RequestStep = (draft) => {
  draft.init = draft.receive = undefined;
};

const steps = [addFixedQuery, addCookies, addLastEventId, addBody, keepUpload, addCredentials];

/** For the functions that release 0.2.0 generated, which do not name what they need. */
export function call<Reply>(client: Client, request: object, operation: ClientOperation): Promise<Reply> {
  return invoke(client, request, { ...operation, steps, chooseContent, readHeaders });
}
