/** Finds the renames that the user's code has not followed, and the edits that would follow them. */
import { existsSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type PendingRename, relativePath } from "../../output/changes.js";
import { MANIFEST_NAME } from "../../output/manifest.js";
import type { GeneratedFile } from "../../render/rendered.js";
import { lineAt } from "../outline.js";
import { faultOf, parse } from "../parse.js";
import type { ViewsOptions } from "../plan-views.js";
import { isText, modulesIn } from "../user-modules.js";
import { detectRenames } from "./detect.js";
import { noteReusedId, noteTag, noteUrls, noteVariableNames, READS_BY_NAME } from "./doubts.js";
import { clientRenames, functionOf } from "./follow-client.js";
import { followImports } from "./follow-imports.js";
import { followHandler, followId, followPath } from "./follow-operations.js";
import { followVariables } from "./follow-variables.js";
import { type RenameGroup, groupsOf, type Surroundings } from "./groups.js";
import { recordOf, withRecorded } from "./record.js";
import { UserFile } from "./user-file.js";

export interface RenamePlan {
  renames: PendingRename[];
  /** The user's files as they follow the renames. Only with `fix`. */
  edits: { file: string; before: string; after: string }[];
  /** What is left to the user, by rename. */
  open: RenameGroup[];
  notices: Diagnostic[];
  /** To be written with the generated files. */
  record: GeneratedFile[];
}

type Parsed = Pick<UserFile, "file" | "text" | "tree">;

export function planRenames(around: Surroundings, options: ViewsOptions): RenamePlan {
  const { out, cwd, fix } = options;
  const groups = groupsOf(withRecorded(detectRenames(out, around.contents), out, around.contents), around);
  const { parsed, unreadable } = readUsers(groups, options);
  const place = (file: string, line: number): string => `${relativePath(cwd, file)}:${line}`;

  // A trial with every rename shows which are still to be followed, and which cannot be.
  const trial = follow(groups, parsed, around, options);
  const touched = new Set(trial.flatMap((file) => [...file.causes]));
  for (const { cause, file, line, text } of trial.flatMap(({ obstacles }) => obstacles)) {
    const hint = "Give each of these paths code of its own there, and generate again.";
    (cause as RenameGroup).obstacle ??= { reason: `${place(file, line)} ${text}`, hint };
    touched.add(cause);
  }
  for (const { file, text } of unreadable) {
    for (const one of groups.filter((candidate) => oldNamesOf(candidate).some((name) => text.includes(name)))) {
      one.obstacle ??= { reason: `${relativePath(cwd, file)} cannot be read`, hint: "Mend it and generate again." };
      touched.add(one);
    }
  }
  const pending = groups.filter((one) => touched.has(one) || (one.obstacle && one.modules.length === 0));
  const open = pending.filter(({ obstacle }) => obstacle || !fix);
  const files = follow(
    pending.filter((one) => !open.includes(one)),
    parsed,
    around,
    options,
  );

  const placeOf = (one: RenameGroup): Pick<Diagnostic, "file" | "line"> => {
    const own = one.classes[0]?.chain[0];
    if (own)
      return { file: relativePath(cwd, own.source.file), line: lineAt(own.source.text, own.declaration.position) };
    const first = trial.find(({ causes }) => causes.has(one));
    return first ? { file: relativePath(cwd, first.file) } : {};
  };
  // A rename that needs no edit is forgotten after this run too.
  const unedited = trial.flatMap((file) => file.doubts).filter(({ cause }) => !pending.includes(cause as RenameGroup));
  const doubts = [...files.flatMap((file) => file.doubts), ...unedited].map(
    ({ cause, file, line, text }): Diagnostic => {
      const message = `This line ${text}, and was left as it is though ${summaryOf(cause as RenameGroup)}`;
      return {
        severity: "warning",
        code: "rename-not-followed",
        message,
        hint: "Check it by hand now: a permission may depend on it, and the next `generate` does not repeat this.",
        file: relativePath(cwd, file),
        line,
      };
    },
  );
  return {
    renames: pending.map((one) => ({
      summary: summaryOf(one),
      state: one.obstacle ? "ambiguous" : fix ? "followed" : "pending",
      files: (one.obstacle ? [] : trial).flatMap(({ file, causes }) =>
        causes.has(one) ? relativePath(cwd, file) : [],
      ),
    })),
    edits: files.flatMap((file) =>
      file.causes.size > 0 ? { file: file.file, before: file.text, after: file.result() } : [],
    ),
    open,
    notices: [...open.map((one) => ({ ...noticeOf(one), ...placeOf(one) })), ...doubts],
    record: recordOf({
      operations: open.flatMap(({ renames }) => renames.operations),
      schemas: open.flatMap(({ renames }) => renames.schemas),
    }),
  };
}

function summaryOf({ sentences }: RenameGroup): string {
  return sentences.length > 3
    ? `${sentences.slice(0, 2).join(", ")}, and ${sentences.length - 2} more`
    : sentences.join(", and ");
}

function noticeOf(one: RenameGroup): Diagnostic {
  const summary = summaryOf(one).replace(/^t/, "T");
  if (one.obstacle) {
    const message = `${summary}. Your code cannot be made to follow, as ${one.obstacle.reason}`;
    return { severity: "warning", code: "ambiguous-rename", message, hint: one.obstacle.hint };
  }
  const hint = "Run `viewsmith generate --fix` to follow the rename. If it is none, delete the old code.";
  return { severity: "warning", code: "renamed", message: `${summary}, and your code has the old name`, hint };
}

function follow(
  groups: readonly RenameGroup[],
  parsed: readonly Parsed[],
  around: Surroundings,
  options: ViewsOptions,
): UserFile[] {
  if (groups.length === 0) return [];
  const client = options.client && relativePath(options.out, options.client);
  const modules = groups.flatMap((one) => [...one.modules, ...(client ? clientRenames(one, client) : [])]);
  const operations = groups.flatMap((one) => one.operations);
  const paths = around.views.flatMap((view) => view.paths);
  const readsByName = parsed.some(({ text }) => READS_BY_NAME.test(text));
  const handlersOf = (baseName: string): string[] =>
    around.views.find((view) => view.baseName === baseName)!.methodNames;

  return parsed.map(({ file: path, text, tree }) => {
    const file = new UserFile(path, text, tree, options.out, client);
    followImports(file, modules);
    // An old name that the description has a new use for may be meant as it stands.
    for (const operation of operations) {
      const { was, now } = operation;
      if (!paths.includes(was.path)) followPath(file, operation, path.startsWith(options.views + sep));
      if (!operation.isIdReused && was.id !== now.id) followId(file, operation);
      const isHandlerFree = operation.hasOldNames || !handlersOf(now.baseName).includes(was.handler);
      if (was.handler !== now.handler && isHandlerFree) followHandler(file, operation);
      if (operation.isIdReused) noteReusedId(file, operation, [was.id, functionOf(was), `${was.name}Request`]);
    }
    followVariables(file, operations, paths);
    for (const operation of operations) {
      if (readsByName) noteVariableNames(file, operation);
      noteTag(file, operation);
    }
    noteUrls(file, operations, paths);
    return file;
  });
}

/** Text that any file written against the old names has. */
function oldNamesOf({ renames: { operations, schemas } }: RenameGroup): string[] {
  return [
    ...operations.flatMap(({ was }) => [was.baseName, `${was.name}Re`, `"${was.id}"`, `'${was.id}'`]),
    ...schemas.map(({ was }) => was.name),
  ];
}

/** The project's own modules that may have an old name. Other generated folders are their own `generate`'s work. */
function readUsers(
  groups: readonly RenameGroup[],
  { cwd, home = cwd, views }: ViewsOptions,
): { parsed: Parsed[]; unreadable: Omit<Parsed, "tree">[] } {
  const found: ReturnType<typeof readUsers> = { parsed: [], unreadable: [] };
  if (groups.length === 0) return found;
  const isForeign = (_name: string, path: string): boolean =>
    [MANIFEST_NAME, "package.json"].some((name) => existsSync(join(path, name)));
  const seen = new Set<string>();
  const needles = [
    ...groups.flatMap(oldNamesOf),
    ...groups.flatMap(({ operations }) =>
      operations.flatMap(({ was, now, variables }) => [
        ...[was.name, functionOf(was), was.id, was.path, "pathValues", ".tag"],
        ...(was.path === now.path ? [] : [`/${was.path.split("/")[1]}`]),
        ...[...variables].flatMap(([name, next]) => (name === next ? [] : [`"${name}"`, `'${name}'`])),
      ]),
    ),
    ...groups.flatMap(({ modules }) => modules.map(({ was }) => was)),
  ];
  for (const file of [...modulesIn(views, isForeign, seen), ...modulesIn(projectOf(views, home), isForeign, seen)]) {
    const text = readFileSync(file, "utf8");
    if (file.endsWith(".d.ts") || !(file.startsWith(views + sep) || needles.some((needle) => text.includes(needle))))
      continue;
    const tree = parse(text, file);
    if (isText(file, text) && !faultOf(tree)) found.parsed.push({ file, text, tree });
    else found.unreadable.push({ file, text });
  }
  return found;
}

/** The package that the views belong to, if that lies within `home`. */
function projectOf(views: string, home: string): string {
  if (!views.startsWith(home + sep)) return views;
  let folder = views;
  while (folder !== home && !existsSync(join(folder, "package.json"))) folder = join(folder, "..");
  return folder;
}
