/** Turns what the user typed into a class. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SyntaxKind } from "ts-morph";
import { closest } from "../diagnostics/closest.js";
import { failure } from "../diagnostics/diagnostic.js";
import { withoutEnding } from "../output/shared-files.js";
import { type Base, isSame, type Lineage, Lineages } from "../user-code/lineage.js";
import { keyOf, parse } from "../user-code/parse.js";
import { UserModules } from "../user-code/user-modules.js";

export interface ClassPlace {
  file: string;
  name: string;
}

interface Route extends Base {
  /** Its path and its operation ids. */
  names: string[];
}

/** `wanted` is a class's name, a file, `file#Class`, a path of the description or an operation id. */
export function findView(wanted: string, views: string | undefined, out: string, cwd: string): ClassPlace {
  const routes = routesIn(out);
  const sources = new UserModules(views, out, cwd);
  const all = new Lineages(sources, routes, out, []).all();
  const classes = all.filter(
    ({ chain }) => chain[0]!.declaration.isConcrete || chain[0]!.declaration.parents.length > 0,
  );
  const route = routes.find(({ names }) => names.includes(wanted));
  const [file = "", inFile] = wanted.split("#");
  const searches: (() => Lineage<Route>[])[] = [
    () => classes.filter((lineage) => placeOf(lineage).name === wanted),
    () => leaves(classes.filter(({ view }) => route !== undefined && view?.baseName === route.baseName)),
    () => {
      const found = classes.filter((lineage) => placeOf(lineage).file === resolve(cwd, file));
      if (inFile !== undefined) return found.filter((lineage) => placeOf(lineage).name === inFile);
      return leaves(found.some(({ view }) => view) ? found.filter(({ view }) => view) : found);
    },
  ];
  for (const search of searches) {
    const places = search().map(placeOf);
    if (places.length === 1) return places[0]!;
    if (places.length === 0) continue;
    const choices = places.map((place) => `${sources.shown(place.file)}#${place.name}`);
    const message = `${wanted} could mean ${places.length} classes`;
    throw failure({ code: "ambiguous-view", message, hint: `Name one of them: ${choices.join(", ")}` });
  }

  const broken = [...sources.inFolder.values()].find(
    (source) =>
      source.isBroken && (source.file === resolve(cwd, file) || source.text.includes(route?.baseName ?? wanted)),
  );
  const fault = broken && sources.notices.find((notice) => notice.file === sources.shown(broken.file));
  if (fault) throw failure({ ...fault, hint: "Mend it and try again." });
  const base = route ?? routes.find(({ baseName }) => baseName === wanted);
  if (base) return { file: join(out, base.baseFile), name: base.baseName };

  const guess = closest(wanted, [...classes.map((one) => placeOf(one).name), ...routes.flatMap(({ names }) => names)]);
  const usage = "Give a class's name or file, a path of the description, or an operationId.";
  throw failure({
    code: "unknown-view",
    message: `There is no view ${JSON.stringify(wanted)}`,
    hint: guess ? `Did you mean ${guess}?` : existsSync(out) ? usage : "Run `viewsmith generate` first.",
  });
}

function placeOf({ chain }: Lineage<Route>): ClassPlace {
  return { file: chain[0]!.source.file, name: chain[0]!.declaration.name };
}

/** The classes that can serve and that none of the others extends. */
function leaves(found: readonly Lineage<Route>[]): Lineage<Route>[] {
  const concrete = found.filter(({ chain }) => chain[0]!.declaration.isConcrete);
  const pool = concrete.length > 0 ? concrete : found;
  return pool.filter((one) => !pool.some(({ chain }) => chain.slice(1).some((link) => isSame(link, one.chain[0]!))));
}

/** The generated route table says which class serves a path, without the description being read. */
function routesIn(out: string): Route[] {
  const file = join(out, "routes.ts");
  if (!existsSync(file)) return [];
  const table = parse(readFileSync(file, "utf8")).getFirstDescendantByKind(SyntaxKind.ObjectLiteralExpression);
  return (table?.getProperties() ?? []).flatMap((property) => {
    const [, module, baseName] =
      /import\(\s*["']\.\/([^"']+)["'],?\s*\)[^]*\.([^\s.(),]+)/.exec(property.getText()) ?? [];
    const methods = property
      .getFirstDescendantByKind(SyntaxKind.ObjectLiteralExpression)
      ?.getFirstDescendantByKind(SyntaxKind.ObjectLiteralExpression);
    const ids = methods?.getDescendantsOfKind(SyntaxKind.StringLiteral).map((id) => id.getLiteralText()) ?? [];
    if (module === undefined || baseName === undefined) return [];
    return [{ baseName, baseFile: `${withoutEnding(module)}.ts`, names: [keyOf(property) ?? "", ...ids] }];
  });
}
