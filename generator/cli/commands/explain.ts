import { join } from "node:path";
import { onlyApi } from "../../config/select-apis.js";
import { explain as explainView } from "../../explain/explain.js";
import type { Flags } from "../flags.js";
import { configuredApis, type Invocation } from "../invocation.js";
import { type ExitCode, print } from "../terminal.js";

export async function explain(invocation: Invocation<Flags & { html?: true }>): Promise<ExitCode> {
  const { terminal, operands, flags } = invocation;
  const { cwd } = terminal;
  const { views = join(cwd, "src/views"), out = join(cwd, "src/api") } = onlyApi(
    await configuredApis(invocation),
  ).settings;
  print(
    terminal.stdout,
    await explainView({ view: operands[0]!, views, out, cwd, format: flags.html ? "html" : "text" }),
  );
  return 0;
}
