/** The generated client names its functions, types and schemas as the server's code does, so its callers can follow too. */
import { type CallExpression, Node } from "ts-morph";
import { camelCase, isReserved } from "../../code/identifiers.js";
import type { OperationFacts } from "./facts.js";
import type { ModuleRename } from "./follow-imports.js";
import type { RenameGroup } from "./groups.js";
import type { UserFile } from "./user-file.js";

/** `folder` is the way from the output folder to the client's. */
export function clientRenames({ operations, modules }: RenameGroup, folder: string): ModuleRename[] {
  const schemas = modules.filter(({ was }) => was.startsWith("schemas/"));
  const renamed = operations.filter(
    ({ was, now, isIdReused }) => was.name !== now.name && !isIdReused && !isReserved(functionOf(now)),
  );
  return [
    ...schemas.map((one) => ({ ...one, was: `${folder}/${one.was}`, now: `${folder}/${one.now}` })),
    ...renamed.map(({ was, now, cause }) => {
      const names = new Map([
        [functionOf(was), functionOf(now)],
        ...["Request", "Reply"].map((ending): [string, string] => [was.name + ending, now.name + ending]),
      ]);
      return { was: `${folder}/index`, now: `${folder}/index`, cause, rename: (name: string) => names.get(name) };
    }),
  ];
}

export function functionOf({ name }: OperationFacts): string {
  return camelCase(name);
}

/** The client's own name for the function that is called, if it is one of the client's. */
export function clientFunctionIn(file: UserFile, call: CallExpression): string | undefined {
  if (file.client === undefined) return undefined;
  const callee = call.getExpression();
  const local = Node.isPropertyAccessExpression(callee) ? callee.getExpression().getText() : callee.getText();
  for (const declaration of file.tree.getImportDeclarations()) {
    if (!file.names(declaration.getModuleSpecifierValue(), `${file.client}/index`)) continue;
    if (Node.isPropertyAccessExpression(callee) && declaration.getNamespaceImport()?.getText() === local)
      return callee.getName();
    const named = declaration
      .getNamedImports()
      .find((one) => (one.getAliasNode()?.getText() ?? one.getName()) === local);
    if (named) return named.getName();
  }
  return undefined;
}
