/** What users may depend on. Nothing that a release had in this snapshot may go, or change its meaning. */
import { join } from "node:path";
import type { Command } from "commander";
import ts from "typescript";
import { createProgram } from "../generator/cli/program.js";
import { builtInTemplates } from "../generator/render/template-catalog.js";
import { BUILT_IN_HELPERS } from "../generator/render/template-helpers.js";
import { read, ROOT } from "./docs/pages.js";

const subpaths = Object.keys(JSON.parse(read("runtime/package.json")).exports).filter(
  (path) => !path.endsWith(".json"),
);
const ENTRIES = new Map([
  ["viewsmith", join(ROOT, "generator/index.ts")],
  ...subpaths.map(
    (path) =>
      [
        join("@viewsmith/runtime", path),
        join(ROOT, `runtime/src/entries/${path === "." ? "index" : path}.ts`),
      ] as const,
  ),
]);

const { options } = ts.parseJsonConfigFileContent(JSON.parse(read("tsconfig.json")), ts.sys, ROOT);
const program = ts.createProgram([...ENTRIES.values()], options);
const checker = program.getTypeChecker();
const printed = (type: ts.Type): string =>
  checker
    .typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias)
    .replaceAll(ROOT, "");

/** Those that the type declares itself, without what is marked as internal. */
function membersOf(type: ts.Type, owner: ts.Symbol): string[] {
  const isPublic = (member: ts.Symbol): boolean =>
    !/^(#|__@|prototype$)/.test(member.name) &&
    !member.getJsDocTags().some(({ name }) => name === "internal") &&
    (!(owner.flags & ts.SymbolFlags.Class) || member.declarations?.[0]?.parent === owner.valueDeclaration);
  return type
    .getProperties()
    .filter(isPublic)
    .map((member) => {
      const mark = member.flags & ts.SymbolFlags.Optional ? "?" : "";
      const memberType = checker.getTypeOfSymbol(member);
      return `  ${member.name}${mark}: ${checker.typeToString(memberType, undefined, ts.TypeFormatFlags.NoTruncation)}`;
    });
}

function describeExport(exported: ts.Symbol): string[] {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const [own, declared] = [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)];
  if (symbol.flags & ts.SymbolFlags.Class) {
    const parameters = own.getConstructSignatures().map((signature) => checker.signatureToString(signature));
    return [`class ${exported.name}${parameters.join()}`, ...membersOf(own, symbol), ...membersOf(declared, symbol)];
  }
  if (symbol.flags & ts.SymbolFlags.Interface) return [`interface ${exported.name}`, ...membersOf(declared, symbol)];
  if (symbol.flags & ts.SymbolFlags.TypeAlias) {
    const { type } = symbol.declarations![0] as ts.TypeAliasDeclaration;
    return [
      `type ${exported.name} = ${type
        .getText()
        .replace(/\/\*[^]*?\*\/|\s+/g, " ")
        .replace(/ +/g, " ")}`,
    ];
  }
  return [`${exported.name}: ${printed(own)}`];
}

test.each([...ENTRIES.keys()])("the exports of %s", (name) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(ENTRIES.get(name)!)!)!;
  const exports = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
  expect(exports.flatMap(describeExport).join("\n")).toMatchSnapshot();
});

test("the options of createApp", () => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, "runtime/src/app/options.ts"))!)!;
  const common = checker.tryGetMemberInModuleExports("CommonOptions", module)!;
  expect(describeExport(common).join("\n")).toMatchSnapshot();
});

test("the commands and their flags", () => {
  const silent = { write() {} };
  const terminal = { cwd: ROOT, env: {}, stdout: silent, stderr: silent, stopSignal: () => AbortSignal.abort() };
  const lines = (command: Command, above: string): string[] => [
    `${above}${command.name()}: ${command.options.map(({ flags }) => flags).join("; ")}`,
    ...command.commands.flatMap((inner) => lines(inner, `${above}${command.name()} `)),
  ];
  expect(
    lines(
      createProgram(terminal, () => async () => {}),
      "",
    ).join("\n"),
  ).toMatchSnapshot();
});

test("the templates and their helpers", () => {
  expect(
    [...builtInTemplates().map(({ name }) => name), ...Object.keys(BUILT_IN_HELPERS)].join("\n"),
  ).toMatchSnapshot();
});
