import type SwaggerParser from "@apidevtools/swagger-parser";
import { IDENTIFYING_KEYWORD } from "../references/scopes.js";
import type { SourceFile } from "./source-file.js";
import { swaggerParser, withFiles } from "./swagger-parser.js";

/** Has swagger-parser gather a description's files, from those that are asked for to all that they refer to. */
export class Gatherer {
  readonly #read: (url: string) => Promise<SourceFile>;
  readonly #files = new Map<string, Promise<SourceFile>>();
  /** swagger-parser asks for all files at once. We read one at a time, so that their total size can be limited. */
  #previous: Promise<SourceFile | undefined> = Promise.resolve(undefined);

  /** `read` decides what may be read: swagger-parser's own readers would reach any file or URL. */
  constructor(read: (url: string) => Promise<SourceFile>) {
    this.#read = read;
  }

  async gather(urls: readonly string[]): Promise<void> {
    const wanted = new Set(urls.filter((url) => !this.#files.has(url)));
    if (wanted.size === 0) return;
    const options = withFiles(async (url) => {
      // It takes a $ref in an example for a reference, and a URL may be an $id, so only a needed URL is fetched.
      if (this.#files.has(url) || !(wanted.has(url) || url.startsWith("file:"))) return {};
      const reading = this.#previous.then(() => this.#read(url));
      this.#files.set(url, reading);
      const source = await (this.#previous = reading.catch(() => undefined));
      return source && resolvesPlainly(source, url) ? source.root : {};
    });
    const start = { openapi: "3.1.0", paths: {}, files: [...wanted].map(($ref) => ({ $ref })) };
    const parser = await swaggerParser();
    // Its error is not ours to report, as it also follows a $ref in an example, and gives up on one that is no URI.
    // Nothing is lost: `file` throws why a needed file could not be read, at the reference that needs it, and a file
    // that was not reached is asked for by name in a later round.
    await parser.resolve(start as unknown as SwaggerParser["api"], options).catch(() => undefined);
  }

  /** A gathered file. Why one could not be read is thrown only here, once it is known to be needed. */
  file(url: string): Promise<SourceFile> | undefined {
    return this.#files.get(url);
  }
}

/** swagger-parser resolves against the URL that it asked for, which a link, a redirect or an `$id` makes wrong. */
function resolvesPlainly(source: SourceFile, url: string): boolean {
  return source.key !== "" && source.url === url && url.startsWith("file:") && !IDENTIFYING_KEYWORD.test(source.text);
}
