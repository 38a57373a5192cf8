/** Declares the functions of a module, each above those that it calls. */
import { block, type Code, code, EMPTY, LINE_WIDTH, list } from "../../code/code.js";
import type { Portable } from "../../code/module-scope.js";
import type { Frame } from "../../emit/frame.js";
import type { Site } from "./site.js";

export type Purpose = "validate" | "receive" | "send";

export interface Body {
  lines: readonly Code[];
  /** Whether the function must keep its results to stay linear: see forks.ts. */
  remembers?: boolean;
}

/** Writes a function's statements; the site that it gets is that function's. */
export type Writer = (site: Site) => Body;

export interface Written {
  body: Body;
  frame: Frame;
  /** The same for equal functions. */
  key: string;
}

/**
 * A function for one use. Equal ones are declared once, under the name of the first. With `earlier`, a body that was
 * written for another module may serve.
 */
export function declareShared(
  purpose: Purpose,
  outer: Site,
  write: Writer,
  earlier?: { known: Map<string, Portable<Written>>; key: string },
): Code {
  const { scope } = outer;
  const position = scope.functions.length;
  const writeNew = (): Written => {
    const site = outer.inNewFunction();
    const body = write(site);
    return { body, frame: site.frame, key: `${purpose} ${body.remembers === true}\n${body.lines.join("\n")}` };
  };
  const { body, frame, key } = earlier ? scope.reuse(earlier.known, earlier.key, writeNew) : writeNew();
  return scope.once(key, () => {
    const site = outer.inNewFunction();
    site.frame.adopt(frame);
    const name = scope.claim(purpose + site.name);
    scope.functions.splice(position, 0, declaration(purpose, name, body, site, EMPTY));
    return name;
  });
}

/** A function that may come to call itself, and so has its name before its body. `key` tells it from others. */
export function declareRecursive(purpose: Purpose, key: string, outer: Site, write: Writer): Code {
  let isNew = false;
  const name = outer.scope.once(`${purpose} ${key} ${outer.meaning}`, () => {
    isNew = true;
    return outer.scope.claim(purpose + outer.name);
  });
  if (isNew) declareNamed(purpose, name, outer, write, EMPTY);
  return name;
}

export function declareExported(purpose: Purpose, id: string, outer: Site, write: Writer): void {
  declareNamed(purpose, outer.scope.definition(id, purpose), outer, write, code`export `);
}

function declareNamed(purpose: Purpose, name: Code, outer: Site, write: Writer, modifier: Code): void {
  const position = outer.scope.functions.length;
  const site = outer.inNewFunction();
  const text = declaration(purpose, name, write(site), site, modifier);
  outer.scope.functions.splice(position, 0, text);
}

function declaration(purpose: Purpose, name: Code, body: Body, site: Site, modifier: Code): Code {
  const { scope, frame } = site;
  const statements = block(body.remembers ? [remembering(purpose, name, body.lines, site)] : body.lines);
  const contextType = scope.runtimeType("ValidationContext");
  const parameters = [
    code`${frame.declared("value")}: unknown`,
    ...(purpose === "receive" ? [code`${frame.declared("fillDefaults")}: boolean`] : []),
    code`${frame.declared("context")}${purpose === "send" ? code`?` : EMPTY}: ${contextType}`,
  ];
  const head = code`${modifier}function ${name}`;
  const result = purpose === "validate" ? scope.runtimeType("Faults") : code`unknown`;
  return code`${head}${list("()", parameters, LINE_WIDTH - head.length - result.length - 2)}: ${result} ${statements}`;
}

function remembering(purpose: Purpose, name: Code, lines: readonly Code[], { scope, frame }: Site): Code {
  const compute = code`() => ${block(lines)}`;
  if (purpose === "validate")
    return code`return ${scope.runtime("rememberFaults")}(${name}, ${frame.value}, ${compute});`;
  const fills = purpose === "receive" ? frame.fillDefaults : code`false`;
  return code`return ${scope.runtime("rememberValue")}(${name}, ${frame.value}, ${fills}, ${compute});`;
}
