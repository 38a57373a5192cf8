import { execFileSync } from "node:child_process";
import { document, json, operation } from "../../support/documents.js";
import { Project } from "../cli/scratch-project.js";

export function git(project: Project, ...args: string[]): string {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  return execFileSync("git", [...identity, ...args], { cwd: project.folder, encoding: "utf8", stdio: "pipe" });
}

export function committed(files: Record<string, string | object>, project: Project = new Project()): Project {
  project.write(files);
  if (!project.has(".git")) git(project, "init", "-b", "main");
  git(project, "add", "-A");
  git(project, "commit", "-m", "Change");
  return project;
}

export const replying = (schema: object, path = "/a"): object =>
  document({ [path]: { get: operation(undefined, { responses: { 200: { description: "", ...json(schema) } } }) } });
export const values = (...listed: unknown[]): object => ({ enum: listed });
