import SwaggerParser from "@apidevtools/swagger-parser";
import type { Source } from "./source.js";

/** Turns off swagger-parser's own readers, which reach any file or URL, and its parsers, which misread some YAML. */
export const NO_BUILT_INS = {
  resolve: { external: false, file: false, http: false },
  parse: { json: false, yaml: false, text: false, binary: false },
} as const;

/** Takes one file through swagger-parser, with our reader and parser as its plug-ins. */
export async function parseFile(read: () => Promise<Buffer>, parse: (bytes: Buffer) => Source): Promise<Source> {
  let source: Source | undefined;
  let fault: unknown;
  const keepFault = (error: unknown): never => {
    fault = error;
    throw error;
  };
  const reader = { order: 1, canRead: true, read: () => read().catch(keepFault) };
  const parser = {
    order: 1,
    canParse: true,
    allowEmpty: true,
    parse({ data }: { data: Buffer }): object {
      try {
        source = parse(data);
      } catch (error) {
        keepFault(error);
      }
      return source!.root ?? {};
    },
  };
  const options = {
    resolve: { ...NO_BUILT_INS.resolve, viewsmith: reader },
    parse: { ...NO_BUILT_INS.parse, viewsmith: parser },
  };
  try {
    // Given the real URL of a remote file, it would rewrite the servers in it.
    await new SwaggerParser().parse("description", options as SwaggerParser.Options);
  } catch (error) {
    // Once it has parsed a file it refuses fragments, OpenAPI 3.2 and unquoted versions, all of which we accept.
    if (!source) throw fault ?? error;
  }
  return source!;
}
