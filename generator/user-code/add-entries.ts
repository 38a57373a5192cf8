import { Node, type ObjectLiteralExpression, type PropertyAssignment, type SourceFile, SyntaxKind } from "ts-morph";
import { byText } from "../output/changes.js";
import { Imports } from "./add-imports.js";
import { keyOf, parse, unwrap } from "./parse.js";
import { insertAll, insertIntoList } from "./splice.js";
import { quoted, type Style, styleOf } from "./style.js";

export interface Entry {
  path: string;
  /** All the paths that the class serves. */
  paths: readonly string[];
  className: string;
  /** Its module, and `default` or the name that it is exported by. Absent if the registry's own file declares it. */
  from?: { specifier: string; name: string };
}

/** The text with the entries and their imports inserted, or nothing if it holds no registry. */
export function addEntries(text: string, file: string, entries: readonly Entry[]): string | undefined {
  const tree = parse(text, file);
  const registry = registryIn(tree);
  if (!registry) return undefined;
  const style = styleOf(tree);
  const imports = new Imports(tree, style);
  const properties = registry.getProperties();
  const assignments = properties.filter(Node.isPropertyAssignment);
  const byPath = new Map(assignments.map((property) => [keyOf(property), property]));
  const loaders = assignments.filter(isLazy);

  const valueOf = (entry: Entry): string => {
    // Another path of the same class may carry `asView({ permissions })`, which the new one must not go without.
    const sibling = entry.paths.map((path) => byPath.get(path)).find(Boolean);
    if (sibling) return sibling.getInitializerOrThrow().getText();
    if (!entry.from) return entry.className;
    const { specifier, name } = entry.from;
    if (loaders.length * 2 > assignments.length) return loaderOf(specifier, name, style);
    return imports.need(specifier, name, false, entry.className);
  };
  const additions = entries
    .toSorted((a, b) => byText(a.path, b.path))
    .map((entry) => ({ key: entry.path, text: `${quoted(entry.path, style)}: ${valueOf(entry)}` }));
  const items = properties.map((node) => ({ key: keyOf(node) ?? "", start: node.getStart(), end: node.getEnd() }));
  const insertions = insertIntoList(text, { open: registry.getStart(), items }, additions, style);
  return insertAll(text, [...imports.insertions(), ...insertions]);
}

/** Where the registry's object starts, and the class names in keys such as `[OrdersView.path]`. */
export function readRegistry(text: string, file: string): { position: number | undefined; computedKeys: string[] } {
  const tree = parse(text, file);
  const computedKeys = tree
    .getDescendantsOfKind(SyntaxKind.ComputedPropertyName)
    .flatMap((key) => /^(.+)\.path$/.exec(key.getExpression().getText())?.[1] ?? []);
  return { position: registryIn(tree)?.getStart(), computedKeys };
}

/** The object that is typed as `Views`, else the one called `views`, else the one with the most paths. */
function registryIn(tree: SourceFile): ObjectLiteralExpression | undefined {
  const imported = tree.getImportDeclarations().flatMap((declaration) => declaration.getNamedImports());
  const typeName =
    imported
      .find((named) => named.getName() === "Views")
      ?.getAliasNode()
      ?.getText() ?? "Views";
  const values = [
    ...tree.getVariableDeclarations().map((node) => ({ node, value: node.getInitializer(), name: node.getName() })),
    ...tree.getExportAssignments().map((node) => ({ node, value: node.getExpression(), name: "default" })),
  ];
  const candidates = values.flatMap(({ node, value, name }) => {
    const object = unwrap(value);
    if (!Node.isObjectLiteralExpression(object)) return [];
    const around = node.getText().replace(object.getText(), "");
    const isTyped = around.match(/(?<=(?::|satisfies|as)\s*)[\w$]+/g)?.includes(typeName) ?? false;
    const paths = object.getProperties().filter((property) => keyOf(property)?.startsWith("/")).length;
    return [{ object, isTyped, isNamed: name === "views", paths }];
  });
  return (
    candidates.find(({ isTyped }) => isTyped) ??
    candidates.find(({ isNamed }) => isNamed) ??
    candidates.filter(({ paths }) => paths > 0).toSorted((a, b) => b.paths - a.paths)[0]
  )?.object;
}

function isLazy(property: PropertyAssignment): boolean {
  return Node.isArrowFunction(property.getInitializer()) && /\bimport\s*\(/.test(property.getText());
}

function loaderOf(specifier: string, exportedAs: string, style: Style): string {
  const load = `() => import(${quoted(specifier, style)})`;
  return exportedAs === "default" ? load : `${load}.then((module) => module.${exportedAs})`;
}
