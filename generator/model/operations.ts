import { pascalCase } from "../code/identifiers.js";
import type { Json, Parameter, ParameterLocation } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { formOf } from "../schema/normal-form.js";
import type { OperationModel, ParameterMember, ParameterModel } from "./model.js";
import type { Replies } from "./replies.js";
import { requestBodyOf } from "./request-body.js";
import type { HandledOperation } from "./view-names.js";

const MEMBERS: Readonly<Record<ParameterLocation, ParameterMember>> = {
  path: "params",
  query: "query",
  querystring: "query",
  header: "headers",
  cookie: "cookies",
};

export function operationOf(named: HandledOperation, replies: Replies, context: SchemaContext): OperationModel {
  const { security, parameters, requestBody, method, responses } = named.source;
  return {
    ...named,
    hasUser: security.length > 0 && security.every((requirement) => Object.keys(requirement).length > 0),
    parameters: parametersOf(parameters, context),
    body: requestBody && requestBodyOf(requestBody, method, context),
    replies: replies.of(responses),
  };
}

export function parametersOf(parameters: readonly Parameter[], context: SchemaContext): ParameterModel[] {
  const words = parameters.map(({ name }) => pascalCase(name));
  return parameters.map((source, index) => {
    const word = words[index]!;
    const isAmbiguous = word === "Body" || words.indexOf(word) !== words.lastIndexOf(word);
    return {
      source,
      name: source.in === "header" ? source.name.toLowerCase() : source.name,
      member: MEMBERS[source.in],
      word: isAmbiguous ? pascalCase(source.in) + word : word,
      default: source.required ? undefined : defaultOf(source, context),
    };
  });
}

function defaultOf({ schema }: Parameter, context: SchemaContext): Json | bigint | undefined {
  const form = formOf(schema, context);
  return form.representation === "bigint" && Number.isInteger(form.default)
    ? BigInt(form.default as number)
    : form.default;
}

/** The members of the request that hold any of the parameters, each with its own. */
export function parameterGroupsOf({
  parameters,
}: OperationModel): { member: ParameterMember; parameters: ParameterModel[] }[] {
  return [...new Set(Object.values(MEMBERS))]
    .map((member) => ({ member, parameters: parameters.filter((parameter) => parameter.member === member) }))
    .filter((group) => group.parameters.length > 0);
}
