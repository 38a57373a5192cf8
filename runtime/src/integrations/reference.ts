import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { ViewRequest } from "../exchange/request.js";
import type { Awaitable } from "../http/awaitable.js";
import { HttpError } from "../http/errors.js";
import { RenderedReply } from "../http/reply.js";
import { View } from "../views/view.js";
import { withServer } from "./reference-description.js";
import { contentSecurityPolicy, referencePage, START_SCRIPT } from "./reference-page.js";

export interface ReferenceOptions {
  /** Where the page is, by default `/docs`. The description is `openapi.json` under it. */
  path?: string | undefined;
  /** Origins that the page may call besides its own, such as an OAuth provider. */
  connectTo?: readonly string[] | undefined;
  /** The API's path as browsers see it, where a proxy changes it. By default the mount path and the base path. */
  serverUrl?: string | undefined;
  /** The folder of `swagger-ui-dist`, for a bundled server that cannot resolve that package. */
  assets?: string | undefined;
}

const HTML = "text/html; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";
const RENDERER_FILES: Readonly<Record<string, string>> = {
  "swagger-ui-bundle.js": SCRIPT,
  "swagger-ui.css": "text/css; charset=utf-8",
  "favicon-32x32.png": "image/png",
  "oauth2-redirect.html": HTML,
  "oauth2-redirect.js": SCRIPT,
};

interface Content {
  readonly key: string;
  readonly body: string | Uint8Array;
  readonly etag: string;
}

/**
 * Views for the description and for an interactive page, Swagger UI, which needs the package `swagger-ui-dist`.
 *
 * @example createApp({ views, extraViews: referenceViews(description) });
 */
export function referenceViews(description: object, options: ReferenceOptions = {}): Record<string, new () => View> {
  const { path = "/docs", connectTo = [], serverUrl, assets } = options;
  const { openapi, info } = (description ?? {}) as { openapi?: unknown; info?: { title?: unknown } };
  if (typeof openapi !== "string") {
    throw new TypeError(
      "referenceViews needs an OpenAPI 3 description. `viewsmith generate --description` writes one.",
    );
  }
  if (!/^\/[^?#{}]*$/.test(path)) {
    throw new TypeError(`The reference page's path "${path}" must start with a slash, and have no ?, # or variable.`);
  }
  const folder = path.endsWith("/") ? path : `${path}/`;
  const policy = contentSecurityPolicy(connectTo);
  const page = referencePage(String(info?.title ?? "API reference"), `.${folder.slice(path.lastIndexOf("/"))}`);
  const serverOf = (request: ViewRequest): string => serverUrl ?? (`${request.mountPath}${request.basePath}` || "/");
  const describe = (server: string): string => JSON.stringify(withServer(description, server));

  const views = {
    [path]: fileView(HTML, policy, () => page),
    [`${folder}start.js`]: fileView(SCRIPT, policy, () => START_SCRIPT),
    [`${folder}openapi.json`]: fileView("application/json", policy, describe, serverOf),
  };
  for (const [name, type] of Object.entries(RENDERER_FILES)) {
    views[folder + name] = fileView(type, policy, async () => readFile(join(assets ?? (await rendererFolder()), name)));
  }
  return views;
}

/** The content is made on first use, and again only when `keyOf` gives another key. */
function fileView(
  type: string,
  policy: string,
  make: (key: string) => Awaitable<Content["body"]>,
  keyOf: (request: ViewRequest) => string = () => "",
): new () => View {
  let latest: Content | undefined;
  const contentFor = async (request: ViewRequest): Promise<Content> => {
    const key = keyOf(request);
    if (latest?.key === key) return latest;
    const body = await make(key);
    return (latest = { key, body, etag: createHash("sha256").update(body).digest("base64url") });
  };

  return class ReferenceView extends View {
    // The app's versions are those of its API; a browser names none when it asks for the page.
    override determineVersion(): void {}

    override async etag(request: ViewRequest): Promise<string> {
      return (await contentFor(request)).etag;
    }

    async get(request: ViewRequest): Promise<RenderedReply> {
      const headers = {
        "content-type": type,
        "cache-control": "no-cache",
        "content-security-policy": policy,
        "x-content-type-options": "nosniff",
      };
      return new RenderedReply(200, headers, (await contentFor(request)).body);
    }
  };
}

async function rendererFolder(): Promise<string> {
  // In a variable, so that compilers and bundlers do not demand a package that is optional.
  const locator = "swagger-ui-dist/absolute-path.js";
  try {
    return ((await import(locator)) as { default: () => string }).default();
  } catch (cause) {
    throw new HttpError(500, "The reference page needs its renderer: npm install swagger-ui-dist", { cause });
  }
}
