import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "../tools/node_modules/playwright-core/index.js";
import { requireTool } from "../tools/tools.js";

const { chromium } = requireTool("playwright-core") as typeof import("../tools/node_modules/playwright-core/index.js");

function findChromium(): string {
  const folders = (process.env["PATH"] ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env["CHROMIUM"] ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error("These tests need Chromium on PATH, or its path in CHROMIUM.");
  return found;
}

export function launchChromium(): Promise<Browser> {
  // Only loopback has a name, so nothing that the browser or a page asks for can leave this machine.
  const names = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1";
  const args = [names, "--no-proxy-server", "--disable-gpu", "--disable-quic", "--disable-background-networking"];
  return chromium.launch({ executablePath: findChromium(), args });
}
