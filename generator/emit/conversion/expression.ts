import type * as runtime from "viewsmith/runtime/codegen/v1";
import { type Code, code } from "../../code/code.js";
import type { Site } from "../site.js";
import { call } from "../statements.js";

type RuntimeName = keyof typeof runtime;

/** One of the runtime's functions. */
export const runtimeName = (name: RuntimeName, site: Site): Code => site.scope.runtime(name);

export const runtimeCall = (name: RuntimeName, site: Site, ...parameters: Code[]): Code =>
  call(runtimeName(name, site), ...parameters);

/** What converts a value. Most are too small for a function of their own. */
export interface Expression {
  apply(value: Code): Code;
  /** Set where it is no more than a call of this function. */
  name?: Code;
  /** It is a conditional, so it needs brackets as an operand. */
  isLoose?: boolean;
  /** Set where it writes a string: the same text without the quotes. */
  unquoted?(value: Code): Code;
}

export const named = (name: Code): Expression => ({ name, apply: (value) => call(name, value) });

/** As a function of one parameter. */
export const asFunction = ({ name, apply }: Expression, parameter: Code = code`item`): Code =>
  name ?? code`(${parameter}) => ${apply(parameter)}`;
