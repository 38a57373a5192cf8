/** Follows an operation's path, id and handler, wherever code names them. */
import { type CallExpression, Node, SyntaxKind } from "ts-morph";
import type { Lineage } from "../lineage.js";
import type { OperationFacts } from "./facts.js";
import { type Cause, holderOf, lastName, objectWithKey, ownerOf, type UserFile } from "./user-file.js";

/** An operation of a view that is touched by a rename. `was` and `now` are the same where it keeps its names. */
export interface Followed {
  was: OperationFacts;
  now: OperationFacts;
  cause: Cause;
  /** The user's classes for its view. */
  classes: readonly Lineage[];
  /** Whether its old id is now another operation's. */
  isIdReused: boolean;
  /** Whether its class is known to use the old names, even those that another operation now has. */
  hasOldNames: boolean;
  /** Each variable of the path that the code has, with its name now. */
  variables: ReadonlyMap<string, string>;
}

const POLICY = /\b(?:permissions|security|throttles|middleware)\b/;

/** The test client's methods. */
const TAKES_AN_ID = /^(?:call|expect)$/;

export function followPath(file: UserFile, { was, now, cause }: Followed, isInViews: boolean): void {
  for (const token of file.tokens(was.path).filter(Node.isStringLiteral)) {
    const object = objectWithKey(token);
    const holder = object && holderOf(object);
    const isEntry = object !== undefined && (holder === "views" || (isInViews && holder !== "extraViews"));
    const isLookUp = lastName(ownerOf(token)) === "views" || /^(?:route|path)$/.test(comparedWith(token) ?? "");
    if (isEntry || isLookUp) file.replaceText(token, now.path, cause);
    else if (holder !== "extraViews") file.doubt(token, cause, `names the path ${was.path}`);
  }
}

export function followId(file: UserFile, { was, now, cause }: Followed): void {
  for (const token of file.tokens(was.id)) {
    if (lastName(ownerOf(token)) === "operations") file.replaceKey(token, now.id, cause);
    else if (Node.isStringLiteral(token) && (isIdArgument(token) || comparedWith(token) === "id")) {
      file.replaceText(token, now.id, cause);
    } else if (Node.isStringLiteral(token) || objectWithKey(token)) {
      // A table may be looked up by `request.operation.id`.
      file.doubt(token, cause, `names the operation ${was.id}`);
    }
  }
}

/** The operation that a call is about: `client.call("getOrder")` or `reverse(request, View.operations.getOrder)`. */
export function idGivenTo(call: CallExpression): string | undefined {
  const ids = call.getArguments().map((given) => {
    if (Node.isStringLiteral(given)) return isIdArgument(given) ? given.getLiteralText() : undefined;
    const isMember = Node.isPropertyAccessExpression(given) || Node.isElementAccessExpression(given);
    return isMember && lastName(given.getExpression()) === "operations" ? lastName(given) : undefined;
  });
  return ids.find((id) => id !== undefined);
}

function isIdArgument(node: Node): boolean {
  return TAKES_AN_ID.test(lastName(node.getParentIfKind(SyntaxKind.CallExpression)?.getExpression()) ?? "");
}

/** Policies left under a handler's old name would guard nothing, so they follow in every file. */
export function followHandler(file: UserFile, operation: Followed): void {
  const { was, now, cause } = operation;
  // Every class may have a `get`, but only one has a handler that is named after this operation.
  const isUnique = was.handler !== was.method.toLowerCase();
  for (const token of file.tokens(was.handler)) {
    const [object, owner, parent] = [objectWithKey(token), ownerOf(token), token.getParentOrThrow()];
    const calls = token
      .getAncestors()
      .filter(Node.isCallExpression)
      .map((call) => call.getExpression());
    const isOwn = isInClassOf(file, token, operation);
    const isConfigured = operation.classes.some(({ chain }) =>
      calls.some((callee) => callee.getText().endsWith(`${chain[0]!.declaration.name}.asView`)),
    );
    const isMember = (Node.isMethodDeclaration(parent) || Node.isPropertyDeclaration(parent)) && !object;
    const isName = isMember ? parent.getNameNode() === token : /^(?:this|super)$/.test(owner?.getText() ?? "");
    const isListed =
      Node.isArrayLiteralExpression(parent) && Node.isStringLiteral(token) && lastName(calls[0]) === "loadObject";
    const isPolicy = (object ? holderOf(object) : lastName(owner)) === "operationPolicies";
    const isCompared = isUnique && Node.isStringLiteral(token) && comparedWith(token) === "handler";
    if (isPolicy ? isOwn || isConfigured || isUnique : isCompared || (isOwn && (isName || isListed))) {
      file.replaceKey(token, now.handler, cause);
    } else if (
      object &&
      !token.getAncestors().some(Node.isClassDeclaration) &&
      calls.every((callee) => lastName(callee) !== "asView") &&
      POLICY.test(parent.getText())
    ) {
      file.doubt(token, cause, `may hold the policies of ${was.handler}`);
    }
  }
}

/** Whether a node lies in one of the user's classes for the operation's view, or in what they inherit from. */
export function isInClassOf(file: UserFile, node: Node, { classes }: Followed): boolean {
  const statement = node.getAncestors().at(-2);
  return classes.some(({ chain }) =>
    chain.some(
      ({ source, declaration: { position } }) =>
        source.file === file.file && statement?.containsRange(position, position),
    ),
  );
}

/** The member of `request` or of `request.operation` that a string is compared with. */
function comparedWith(literal: Node): string | undefined {
  const parent = literal.getParent();
  const others = Node.isBinaryExpression(parent)
    ? [parent.getLeft(), parent.getRight()]
    : [Node.isCaseClause(parent) ? parent.getParent().getParent().getExpression() : undefined];
  const other = others.find((node) => node !== literal);
  return /(?:^|\.)(?:route|operation[?!]?\.(?:id|path|handler))$/.test(other?.getText() ?? "")
    ? lastName(other)
    : undefined;
}
