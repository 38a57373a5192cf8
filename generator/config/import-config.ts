import { createRequire } from "node:module";
import { createJiti } from "jiti";
import * as viewsmith from "../index.js";
import { isInstalled } from "./paths.js";
import { isRecord } from "./rules.js";

function defaultExport(exported: unknown): unknown {
  return isRecord(exported) && (exported["__esModule"] === true || "default" in exported)
    ? exported["default"]
    : exported;
}

/** Outside an async function `await` is a plain name, so the engine may complain of whatever follows it. */
function mayNeedAwait(error: unknown): boolean {
  return /^SyntaxError|await/.test(String(error));
}

/** The default export of a TypeScript or JavaScript file. It and the files it imports are read anew on each call. */
export async function importConfig(file: string, onFile?: (path: string) => void): Promise<unknown> {
  const jiti = createJiti(file, {
    // `check` writes nothing, not even a cache.
    fsCache: false,
    interopDefault: false,
    // The configuration also works where viewsmith is not among the project's packages.
    virtualModules: { viewsmith },
  });
  const { cache } = createRequire(file);
  const known = new Set(Object.keys(cache));
  try {
    // Only the synchronous way keeps ES modules out of Node's own cache, which cannot be emptied.
    return await defaultExport(jiti(file));
  } catch (error) {
    if (!mayNeedAwait(error)) throw error;
    return await defaultExport(await jiti.import(file));
  } finally {
    for (const path of Object.keys(cache)) {
      if (known.has(path) || isInstalled(path)) continue;
      onFile?.(path);
      delete cache[path];
    }
  }
}
