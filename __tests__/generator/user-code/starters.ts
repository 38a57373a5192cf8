import type { Rendered, StarterMethod, StarterView } from "../../../generator/render/rendered.js";
import { HEADER } from "../output/scratch.js";

const capital = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

/**
 * A small stand-in for rendering. `{ orders: ["get"] }` gives `OrdersViewBase` for `/orders`, with
 * `GetOrdersRequest`. `paths` gives a view several, as a tag has.
 */
export function api(handlers: Record<string, string[]>, paths: Record<string, string[]> = {}): Rendered {
  const views = Object.entries(handlers).map(([name, methodNames]) => viewOf(name, methodNames, paths[name]));
  const files = views.map(({ baseFile, baseName, methodNames, method }) => {
    const types = methodNames.map((name) => `export interface ${method(name).imports[1]!.name} {}\n`);
    return {
      path: baseFile,
      content: `${HEADER}${types.join("")}export abstract class ${baseName} {}\n`,
      shared: false,
    };
  });
  const registry: NonNullable<Rendered["starters"]>["registry"] = (given) =>
    [
      'import type { Views } from "../api/index.js";',
      ...given.map(({ className, file }) => `import { ${className} } from "./${file.replace(/ts$/, "js")}";`),
      "\nexport const views = {",
      ...given.flatMap((view) => view.paths.map((path) => `  "${path}": ${view.className},`)),
      "} satisfies Views;\n",
    ].join("\n");
  return { files, starters: { views, registry } };
}

function viewOf(stem: string, methodNames: string[], paths: string[] = [`/${stem}`]): StarterView {
  const [className, baseName] = [`${capital(stem)}View`, `${capital(stem)}ViewBase`];
  const typeOf = (name: string): string => `${capital(name)}${capital(stem)}Request`;
  const method = (name: string): StarterMethod => ({
    name,
    operationId: name + capital(stem),
    label: `${name.toUpperCase()} ${paths[0]}`,
    code: `/**\n * It's "new";\n */\noverride ${name}(_request: ${typeOf(name)}) {\n  throw new NotImplemented("it's");\n}`,
    imports: [
      { name: "NotImplemented", from: "runtime", isType: false },
      { name: typeOf(name), from: "base", isType: true },
    ],
  });
  const content = (): string => {
    const names = [...methodNames.map((name) => `type ${typeOf(name)}`), baseName].join(", ");
    const methods = methodNames.map((name) => method(name).code.replace(/^/gm, "  "));
    return `import { NotImplemented } from "viewsmith/runtime";
import { ${names} } from "../api/views/${stem}.js";

export class ${className} extends ${baseName} {
${methods.join("\n\n")}
}
`;
  };
  return { paths, className, baseName, file: `${stem}.ts`, baseFile: `views/${stem}.ts`, methodNames, method, content };
}
