import { essence, isJson } from "../http/media-type.js";
import { contentFor } from "../wire/content-for.js";
import type { Operation } from "../wire/operation.js";
import { checkHeaders } from "../wire/replies/declared-headers.js";
import { checkValue } from "../wire/replies/check-reply.js";
import { readBack } from "../wire/replies/json-text.js";
import { renderHeaders } from "../wire/replies/headers.js";
import { declaredReply } from "../wire/replies/render-reply.js";
import type { WireSettings } from "../wire/settings.js";

/** Throws unless the reply that an error became is one that the operation declares. It leaves the body unread. */
export async function checkError(
  response: Response,
  operation: Operation,
  which: "declared" | "all",
  settings: WireSettings,
): Promise<void> {
  try {
    const declared = declaredReply(operation, response.status);
    if (!declared && which === "all") throw new Error("The status is not declared.");
    if (!declared) return;
    const context = { ...settings.requestValidation, direction: "reply" as const };
    const headers = renderHeaders(response.headers);
    checkHeaders(headers, headers, declared.headers ?? [], context);

    // The error of a status that declares no content may explain itself, as no client of the description reads it.
    if (!declared.content?.length || operation.method === "HEAD") return;
    const mediaType = essence(response.headers.get("content-type") ?? "");
    const content = contentFor(declared.content, response.headers.get("content-type") ?? "");
    if (!content) {
      const offers = declared.content.map((each) => each.mediaType).join(", ");
      throw new Error(`It is ${mediaType || "empty"}, but the description declares ${offers}.`);
    }
    if (isJson(mediaType)) checkValue(readBack(await response.clone().text()), content.validate, context);
  } catch (cause) {
    const reason = `${(cause as Error).message} See \`formatError\`.`;
    throw new Error(`The ${response.status} of ${operation.id} is outside the description. ${reason}`, { cause });
  }
}
