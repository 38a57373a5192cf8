/** Follows a path's variables through `params` and `pathValues`. */
import { Node, SyntaxKind } from "ts-morph";
import { unwrap } from "../parse.js";
import { variablesOf } from "./facts.js";
import { clientFunctionIn, functionOf } from "./follow-client.js";
import { type Followed, idGivenTo, isInClassOf } from "./follow-operations.js";
import { holderOf, lastName, objectWithKey, ownerOf, type UserFile } from "./user-file.js";

type Member = "params" | "pathValues";

/** `paths` are all that there are now. */
export function followVariables(file: UserFile, operations: readonly Followed[], paths: readonly string[]): void {
  const renamed = operations.filter(renamesAny);
  for (const name of new Set(renamed.flatMap(({ variables }) => [...variables.keys()]))) {
    const renamers = renamed.filter(({ variables }) => (variables.get(name) ?? name) !== name);
    // Where two variables change places, the path still has the name, but for another segment.
    const others = paths.filter((path) => renamers.every(({ now }) => now.path !== path));
    const isInUse = others.some((path) => variablesOf(path).includes(name));
    for (const token of renamers.length > 0 ? file.tokens(name) : []) {
      const member = memberHolding(token);
      if (!member) continue;
      const scope = operationsAt(file, token, operations);
      // Express and others have a `params` too. Outside a view, only a test's is surely ours.
      if (!scope && member === "params" && !file.text.includes("runtime/testing")) continue;
      const candidates = scope ?? [...renamers, ...(isInUse ? [undefined] : [])];
      const names = new Set(candidates.flatMap((one) => (one ? (one.variables.get(name) ?? []) : name)));
      const [now = name] = names;
      for (const { cause } of renamers.filter((one) => candidates.includes(one))) {
        const text = `uses ${member}.${name} for paths that now call it ${[...names].join(" and ")}`;
        if (names.size === 1) file.replaceKey(token, now, cause);
        else if (scope) file.obstacles.push(file.remark(token, cause, text));
        else file.doubt(token, cause, text);
      }
    }
  }
  noteWholeUses(file, operations);
}

function renamesAny(operation: Followed | undefined): operation is Followed {
  return [...(operation?.variables ?? [])].some(([was, now]) => was !== now);
}

/** Whatever is handed all of `params` gets other keys now. */
function noteWholeUses(file: UserFile, operations: readonly Followed[]): void {
  for (const token of [...file.tokens("params"), ...file.tokens("pathValues")]) {
    const value = ownerOf(token) ? token.getParentOrThrow() : token;
    const parent = value.getParent();
    const isHandedOn =
      Node.isSpreadAssignment(parent) || (Node.isCallExpression(parent) && parent.getExpression() !== value);
    const member = isHandedOn ? memberOf(value) : undefined;
    if (!member) continue;
    // A permission in a file of its own may guard any path.
    const scope = operationsAt(file, value, operations) ?? (member === "pathValues" ? operations : []);
    const renamer = scope.find(renamesAny);
    if (renamer) file.doubt(value, renamer.cause, `hands on all of ${lastName(value)}`);
  }
}

/** The member of the request that `key` is read from, or given in. */
function memberHolding(key: Node): Member | undefined {
  const [owner, object, parent] = [ownerOf(key), objectWithKey(key), key.getParentOrThrow()];
  if (owner) return memberOf(owner);
  if (object) return asMember(holderOf(object));
  if (Node.isLiteralTypeNode(parent)) {
    return memberOfType(parent.getParentIfKind(SyntaxKind.IndexedAccessType)?.getObjectTypeNode());
  }
  const isTaken = Node.isBindingElement(parent) && (parent.getPropertyNameNode() ?? parent.getNameNode()) === key;
  return isTaken && !parent.getDotDotDotToken() ? memberOfDeclared(parent.getParent().getParent()) : undefined;
}

function memberOf(value: Node | undefined): Member | undefined {
  const node = unwrap(Node.isNonNullExpression(value) ? value.getExpression() : value);
  return Node.isIdentifier(node) ? memberOfDeclared(node.getSymbol()?.getValueDeclaration()) : asMember(lastName(node));
}

function memberOfDeclared(declaration: Node | undefined): Member | undefined {
  if (Node.isBindingElement(declaration)) {
    return asMember((declaration.getPropertyNameNode() ?? declaration.getNameNode()).getText());
  }
  if (!Node.isVariableDeclaration(declaration) && !Node.isParameterDeclaration(declaration)) return undefined;
  const value = unwrap(declaration.getInitializer());
  if (Node.isObjectLiteralExpression(value)) return asMember(declaration.getName());
  // `const a = a` must not lead round in a circle.
  const isEarlier =
    !Node.isIdentifier(value) || (value.getSymbol()?.getValueDeclaration()?.getPos() ?? 0) < declaration.getPos();
  return memberOfType(declaration.getTypeNode()) ?? (isEarlier ? memberOf(value) : undefined);
}

function memberOfType(type: Node | undefined): Member | undefined {
  return asMember(/\[["'](\w+)["']\]$/.exec(type?.getText() ?? "")?.[1]);
}

function asMember(name: string | undefined): Member | undefined {
  return name === "params" || name === "pathValues" ? name : undefined;
}

/**
 * The operations whose request the code at a node works with, by the nearest sign: an id in a call, a request's type, a
 * handler, a class, a file. An undefined entry is an operation that no rename touches.
 */
function operationsAt(
  file: UserFile,
  node: Node,
  operations: readonly Followed[],
): (Followed | undefined)[] | undefined {
  const ofClass = operations.filter((one) => isInClassOf(file, node, one));
  for (const ancestor of node.getAncestors()) {
    const id = Node.isCallExpression(ancestor) ? idGivenTo(ancestor) : undefined;
    if (id && holderOf(objectWithKey(node) ?? node) === "params") {
      return [operations.find(({ was, now }) => [was.id, now.id].includes(id))];
    }
    const called = Node.isCallExpression(ancestor) ? clientFunctionIn(file, ancestor) : undefined;
    if (called && holderOf(objectWithKey(node) ?? node) === "params") {
      return [operations.find(({ was, now }) => [was, now].map(functionOf).includes(called))];
    }
    const handler = Node.isMethodDeclaration(ancestor) && ofClass.find(({ was }) => was.handler === ancestor.getName());
    if (handler) return [handler];
    const typed = Node.isParametered(ancestor)
      ? ancestor.getParameters()
      : Node.isIndexedAccessTypeNode(ancestor)
        ? [ancestor]
        : [];
    const types = typed.flatMap((one) => requestTypesIn(file, one));
    if (types.length > 0) {
      return types.map((type) => operations.find(({ was, now }) => [was.name, now.name].includes(type)));
    }
  }
  if (ofClass.length > 0) return ofClass;
  const isInOtherClass = node.getAncestors().some((one) => Node.isClassDeclaration(one));
  const ofFile = operations.filter(({ classes }) => classes.some(({ chain }) => chain[0]!.source.file === file.file));
  if (ofFile.length === 0) return undefined;
  return isInOtherClass ? [undefined] : ofFile;
}

/** `GetOrder` for a `GetOrderRequest` from a generated module, under whatever name it is imported. */
function requestTypesIn(file: UserFile, node: Node): string[] {
  const imports = file.tree
    .getImportDeclarations()
    .filter((one) => !/viewsmith\/runtime/.test(one.getModuleSpecifierValue()));
  const exportedAs = new Map(
    imports.flatMap((one) =>
      one.getNamedImports().map((named) => [named.getAliasNode()?.getText() ?? named.getName(), named.getName()]),
    ),
  );
  return node.getDescendantsOfKind(SyntaxKind.TypeReference).flatMap((reference) => {
    const type = reference.getTypeName();
    const name = Node.isQualifiedName(type) ? type.getRight().getText() : exportedAs.get(type.getText());
    return /^(.+)Request(?:Base)?$/.exec(name ?? "")?.[1] ?? [];
  });
}
