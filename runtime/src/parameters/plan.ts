import { essence, FORM_TYPE } from "../media-type.js";
import type { Operation, Parameter, Shape, Style } from "../operation.js";
import { trimBlanks, type Unescape, unescapeForm, unescapePercents, verbatim } from "./escapes.js";
import { type RootOf, rootsOf } from "./fields.js";
import { type FormPlan, formPlanOf, type Spread, spreadOf } from "./form-plan.js";
import { isComposite } from "./shapes.js";
import { spreads, type Syntax, syntaxOfContent, syntaxOfStyle } from "./syntax.js";

/** A parameter with its defaults settled. Unlike generated data, all have the same layout, which keeps access fast. */
export interface ParameterPlan {
  readonly parameter: Parameter;
  readonly name: string;
  readonly place: Parameter["in"];
  readonly style: Style;
  readonly shape: Shape;
  readonly validate: Parameter["validate"];
  readonly receive: Parameter["receive"];
  readonly bigints: boolean | undefined;
  readonly unescape: Unescape;
  readonly syntax: Syntax | undefined;
  readonly spread: Spread | undefined;
  /** For a `querystring` parameter that is a form. */
  readonly form: FormPlan | undefined;
  /** For a path parameter: which of the path's variables it is. */
  readonly position: number;
}

export interface OperationPlan {
  readonly path: readonly ParameterPlan[];
  readonly query: readonly ParameterPlan[];
  readonly header: readonly ParameterPlan[];
  readonly cookie: readonly ParameterPlan[];
  readonly querystring: ParameterPlan | undefined;
  readonly rootOf: RootOf;
  /** The names of query parameters, of their spread members, and in the path's own `?` suffix. */
  readonly queryNames: ReadonlySet<string>;
}

const plans = new WeakMap<Operation, OperationPlan>();

export function planOf(operation: Operation): OperationPlan {
  let plan = plans.get(operation);
  if (!plan) plans.set(operation, (plan = planOperation(operation)));
  return plan;
}

function planOperation({ path, parameters = [] }: Operation): OperationPlan {
  const variables = [...path.matchAll(/\{([^{}]*)\}/g)].map((match) => match[1]!);
  const all = parameters.map((parameter) => planParameter(parameter, variables));
  const inPlace = (place: Parameter["in"]): ParameterPlan[] => all.filter((plan) => plan.place === place);
  const query = inPlace("query");
  const names = query.flatMap(({ name, spread }) => [name, ...(spread?.names ?? [])]);
  const flat = query.filter(({ shape, parameter }) => parameter.mediaType || !isComposite(shape));
  const flatNames = new Set(flat.map(({ name }) => name));
  const open = query.some(({ spread }) => spread?.open);
  const suffix = new URLSearchParams(/\?([^#]*)/.exec(path)?.[1]);
  const queryNames = new Set([...names, ...suffix.keys()]);
  return {
    path: inPlace("path"),
    query,
    header: inPlace("header"),
    cookie: inPlace("cookie"),
    querystring: inPlace("querystring")[0],
    rootOf: rootsOf(names, (root) => !flatNames.has(root) && (open || queryNames.has(root))),
    queryNames,
  };
}

export function planParameter(parameter: Parameter, variables: readonly string[] = []): ParameterPlan {
  const { name, in: place, explode, mediaType, shape = "string" } = parameter;
  const style = parameter.style ?? (place === "path" || place === "header" ? "simple" : "form");
  const form = place === "querystring" && essence(mediaType ?? "") === FORM_TYPE ? formPlanOf(parameter) : undefined;
  return {
    parameter,
    name,
    place,
    style,
    shape: form?.shape ?? shape,
    validate: parameter.validate,
    receive: parameter.receive,
    bigints: parameter.bigints,
    unescape: place === "query" || form ? unescapeForm : unescapeIn(place, style),
    syntax: form?.syntax ?? (mediaType ? syntaxOfContent(mediaType, "value") : syntaxOfStyle(style, explode)),
    spread: !mediaType && spreads(style, explode) ? spreadOf(shape) : undefined,
    form,
    position: variables.indexOf(name),
  };
}

function unescapeIn(place: Parameter["in"], style: Style): Unescape {
  if (place === "header") return trimBlanks;
  return style === "cookie" ? verbatim : unescapePercents;
}
