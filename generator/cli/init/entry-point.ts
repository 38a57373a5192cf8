import { literal, valueKey } from "../../code/escape.js";
import type { SecurityScheme } from "../../load/document.js";

export const TRIAL_VARIABLE = "TRIAL_CREDENTIAL";

export interface EntryPoint {
  /** The modules to import, as the entry point names them. */
  runtime: string;
  api: string;
  views: string;
  schemes: Readonly<Record<string, SecurityScheme>>;
}

function authenticator(scheme: SecurityScheme): string {
  if (scheme.type === "mutualTLS") return "() => undefined";
  const secret = scheme.type === "http" && scheme.scheme === "basic" ? "credential.password" : "credential";
  return `({ credential, scopes }) => trialUser(${secret}, scopes)`;
}

function userTypes(api: string): string {
  return `
declare module ${literal(api)} {
  interface AppTypes {
    user: { id: string };
  }
}
`;
}

const TRIAL_USER = `
/** Stands in for your own check. It admits the credential in ${TRIAL_VARIABLE}, and nobody while that is not set. */
function trialUser(credential: string, scopes: readonly string[]) {
  if (credential === "" || credential !== process.env["${TRIAL_VARIABLE}"]) return undefined;
  return { user: { id: "trial" }, scopes };
}
`;

/** The server's main file. It has no top-level await, so that it also compiles as CommonJS. */
export function entryPoint({ runtime, api, views, schemes }: EntryPoint): string {
  const entries = Object.entries(schemes).map(([name, scheme]) => `    ${valueKey(name)}: ${authenticator(scheme)},\n`);
  const hasTrialUser = Object.values(schemes).some(({ type }) => type !== "mutualTLS");
  const options =
    entries.length === 0
      ? "{ views, strictPermissions: true }"
      : `{\n  views,\n  strictPermissions: true,\n  security: {\n${entries.join("")}  },\n}`;
  return `import { serve } from ${literal(`${runtime}/node`)};
import { createApp } from ${literal(api)};
import { views } from ${literal(views)};
${hasTrialUser ? userTypes(api) + TRIAL_USER : ""}
const app = createApp(${options});

async function main(): Promise<void> {
  const { url } = await serve(app, { port: Number(process.env["PORT"] ?? 3000), host: "127.0.0.1" });
  console.log(\`Listening on \${url}\`);
}

void main();
`;
}
