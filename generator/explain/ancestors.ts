/** Follows a class's ancestors with the type checker, which sees through aliases, barrels and mixins. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { getCompilerOptionsFromTsConfig, Node, Project, ts, type Type } from "ts-morph";
import { failure } from "../diagnostics/diagnostic.js";
import { relativePath } from "../output/changes.js";
import { type ClassNode, unwrap } from "../user-code/parse.js";
import type { ClassPlace } from "./find-view.js";

/** The class, then its ancestors, nearest first. */
export function ancestryOf({ file, name }: ClassPlace, out: string, cwd: string): ClassNode[] {
  const tree = existsSync(file) ? projectFor(file, out).addSourceFileAtPath(file) : undefined;
  const declared = tree?.getClasses().find((node) => (node.getName() ?? "default") === name);
  const value = unwrap(tree?.getVariableDeclaration(name)?.getInitializer());
  const instances = value?.getType().getConstructSignatures().slice(0, 1) ?? [];
  const first = declared ? [declared] : instances.flatMap((signature) => classesOf(signature.getReturnType()));
  if (first.length === 0) {
    throw failure({ code: "unknown-view", message: `${name} is not a class here`, file: relativePath(cwd, file) });
  }
  return linearize(first, []);
}

/** A mixin's own base is only its constraint, so a class that is reached twice takes its last place. */
function linearize(classes: readonly ClassNode[], below: readonly ClassNode[]): ClassNode[] {
  const all = classes
    .filter((node) => !below.includes(node))
    .flatMap((node) => [node, ...linearize(parentsOf(node), [...below, node])]);
  return all.filter((node, index) => all.lastIndexOf(node) === index);
}

export function parentsOf(node: ClassNode): ClassNode[] {
  const instance = (Node.isClassExpression(node) ? node.getType() : node).getSymbol()?.getDeclaredType();
  return instance?.getBaseTypes().flatMap(classesOf) ?? [];
}

function classesOf(type: Type): ClassNode[] {
  if (type.isIntersection()) return type.getIntersectionTypes().flatMap(classesOf);
  const declarations = type.getSymbol()?.getDeclarations() ?? [];
  return declarations.filter((node) => Node.isClassDeclaration(node) || Node.isClassExpression(node));
}

function projectFor(file: string, out: string): Project {
  const compilerOptions: ts.CompilerOptions = {
    ...optionsNear(dirname(file)),
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ["lib.es5.d.ts"],
    types: [],
  };
  const isGenerated = (path: string | undefined): boolean =>
    path !== undefined && !relativePath(out, path).startsWith("..");
  return new Project({
    compilerOptions,
    resolutionHost: (host) => ({
      resolveModuleNames: (names, importer) =>
        names.map((name) => {
          const { resolvedModule } = ts.resolveModuleName(name, importer, compilerOptions, host);
          // A generated view imports its schemas and the route table, and through that all of the API.
          const isBeside = /(?:index|routes)\.ts$|\/schemas\//.test(resolvedModule?.resolvedFileName ?? "");
          return isBeside && isGenerated(importer) && isGenerated(resolvedModule?.resolvedFileName)
            ? undefined
            : resolvedModule;
        }),
    }),
  });
}

/** The nearest tsconfig.json gives the path aliases. One that cannot be read gives none, and `tsc` will say why. */
function optionsNear(folder: string): ts.CompilerOptions {
  const file = join(folder, "tsconfig.json");
  if (!existsSync(file)) return dirname(folder) === folder ? {} : optionsNear(dirname(folder));
  try {
    return getCompilerOptionsFromTsConfig(file).options;
  } catch {
    return {};
  }
}
