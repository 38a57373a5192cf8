/** Finds where a revision had a file that has moved since. Taken for a new one, it would hide every break. */
import { displayPath } from "../../config/paths.js";
import { failure } from "../../diagnostics/diagnostic.js";
import type { Revision } from "./revision.js";

const VERSION_KEYS = {
  description: /(?:^|[{,])\s*["']?(?:openapi|swagger)["']?\s*:\s*["']?\d/m,
  overlay: /(?:^|[{,])\s*["']?overlay["']?\s*:\s*["']?\d/m,
};

export function formerPath(
  revision: Revision,
  path: string,
  kind: keyof typeof VERSION_KEYS,
  cwd: string,
): string | undefined {
  const gone = revision.goneFiles();
  const moved = gone.find(({ movedTo }) => movedTo === revision.realPath(path));
  if (moved) return moved.path;

  // Git sees no move to a file that is untracked, or that was rewritten, as from JSON to YAML.
  const found = new Set<string>();
  for (const one of gone.filter((file) => !file.movedTo && /\.(?:json|ya?ml)$/i.test(file.path))) {
    // A link and its target are one candidate.
    if (VERSION_KEYS[kind].test(textOf(revision, one.path, cwd))) found.add(revision.realPath(one.path));
  }
  const candidates = [...found];
  if (candidates.length <= 1) return candidates[0];
  const names = candidates.map((one) => displayPath(revision.realPath(cwd), one)).join(" or ");
  throw failure({
    code: "moved-file",
    file: displayPath(cwd, path),
    message: `The revision does not have this ${kind}, and it could have been ${names}.`,
    hint: "Move the file with `git mv` in a change of its own, or compare two files: viewsmith diff OLD NEW",
  });
}

function textOf(revision: Revision, path: string, cwd: string): string {
  try {
    return new TextDecoder().decode(revision.read(path));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // A link that led nowhere, or to a folder.
    if (code === "ENOENT" || code === "EISDIR") return "";
    throw failure({
      code: "unreadable-file",
      file: displayPath(revision.realPath(cwd), path),
      message: `This file is gone, and cannot be read to see whether it has moved: ${message}`,
    });
  }
}
