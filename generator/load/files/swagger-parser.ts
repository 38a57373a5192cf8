import type SwaggerParser from "@apidevtools/swagger-parser";
import { isContainer } from "../raw.js";

/** Imported on demand: a description in one file has nothing to gather or bundle. */
export async function swaggerParser(): Promise<typeof SwaggerParser> {
  return (await import("@apidevtools/swagger-parser")).default;
}

/** Turns off its own readers, which reach any file or URL, and its parsers, which misread some YAML. */
export const NO_BUILT_INS = {
  resolve: { external: false, file: false, http: false },
  parse: { json: false, yaml: false, text: false, binary: false },
} as const;

/** Options under which it gets the content of every file from `contentOf`. */
export function withFiles(contentOf: (url: string) => Promise<unknown>): SwaggerParser.Options {
  const reader = { order: 1, canRead: true, read: async ({ url }: { url: string }) => [await contentOf(url)] };
  const parse = ({ data: [content] }: { data: unknown[] }): unknown => (isContainer(content) ? content : {});
  return {
    resolve: { ...NO_BUILT_INS.resolve, external: true, viewsmith: reader },
    parse: { ...NO_BUILT_INS.parse, viewsmith: { order: 1, canParse: true, allowEmpty: true, parse } },
  } as SwaggerParser.Options;
}
