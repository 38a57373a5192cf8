import { readFile } from "node:fs/promises";
import { type Reply, View } from "@viewsmith/runtime";
import type { AppTypes } from "../api/index.js";

/** Serves one file of the page, which `npm run build` makes of `web/`. */
function fileView(name: string, mediaType: string) {
  return class extends View<AppTypes> {
    async get(): Promise<Reply> {
      const body = await readFile(new URL(`../../public/${name}`, import.meta.url), "utf8");
      const headers = { "content-security-policy": "default-src 'self'; img-src 'self' blob:" };
      return { status: 200, mediaType, body, headers };
    }
  };
}

export const pageViews = {
  "/": fileView("index.html", "text/html"),
  "/page.js": fileView("page.js", "text/javascript"),
  "/page.css": fileView("page.css", "text/css"),
};
