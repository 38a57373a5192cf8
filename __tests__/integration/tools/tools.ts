import { createRequire } from "node:module";
import { join } from "node:path";

/** Holds the node_modules of the heavy tools, which `install.js` fills before the first test. */
export const TOOLS = __dirname;

/** The path of an installed command: `bun`, `deno`, `workerd`, `node` (24), `tsc` (7), `publint`, `attw`. */
export function toolCommand(name: string): string {
  if (name === "node") return join(TOOLS, "../../../.cache/node-24/bin/node");
  // attw brings an older TypeScript, whose command has the same name.
  return join(TOOLS, name === "tsc" ? "node_modules/typescript7/bin" : "node_modules/.bin", name);
}

export const requireTool = createRequire(join(TOOLS, "package.json"));
