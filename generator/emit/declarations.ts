/** Declares the functions of a module, each above those that it calls. */
import { block, type Code, code, EMPTY, join, LINE_WIDTH, list } from "../code/code.js";
import type { ModuleScope, Portable } from "../code/module-scope.js";
import { memoise } from "../schema/memoise.js";
import type { Frame } from "./frame.js";
import type { Site } from "./site.js";

/** A family of generated functions. */
export interface Purpose {
  /** What their names start with. */
  prefix: string;
  /** Asked for after the body, so that `frame.declared` knows which parameters are used. */
  signature(site: Site): { parameters: readonly Code[]; result: Code };
  /** The expression by which the function `name` keeps the results of `compute`: see forks.ts. */
  remember?(name: Code, compute: Code, site: Site): Code;
}

export const VALIDATE: Purpose = {
  prefix: "validate",
  signature: ({ scope, frame }) => ({
    parameters: [
      code`${frame.declared("value")}: unknown`,
      code`${frame.declared("context")}: ${scope.runtimeType("ValidationContext")}`,
    ],
    result: scope.runtimeType("Faults"),
  }),
  remember: (name, compute, { scope, frame }) =>
    code`${scope.runtime("rememberFaults")}(${name}, ${frame.value}, ${compute})`,
};

export interface Body {
  lines: readonly Code[];
  /** Whether the function must keep its results to stay linear. */
  remembers?: boolean;
}

/** Writes a function's statements; the site that it gets is that function's. */
export type Writer = (site: Site) => Body;

export interface Written {
  body: Body;
  frame: Frame;
  /** The same for equal functions. */
  text: string;
}

interface Declared {
  /** The name that its first user asked for. */
  wanted: string;
  /** Undefined while its body is being written, unless that has called it. */
  name?: Code;
  isFinished: boolean;
}

const declaredIn = memoise<ModuleScope, Map<unknown, Declared>>(() => new Map());

/**
 * A function that is written once for each `key`, and that may come to call itself. The key must hold all that the body
 * depends on, such as the form's `id`. With `known`, a body that was written for another module may serve.
 */
export function declareFunction(
  purpose: Purpose,
  key: string,
  site: Site,
  write: Writer,
  known?: Map<string, Portable<Written>>,
): Code {
  return declare(purpose, `${purpose.prefix} ${key}`, site, write, known);
}

/** A function that cannot come to call itself, other than through one that has a key. */
export function declareShared(purpose: Purpose, site: Site, write: Writer): Code {
  return declare(purpose, undefined, site, write, undefined);
}

export function declareExported(purpose: Purpose, name: Code, outer: Site, write: Writer): void {
  const position = outer.scope.functions.length;
  const site = outer.inNewFunction();
  const text = declaration(purpose, name, write(site), site, code`export `);
  outer.scope.functions.splice(position, 0, text);
}

function declare(
  purpose: Purpose,
  key: string | undefined,
  outer: Site,
  write: Writer,
  known: Map<string, Portable<Written>> | undefined,
): Code {
  const { scope } = outer;
  const table = declaredIn(scope);
  const wanted = purpose.prefix + outer.name;
  const earlier = key === undefined ? undefined : table.get(key);
  if (earlier) return nameFor(earlier, wanted, scope);

  const own: Declared = { wanted, isFinished: false };
  if (key !== undefined) table.set(key, own);
  const position = scope.functions.length;
  const writeNew = (): Written => {
    const site = outer.inNewFunction();
    const { lines, remembers = false } = write(site);
    // It may be kept for the whole run, and one text takes far less memory than the pieces that it is made of.
    const whole = join(lines, "\n");
    const body = { lines: lines.length === 0 ? lines : [whole], remembers };
    return { body, frame: site.frame, text: `${purpose.prefix} ${remembers}\n${whole}` };
  };
  const { body, frame, text } = known ? scope.reuse(known, key!, writeNew) : writeNew();

  const equal = own.name ? undefined : table.get(text);
  if (key !== undefined && equal) table.set(key, equal);
  if (equal) return nameFor(equal, wanted, scope);
  const name = nameFor(own, wanted, scope);
  own.isFinished = true;
  table.set(text, own);
  const site = outer.inNewFunction();
  site.frame.adopt(frame);
  scope.functions.splice(position, 0, declaration(purpose, name, body, site, EMPTY));
  return name;
}

/** They stand together, where the first was needed. */
const placeOfAliases = memoise((scope: ModuleScope) => scope.constants.length);

/** Equal functions are written once, but each user calls it by a name of its own: the first user's would mislead. */
function nameFor(declared: Declared, wanted: string, scope: ModuleScope): Code {
  const name = (declared.name = scope.once(declared, () => scope.claim(declared.wanted)));
  if (wanted === declared.wanted || !declared.isFinished) return name;
  return scope.once(`${wanted} = ${name}`, () => {
    const alias = scope.claim(wanted);
    const { constants } = scope;
    const index = placeOfAliases(scope);
    constants[index] = join([...constants.slice(index, index + 1), code`const ${alias} = ${name};`], "\n");
    return alias;
  });
}

function declaration(purpose: Purpose, name: Code, { lines, remembers }: Body, site: Site, modifier: Code): Code {
  const statements = remembers ? [code`return ${purpose.remember!(name, code`() => ${block(lines)}`, site)};`] : lines;
  const { parameters, result } = purpose.signature(site);
  const head = code`${modifier}function ${name}`;
  const room = LINE_WIDTH - head.length - result.length - 2;
  // Joining makes one text of the many pieces, which would all be kept until the file is written.
  return join([code`${head}${list("()", parameters, room)}: ${result}`, block(statements)], " ");
}
