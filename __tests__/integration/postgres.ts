import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, start, succeed } from "./shell.js";

export interface Postgres {
  readonly url: string;
  /** What a statement prints, without headings. It must not hold a double quote. */
  psql(statement: string): Promise<string>;
  stop(): Promise<void>;
}

/** Debian keeps the server's programs off the PATH. */
function program(name: string): string {
  const home = "/usr/lib/postgresql";
  return existsSync(home) ? join(home, readdirSync(home).at(-1)!, "bin", name) : name;
}

/** A new, empty server on loopback. */
export async function startPostgres(): Promise<Postgres> {
  const [folder, port] = [mkdtempSync(join(tmpdir(), "viewsmith-postgres-")), await freePort()];
  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  const asUser = isRoot ? "setpriv --reuid=nobody --regid=nogroup --clear-groups" : "";
  if (isRoot) await succeed("chown nobody .", folder);
  await succeed(`${asUser} ${program("initdb")} -D data -U tests -A trust -E UTF8 --locale=C --no-sync`, folder);
  const server = start(`exec ${asUser} ${program("postgres")} -D data -h 127.0.0.1 -p ${port} -k . -F`, folder);
  await server.prints(/ready to accept connections/);
  const url = `postgres://tests@127.0.0.1:${port}/postgres`;
  return {
    url,
    psql: async (statement) => (await succeed(`${program("psql")} ${url} -qAtc "${statement}"`, folder)).trim(),
    async stop() {
      server.child.kill("SIGINT");
      await server.exited;
      rmSync(folder, { recursive: true });
    },
  };
}
