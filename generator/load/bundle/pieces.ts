import type SwaggerParser from "@apidevtools/swagger-parser";
import { swaggerParser, withFiles } from "../files/swagger-parser.js";
import { fragmentOf, pathOf, percentDecoded } from "../json-pointer.js";
import { isContainer, own, type RawObject } from "../raw.js";

/**
 * A key as swagger-parser is to see it. It must leave alone a `$ref` that is settled, dangling or data in an example,
 * and it fails on a lone surrogate and loses `__proto__`.
 */
export function hide(key: string): string {
  return key === "$ref" || key === "__proto__" || key.startsWith("\0") || /\p{Cs}/u.test(key)
    ? `\0${Buffer.from(key, "utf16le").toString("hex")}`
    : key;
}

function reveal(key: string): string {
  return key.startsWith("\0") ? Buffer.from(key.slice(1), "hex").toString("utf16le") : key;
}

/** Parts of other files. swagger-parser writes each in place of one reference to it, and points the others there. */
export class Pieces {
  readonly #contents = new Map<string, unknown>();
  readonly #urls = new Map<string, string>();

  /** The URL by which to refer to the part at `place`. */
  add(place: string, isShared: boolean, content: () => unknown): string {
    let url = this.#urls.get(place);
    if (url === undefined) {
      url = `file:///piece-${this.#contents.size}`;
      // Both are set before the content is made, which may refer to itself.
      this.#urls.set(place, url);
      this.#contents.set(url, undefined);
      this.#contents.set(url, { value: content() });
      if (!isShared) this.#urls.delete(place);
    }
    return `${url}#/value`;
  }

  async join(document: RawObject): Promise<RawObject> {
    // It refuses OpenAPI 3.2, so the document goes inside one that it takes.
    const wrapper = { openapi: "3.1.0", paths: {}, document } as unknown as SwaggerParser["api"];
    const options = withFiles(async (url) => this.#contents.get(url));
    const joined = this.#contents.size > 0 ? await (await swaggerParser()).bundle(wrapper, options) : wrapper;
    return restore(own(joined, "document"), joined) as RawObject;
  }
}

function restore(value: unknown, wrapper: object): unknown {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map((item) => restore(item, wrapper));
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) =>
      key === "$ref"
        ? [
            key,
            fragmentOf(
              directPath(member as string, wrapper)
                .slice(1)
                .map(reveal),
            ),
          ]
        : [reveal(key), restore(member, wrapper)],
    ),
  );
}

/** Its pointers may pass through other references, which JSON Pointer does not allow. */
function directPath(fragment: string, wrapper: object): string[] {
  let path: string[] = [];
  for (const key of pathOf(percentDecoded(fragment))) {
    const holder = path.reduce<unknown>(own, wrapper);
    const detour = own(holder, key) === undefined ? own(holder, "$ref") : undefined;
    if (typeof detour === "string") path = directPath(detour, wrapper);
    path.push(key);
  }
  return path;
}
