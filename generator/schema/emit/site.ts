import type * as runtime from "#validation";
import { type Code, code, join } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import { pascalCase } from "../../code/identifiers.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { Schema } from "../../load/document.js";
import { isBigint } from "../bigints.js";
import { isBinary } from "../binary.js";
import type { SchemaContext } from "../context.js";
import { regExpOf } from "../patterns.js";
import { type Marked, markedProperties, UNMARKED } from "../visibility.js";
import { Frame } from "../../emit/frame.js";
import { call, ROOM } from "../../emit/statements.js";

export type HelperName = keyof typeof runtime;

/** What the schemas around a subschema, and applied to the same value, say that changes its meaning. */
export interface Surroundings {
  marked: Marked;
  isBigint: boolean;
  isBinary: boolean;
}

const NOTHING_AROUND: Surroundings = { marked: UNMARKED, isBigint: false, isBinary: false };

/** The names that every object inherits, which a plain read would find. */
const INHERITED: ReadonlySet<string> = new Set([
  ...["constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString"],
  ...["valueOf", "__proto__", "__defineGetter__", "__defineSetter__", "__lookupGetter__", "__lookupSetter__"],
]);

export const isInherited = (property: string): boolean => INHERITED.has(property);

/** Where the code of a schema goes, and what its functions and constants are named after. */
export class Site {
  readonly scope: ModuleScope;
  readonly context: SchemaContext;
  readonly frame: Frame;
  readonly around: Surroundings;
  /** Most sites never need their name, so it is made on demand. */
  readonly #name: () => string;

  private constructor(
    scope: ModuleScope,
    context: SchemaContext,
    name: () => string,
    frame: Frame,
    around: Surroundings,
  ) {
    this.scope = scope;
    this.context = context;
    this.frame = frame;
    this.around = around;
    this.#name = name;
  }

  static root(name: string, scope: ModuleScope, context: SchemaContext): Site {
    return new Site(scope, context, () => name, new Frame(), NOTHING_AROUND);
  }

  get name(): string {
    return this.#name();
  }

  /** Differs between sites at which one schema means different things. */
  get meaning(): string {
    if (this.around === NOTHING_AROUND) return "";
    const { marked, ...flags } = this.around;
    return JSON.stringify([[...marked.readOnly], [...marked.writeOnly], flags]);
  }

  /** For a property or an item. */
  child(label: string): Site {
    return this.beside(label, NOTHING_AROUND);
  }

  /** For a subschema that describes the same value. */
  beside(label: string, around: Surroundings = this.around): Site {
    return new Site(this.scope, this.context, () => this.name + pascalCase(label), this.frame, around);
  }

  /** For `not` and `if`, which ask what a value has and not what it may lack. */
  question(label: string): Site {
    return this.beside(label, { ...this.around, marked: UNMARKED });
  }

  /** With what `schema` says about its own subschemas. */
  within(schema: Schema): Site {
    const { around, context } = this;
    const inner: Surroundings = {
      marked: markedProperties(schema, context, around.marked),
      isBigint: around.isBigint || isBigint(schema, context),
      isBinary: around.isBinary || isBinary(schema, context),
    };
    const isSame =
      inner.marked === around.marked && inner.isBigint === around.isBigint && inner.isBinary === around.isBinary;
    return isSame ? this : new Site(this.scope, context, this.#name, this.frame, inner);
  }

  named(text: string): Site {
    return new Site(this.scope, this.context, () => pascalCase(text), this.frame, this.around);
  }

  inNewFunction(): Site {
    return new Site(this.scope, this.context, this.#name, new Frame(), this.around);
  }

  /** A call of one of the runtime's functions. */
  helper(name: HelperName, ...parameters: Code[]): Code {
    return call(this.scope.runtime(name), ...parameters);
  }

  /** An own property of the function's value. */
  read(property: string): Code {
    const { value } = this.frame;
    return isInherited(property)
      ? this.helper("ownValue", value, literal(property))
      : code`${value}[${literal(property)}]`;
  }

  /** A constant of the module; equal ones are declared once. */
  constant(ending: "PATTERN" | "VALUES" | "NAMES", type: Code, initializer: Code): Code {
    return this.scope.once(`constant ${initializer}`, () => {
      const words = this.name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "_").replace(/[a-z]+/g, (word) => word.toUpperCase());
      const name = this.scope.claim(`${words}_${ending}`);
      this.scope.constants.push(code`const ${name}: ${type} = ${initializer};`);
      return name;
    });
  }

  /** Not a literal, which compilers check by stricter rules than engines do. */
  pattern(pattern: string): Code {
    const { flags } = regExpOf(pattern);
    const parameters = flags === "" ? [pattern] : [pattern, flags];
    return this.constant("PATTERN", code`RegExp`, call(code`new RegExp`, ...parameters.map(literal)));
  }

  set(ending: "VALUES" | "NAMES", members: readonly unknown[]): Code {
    const lines: Code[] = [];
    for (const member of members.map(literal)) {
      const last = lines.at(-1);
      if (last && last.length + member.length < ROOM) lines[lines.length - 1] = join([last, member], ", ");
      else lines.push(member);
    }
    const rows = lines.map((line) => code`  ${line},`);
    return this.constant(ending, code`ReadonlySet<unknown>`, code`new Set([\n${join(rows, "\n")}\n])`);
  }
}
