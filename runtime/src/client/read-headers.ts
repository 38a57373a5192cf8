import type { HeadersReader, ReplyHeader } from "./operation.js";
import { decoded } from "./read-json.js";

/** For an operation whose headers are all text that is neither decoded nor checked. */
export const readTextHeaders: HeadersReader = (response, headers, error) =>
  headers.flatMap(({ name, required }) => {
    const text = response.headers.get(name);
    if (text === null && required) throw error(` without the header ${name}, or CORS hides it.`, "header");
    return text === null ? [] : [[name, text] as const];
  });

export const readHeaders: HeadersReader = (response, headers, error, settings) =>
  headers.flatMap((own) =>
    readTextHeaders(response, [own], error, settings).map(([name, text]) => {
      const header: ReplyHeader = { ...own, ...settings };
      try {
        return [name, decoded(header.read ? header.read(text as string, header, response) : text, header)] as const;
      } catch (cause) {
        throw error(` with a wrong header ${name}: ${(cause as Error).message}`, "header", undefined, cause);
      }
    }),
  );
