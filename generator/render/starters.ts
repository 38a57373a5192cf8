/** The first content of the user's own files. */
import { posix } from "node:path";
import type { ApiContext, OperationContext, RegistryContext, StarterContext, ViewContext } from "./context/contexts.js";
import { imported, importOf, RUNTIME } from "../emit/modules/module.js";
import { sortedBy } from "../model/settle-names.js";
import type { StarterImport, Starters, StarterView } from "./rendered.js";
import type { RunTemplate } from "./template-set.js";

type Registered = Pick<StarterView, "paths" | "className" | "file">;

/** How the user's files reach the output folder: by the way from the views folder, unless it has a package's name. */
export interface WayToOutput {
  viewsToOut: string;
  outPackage?: string | undefined;
  importEnding?: string | undefined;
}

export function startersOf(api: ApiContext, way: WayToOutput, run: RunTemplate): Starters {
  return {
    views: api.views.map((view) => ({
      paths: view.routes.map(({ path }) => path),
      className: view.className,
      file: `${view.file}.ts`,
      content: () => run("starter.hbs", starterContext(view, way)),
      baseName: view.baseName,
      baseFile: `views/${view.file}.ts`,
      baseSpecifier: way.outPackage && outputModule(way, `views/${view.file}`),
      methodNames: view.operations.map(({ handler }) => handler),
      method(name) {
        const operation = view.operations.find(({ handler }) => handler === name)!;
        return {
          name,
          operationId: operation.id,
          label: `${operation.method} ${operation.path}`,
          code: run("partials/starter-method.hbs", operation).trimEnd(),
          imports: importsOf(operation),
        };
      },
    })),
    registry: (views) => run("registry.hbs", registryContext(views, way)),
  };
}

export function starterContext(view: ViewContext, way: WayToOutput): StarterContext {
  const { imports: _imports, constants: _constants, functions: _functions, ...rest } = view;
  const types = view.operations.flatMap(({ requestType, replyType }) => [requestType, replyType]);
  const names = [imported(view.baseName, false), ...types.map((type) => imported(type, true))];
  return {
    ...rest,
    imports: [
      importOf([imported("NotImplemented", false)], RUNTIME),
      importOf(names, outputModule(way, `views/${view.file}`)),
    ],
  };
}

export function registryContext(views: readonly Registered[], way: WayToOutput): RegistryContext {
  const classes = sortedBy(views, ({ file }) => file).map(({ className, file }) =>
    importOf([imported(className, false)], relativeModule(".", file)),
  );
  const entries = views.flatMap(({ paths, className }) => paths.map((path) => ({ path, className })));
  return {
    imports: [importOf([imported("Views", true)], outputModule(way, "index")), ...classes],
    entries: sortedBy(entries, ({ path }) => path),
  };
}

function importsOf({ requestType, replyType }: OperationContext): StarterImport[] {
  return [
    { name: "NotImplemented", from: "runtime", isType: false },
    { name: replyType, from: "base", isType: true },
    { name: requestType, from: "base", isType: true },
  ];
}

export function outputModule({ viewsToOut, outPackage, importEnding = ".js" }: WayToOutput, file: string): string {
  if (outPackage === undefined) return relativeModule(viewsToOut, file);
  return outPackage.includes("*") ? outPackage.split("*").join(file) : posix.join(outPackage, file + importEnding);
}

function relativeModule(folder: string, file: string): string {
  const path = posix.join(folder, file);
  return path.startsWith("../") ? path : `./${path}`;
}
