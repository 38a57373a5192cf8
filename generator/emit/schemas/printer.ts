/** Prints the translation of a form: the code that builds its schema value. */
import { Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { literalWithin, valueKey } from "../../code/escape.js";
import { camelCase } from "../../code/identifiers.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { Schema } from "../../load/document.js";
import type { Evaluated, Form, Property } from "../../schema/form.js";
import { isComposite } from "../../schema/members.js";
import { formOf } from "../../schema/normal-form.js";
import { needsName } from "../../schema/value/bases.js";
import type { RuntimeName, Backend } from "../../schema/value/backend.js";
import { runtimeBoundaryOf } from "../../schema/value/in-process.js";
import { translate } from "../../schema/value/translate.js";
import type { EmitContext } from "../layout.js";
import type { ModuleWriter } from "../modules/module.js";

/** Leaves a line room for indentation, a property's name and a wrapper or two. */
const ROOM = LINE_WIDTH - 40;

class SchemaPrinter implements Backend<Code> {
  readonly hasDates: boolean;
  readonly hasDefaults: boolean;
  readonly isForScalars = false;
  readonly #scope: ModuleScope;
  readonly #context: EmitContext;
  /** What has a constant of its own in this module. */
  readonly #hoisted = new Map<Form | Evaluated, Code>();
  /** The forms whose constants have a name, and still have to be written. */
  readonly #pending: Form[] = [];

  constructor({ scope, context }: ModuleWriter) {
    this.#scope = scope;
    this.#context = context;
    this.hasDates = context.codecs?.get("date-time") === "Date";
    // A server fills them in, and may choose others.
    this.hasDefaults = context.side !== "client";
  }

  /** `isOwn` is for the form that a module is about, which must not be printed as a reference to itself. */
  print(form: Form, isOwn: boolean): Code {
    return this.#finished(isOwn ? translate(form, this) : this.inner(form));
  }

  printConstant(form: Form, wanted: string): Code {
    return this.#finished(form.reference || !isComposite(form) ? this.inner(form) : this.#hoist(form, wanted));
  }

  #finished(value: Code): Code {
    for (let next; (next = this.#pending.shift());) {
      const declaration = code`const ${this.#hoisted.get(next)!}: ${this.#scope.builder("Schema")}`;
      this.#scope.constants.push(code`${declaration} = ${this.#pure()}${lazily(translate(next, this), this.#scope)};`);
    }
    return value;
  }

  call(builder: RuntimeName, ...parameters: unknown[]): Code {
    let text = "";
    for (const parameter of parameters) {
      const printed = parameter instanceof Code ? parameter : literalWithin(parameter, ROOM);
      text = text === "" ? printed.toString() : `${text}, ${printed.toString()}`;
    }
    return Code.trusted(`${this.#scope.builder(builder).toString()}(${text})`);
  }

  constant(name: RuntimeName): Code {
    return this.#scope.builder(name);
  }

  inner(form: Form): Code {
    const repeat = this.#repeatOf(form);
    if (repeat) return this.#scope.shared(`validators/${repeat.file}`, `${repeat.camel}Schema`, false);
    return needsName(form) ? this.#hoist(form) : translate(form, this);
  }

  repeated(form: Form): Code {
    return lazily(form.reference || !isComposite(form) ? this.inner(form) : this.#hoist(form), this.#scope);
  }

  evaluated(evaluated: Evaluated, make: () => object): Code {
    let name = this.#hoisted.get(evaluated);
    if (name) return name;
    const data = literalWithin(make(), ROOM);
    this.#hoisted.set(evaluated, (name = this.#scope.claimNumbered("evaluated")));
    this.#scope.constants.push(code`const ${name}: ${this.#scope.builder("Evaluated")} = ${data};`);
    return name;
  }

  definition(id: string): Code {
    return this.#scope.definition(id, this.#context.side === "client" ? "definition" : "schema");
  }

  /** What partials/schema-property.hbs prints for each, or else a team's override of it. */
  properties(entries: readonly (readonly [Property, Code])[]): Code {
    if (entries.length === 0) return code`{}`;
    const custom = this.#context.layout?.schemaProperty;
    let text = "";
    for (const [property, value] of entries) {
      const { name } = property;
      const key = valueKey(name);
      text += `\n${custom ? custom({ name, key, value }, property).toString() : `${key.toString()}: ${value.toString()},`}`;
    }
    return Code.trusted(`{${text.replace(/\n(?!\n)/g, "\n  ")}\n}`);
  }

  codec(format: string): Code {
    const codec = this.#context.codecs!.get(format)!;
    return codec === "Date" ? this.constant("dateCodec") : this.#scope.fromUser(codec, false);
  }

  #pure(): Code {
    return this.#context.side === "client" ? code`${PURE} ` : code``;
  }

  #hoist(form: Form, wanted?: string): Code {
    let name = this.#hoisted.get(form);
    if (name) return name;
    const [base] = form.bases;
    name = this.#scope.claimNumbered(wanted ?? (base ? `${this.#scope.stemOf(base.id)}Extended` : "branch"));
    this.#hoisted.set(form, name);
    this.#pending.push(form);
    return name;
  }

  /** A client's folder stands alone, and has no such modules. */
  #repeatOf(form: Form): { camel: string; file: string } | undefined {
    const { repeated, side } = this.#context;
    const source = form.sources.at(-1);
    const name = source && side !== "client" ? repeated?.get(source) : undefined;
    return name && formOf(source!, this.#context) === form ? name : undefined;
  }
}

/** Lets a bundler leave out what is not used. */
export const PURE: Code = code`/* @__PURE__ */`;

export const lazily = (value: Code, scope: ModuleScope): Code => code`${scope.builder("lazy")}(() => ${value})`;

const printers = new WeakMap<ModuleScope, SchemaPrinter>();

function printerOf(writer: ModuleWriter): SchemaPrinter {
  let printer = printers.get(writer.scope);
  if (!printer) printers.set(writer.scope, (printer = new SchemaPrinter(writer)));
  return printer;
}

/** An expression of the runtime's type `Schema`. */
export function schemaValue(schema: Schema, writer: ModuleWriter): Code {
  return printerOf(writer).print(formOf(schema, writer.context), false);
}

/** The same, but the name of a constant where the schema has parts, for code that runs often or needs it twice. */
export function schemaConstant(schema: Schema, hint: string, writer: ModuleWriter): Code {
  return printerOf(writer).printConstant(formOf(schema, writer.context), `${camelCase(hint)}Schema`);
}

/** The same for the schema that the module exports. */
export function ownSchemaValue(form: Form, writer: ModuleWriter): Code {
  return printerOf(writer).print(form, true);
}

/** The options that the runtime's reader and writer need, as a last argument with its comma; empty if there are none. */
export function boundaryArgument(context: EmitContext): Code {
  const entries = Object.entries(runtimeBoundaryOf(context)).map(
    ([key, value]) => code`${valueKey(key)}: ${literalWithin(value, ROOM)}`,
  );
  return entries.length === 0 ? code`` : code`, ${list("{}", entries)}`;
}
