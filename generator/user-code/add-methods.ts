import { SyntaxKind } from "ts-morph";
import type { StarterImport, StarterMethod } from "../render/rendered.js";
import { Imports } from "./add-imports.js";
import { type ClassNode, classNamed, keyOf, parse } from "./parse.js";
import { indentationAt, insertAll, type Insertion, lineEndAfter } from "./splice.js";
import { restyleMember, type Style, styleOf } from "./style.js";

export interface Addition {
  className: string;
  methods: readonly StarterMethod[];
  /** Every handler of the view. A new one goes beside its neighbour here, so that two branches seldom collide. */
  order: readonly string[];
  specifierOf(needed: StarterImport): string;
}

/** The text with the methods and their imports inserted. */
export function addMethods(text: string, file: string, additions: readonly Addition[], otherwise?: Style): string {
  const tree = parse(text, file);
  const style = styleOf(tree, otherwise);
  const imports = new Imports(tree, style);
  const insertions: Insertion[] = [];
  for (const { className, methods, order, specifierOf } of additions) {
    const node = classNamed(tree, className);
    const places = new Map<number, string[]>();
    for (const method of methods) {
      const names = new Map(
        method.imports.map((one) => [one.name, imports.need(specifierOf(one), one.name, one.isType)]),
      );
      const place = placeOf(node, method.name, order);
      places.set(place, [
        ...(places.get(place) ?? []),
        restyleMember(method.code, style, marginOf(node, style), names),
      ]);
    }
    for (const [place, members] of places) insertions.push(insertMembers(node, place, members, style));
  }
  return insertAll(text, [...imports.insertions(), ...insertions]);
}

/** How many members stay ahead of the new one. */
function placeOf(node: ClassNode, name: string, order: readonly string[]): number {
  const ranks = node.getMembers().map((member) => order.indexOf(keyOf(member) ?? ""));
  const own = order.indexOf(name);
  const nearest = Math.max(-1, ...ranks.filter((rank) => rank < own));
  if (nearest >= 0) return ranks.lastIndexOf(nearest) + 1;
  const next = ranks.findIndex((rank) => rank > own);
  return next >= 0 ? next : ranks.length;
}

function insertMembers(node: ClassNode, place: number, members: readonly string[], { lineEnding }: Style): Insertion {
  const text = node.getSourceFile().getFullText();
  const existing = node.getMembers();
  const previous = existing[place - 1];
  const anchor = previous?.getEnd() ?? node.getFirstChildByKindOrThrow(SyntaxKind.OpenBraceToken).getEnd();
  const code = (previous ? lineEnding : "") + lineEnding + members.join(lineEnding + lineEnding);
  const lineEnd = lineEndAfter(text, anchor);
  if (lineEnd === undefined)
    return { position: anchor, text: code + lineEnding + indentationAt(text, node.getStart()) };
  return { position: lineEnd, text: code + (!previous && existing.length > 0 ? lineEnding : "") };
}

function marginOf(node: ClassNode, { indent }: Style): string {
  const text = node.getSourceFile().getFullText();
  const outer = indentationAt(text, node.getStart());
  const margins = node.getMembers().map((member) => indentationAt(text, member.getStart()));
  return margins.find((margin) => margin !== outer) ?? outer + indent;
}
