/** Runs commands as a user's shell would. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export interface Started {
  child: ChildProcess;
  output(): string;
  /** The first match in what it prints from `offset` on. */
  prints(pattern: RegExp, offset?: number): Promise<string>;
  exited: Promise<number | string>;
  /** Ends it and all that it has started. */
  end(): Promise<void>;
}

/** `npm run` passes on its own project's settings and commands, which a user's shell would not have. */
function usersEnvironment(): NodeJS.ProcessEnv {
  const inherited =
    /^(npm_(package|lifecycle|command|config_(local_prefix|workspace))|JEST_|NODE_ENV$|INIT_CWD$|GITHUB_ACTIONS$|FORCE_COLOR$)/;
  const path = process.env["PATH"]?.split(":").filter((folder) => !folder.endsWith("node_modules/.bin"));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))),
    PATH: path?.join(":"),
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_prefer_offline: "true",
    npm_config_yes: "false",
  };
}

export function start(line: string, cwd: string, env: NodeJS.ProcessEnv = {}): Started {
  const child = spawn(line, { cwd, shell: true, detached: true, env: { ...usersEnvironment(), ...env } });
  let output = "";
  let isOver = false;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const exited = once(child, "close").then(([code, signal]) => ((isOver = true), code ?? signal));
  return {
    child,
    exited,
    output: () => output,
    async prints(pattern, offset = 0) {
      for (const deadline = Date.now() + 120_000; ; await sleep(10)) {
        const match = pattern.exec(output.slice(offset));
        if (match) return match[0];
        if (isOver || Date.now() > deadline) throw new Error(`${line} did not print ${pattern}:\n${output}`);
      }
    },
    async end() {
      if (!isOver) process.kill(-child.pid!, "SIGKILL");
      await exited;
    },
  };
}

/** What it printed. Throws unless it exits with 0. */
export async function succeed(line: string, cwd: string, env: NodeJS.ProcessEnv = {}): Promise<string> {
  const { child, exited, output } = start(line, cwd, env);
  child.stdin?.end();
  if ((await exited) !== 0) throw new Error(`${line} failed:\n${output()}`);
  return output();
}

/** Starts a server on a free port, for the time of `use`. */
export async function whileServing<Result>(
  line: string,
  cwd: string,
  use: (url: string, server: Started) => Promise<Result>,
  env: NodeJS.ProcessEnv = {},
): Promise<Result> {
  const server = start(line, cwd, { PORT: "0", ...env });
  try {
    return await use(await server.prints(/http:\/\/127\.0\.0\.1:\d+/), server);
  } finally {
    await server.end();
  }
}

/** For a server that cannot choose one itself. */
export async function freePort(): Promise<number> {
  const finder = createServer().listen(0, "127.0.0.1");
  await once(finder, "listening");
  const { port } = finder.address() as AddressInfo;
  await new Promise((closed) => finder.close(closed));
  return port;
}

export function writeFiles(folder: string, files: Record<string, string | object>): string {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}
