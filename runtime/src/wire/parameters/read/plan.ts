import { VARIABLE } from "../../../http/path-template.js";
import type { Operation, Parameter, ParameterReader } from "../../operation.js";
import { type Plain, plainOf } from "./plain.js";
import { suffixOf } from "./suffix.js";

/** A parameter with its defaults settled. Unlike generated data, all have the same layout, which keeps access fast. */
export interface ParameterPlan {
  readonly parameter: Parameter;
  readonly name: string;
  readonly place: Exclude<Parameter["in"], "querystring">;
  /** Which of the path's variables it is, or where the texts of a query parameter are collected. */
  readonly position: number;
  readonly plain: Plain | undefined;
  /** Set where `plain` is not. */
  readonly structured: ReturnType<ParameterReader> | undefined;
  readonly validate: Parameter["validate"];
  readonly receive: Parameter["receive"];
}

export interface OperationPlan {
  /** Of all its parameters. */
  readonly count: number;
  readonly path: readonly ParameterPlan[];
  readonly query: readonly ParameterPlan[];
  readonly header: readonly ParameterPlan[];
  readonly cookie: readonly ParameterPlan[];
  /** The plain query parameters by name. */
  readonly byName: ByName;
  /** The names in the path's own `?` suffix. */
  readonly suffix: readonly string[];
}

/** A `Map` would hash each name that is sent, which costs more than comparing it with the few of its length. */
class ByName {
  readonly #byLength: ParameterPlan[][] = [];

  constructor(plans: readonly ParameterPlan[]) {
    for (const plan of plans) (this.#byLength[plan.name.length] ??= []).push(plan);
  }

  get(name: string): ParameterPlan | undefined {
    return this.#byLength[name.length]?.find((plan) => plan.name === name);
  }
}

export function variablesOf({ path }: Operation): string[] {
  return Array.from(path.matchAll(VARIABLE), (match) => match[1]!);
}

export function planOf(operation: Operation): OperationPlan {
  const all = (operation.parameters ?? []).map((parameter, index): ParameterPlan => {
    const { name, in: given, read, validate, receive } = parameter;
    const place = given === "querystring" ? "query" : given;
    const position = place === "path" ? variablesOf(operation).indexOf(name) : index;
    const plain = plainOf(parameter);
    if (!plain && !read) throw new Error(`The parameter ${name} of ${operation.id} needs \`read: readStructured\`.`);
    return {
      parameter,
      name,
      place,
      position,
      plain,
      structured: plain ? undefined : read!(parameter, operation),
      validate,
      receive,
    };
  });
  const inPlace = (place: string): ParameterPlan[] => all.filter((plan) => plan.place === place);
  const query = inPlace("query");
  return {
    count: all.length,
    path: inPlace("path"),
    query,
    header: inPlace("header"),
    cookie: inPlace("cookie"),
    byName: new ByName(query.filter(({ plain }) => plain)),
    suffix: suffixOf(operation),
  };
}
