import { failure, type ViewsmithError } from "../../diagnostics/diagnostic.js";
import type { Repository } from "./repository.js";

/** `name` is anything that git takes for a commit. `main...` is the commit where HEAD left main. */
export function findCommit(name: string, repository: Repository): string {
  const start = name.replace(/\.\.\.$/, "");
  const found = repository.ask("rev-parse", "--verify", "--quiet", "--end-of-options", `${start}^{commit}`);
  const commit = found !== undefined && start !== name ? repository.ask("merge-base", found, "HEAD") : found;
  if (commit !== undefined) return commit;
  throw unknownRevision(name, start, repository);
}

function unknownRevision(name: string, start: string, repository: Repository): ViewsmithError {
  const isShallow = repository.ask("rev-parse", "--is-shallow-repository") === "true";
  const [remote = "origin", ...others] = (repository.ask("remote") ?? "").split("\n").filter(Boolean);
  const plain = /^\w[\w./-]*/.exec(start)?.[0];
  const owner = [remote, ...others].find((one) => plain?.startsWith(`${one}/`));
  const branch = owner ? plain!.slice(owner.length + 1) : plain;

  const isBranch = branch !== undefined && !/^(HEAD|[\da-f]{7,})$/.test(branch);
  const fetch = ["git fetch", ...(isShallow ? ["--unshallow"] : []), "--tags", owner ?? remote];
  // A clone for CI often has one branch, and fetches no other unless it is named.
  const wanted = owner && isBranch ? branch : "*";
  fetch.push(`'+refs/heads/${wanted}:refs/remotes/${owner ?? remote}/${wanted}'`);
  const hint =
    !owner && isBranch && repository.ask("rev-parse", "--verify", "--quiet", `refs/remotes/${remote}/${plain}`)
      ? `Did you mean --against ${remote}/${name}?`
      : `If the name is right, run: ${fetch.join(" ")}${isShallow ? "\nIn GitHub Actions, give actions/checkout `fetch-depth: 0`." : ""}`;
  const message = `Git has no revision ${JSON.stringify(name)}${isShallow ? " in this shallow clone" : ""}.`;
  return failure({ code: isShallow ? "shallow-clone" : "unknown-revision", message, hint });
}
