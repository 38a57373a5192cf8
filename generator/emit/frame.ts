import * as runtime from "#validation";
import { type Code, code } from "../code/code.js";
import { name } from "../code/escape.js";
import { camelCase, isReserved } from "../code/identifiers.js";

export type ParameterName = "value" | "fillDefaults" | "context";

const OURS: ReadonlySet<string> = new Set([
  ...["value", "fillDefaults", "context", "faults", "found", "key", "index", "item", "count", "repeat"],
  ...Object.keys(runtime),
]);
const PLAIN = /^[a-z]\w*$/;
/** What a module's own functions and its renamed imports are called. */
const MODULE_LEVEL = /^(?:validate|receive|send|encode)[^a-z]|Helper_*$/;
const PARAMETERS = { value: code`value`, fillDefaults: code`fillDefaults`, context: code`context` };

/** The names within one generated function. */
export class Frame {
  readonly #used = new Set<ParameterName>();
  #locals: Set<string> | undefined;

  get value(): Code {
    return this.use("value");
  }

  get fillDefaults(): Code {
    return this.use("fillDefaults");
  }

  get context(): Code {
    return this.use("context");
  }

  /** A parameter as it is declared: with an underscore if it is unused, which `noUnusedParameters` allows. */
  declared(parameter: ParameterName): Code {
    return this.#used.has(parameter) ? PARAMETERS[parameter] : code`_${PARAMETERS[parameter]}`;
  }

  /** A variable named after any text, which hides nothing that the function refers to. */
  local(text: string): Code {
    let free = PLAIN.test(text) ? text : camelCase(text);
    if (isReserved(free) || OURS.has(free)) free += "Value";
    if (MODULE_LEVEL.test(free)) free = `_${free}`;
    this.#locals ??= new Set();
    while (this.#locals.has(free)) free += "_";
    this.#locals.add(free);
    return name(free);
  }

  /** For code that was written in another frame, and that declares no variable beside this one's. */
  adopt(other: Frame): void {
    for (const parameter of other.#used) this.#used.add(parameter);
  }

  use(parameter: ParameterName): Code {
    this.#used.add(parameter);
    return PARAMETERS[parameter];
  }
}
