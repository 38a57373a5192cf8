/** Lays statements out as a formatter would. */
import { block, type Code, code, EMPTY, indent, join, LINE_WIDTH, list } from "../code/code.js";

/** What fits on a line within a function and a block or two. */
export const ROOM: number = LINE_WIDTH - 6;

export interface Clause {
  /** Left out for `else`. */
  when?: Code | undefined;
  body: readonly Code[];
}

/** Operands on as few lines as hold them. */
function filled(operands: readonly Code[], operator: " && " | " || "): Code {
  const lines: Code[] = [];
  for (const operand of operands) {
    const last = lines.at(-1);
    if (last && last.length + operand.length < ROOM - 12) lines[lines.length - 1] = join([last, operand], operator);
    else lines.push(operand);
  }
  return lines.reduce((text, line) => (operator === " && " ? code`${text} &&\n${line}` : code`${text} ||\n${line}`));
}

/** No operand may hold a bare `||`. */
export const and = (operands: readonly Code[]): Code => filled(operands, " && ");

export const or = (operands: readonly Code[]): Code => filled(operands, " || ");

/** `or`, fit to be an operand of `and`. */
export const eitherOf = (operands: readonly Code[]): Code =>
  operands.length === 1 ? operands[0]! : code`(${or(operands)})`;

export function call(callee: Code, ...parameters: Code[]): Code {
  return code`${callee}${list("()", parameters, ROOM - callee.length)}`;
}

export function ifChain(clauses: readonly Clause[]): Code {
  const heads = clauses.map(({ when }, index) => {
    if (!when) return code`else`;
    const test = when.isMultiline ? code`(\n${indent(when)}\n)` : code`(${when})`;
    return index === 0 ? code`if ${test}` : code`else if ${test}`;
  });
  const isShort = clauses.every(({ body }, index) => {
    const [only] = body;
    const head = heads[index]!;
    if (body.length !== 1 || head.length + only!.length >= ROOM || head.isMultiline || only!.isMultiline) return false;
    return !only!.toString().startsWith("if ");
  });
  if (isShort) {
    return join(
      clauses.map(({ body }, index) => code`${heads[index]!} ${body[0]!}`),
      "\n",
    );
  }
  return clauses.reduce(
    (text, { body }, index) => code`${text}${index === 0 ? EMPTY : code` `}${heads[index]!} ${block(body)}`,
    EMPTY,
  );
}

export function ifThen(when: Code, ...body: Code[]): Code {
  return ifChain([{ when, body }]);
}

/** The statements, run only if all of `guards` hold. */
export function guarded(guards: readonly Code[], body: readonly Code[]): Code[] {
  return guards.length === 0 || body.length === 0 ? [...body] : [ifThen(and(guards), ...body)];
}

/** `then` if the test holds and `otherwise` if not, where either may be empty. */
export function ifElse(test: Code, then: readonly Code[], otherwise: readonly Code[]): Code {
  if (then.length === 0) return ifThen(code`!${test}`, ...otherwise);
  return ifChain([{ when: test, body: then }, ...(otherwise.length === 0 ? [] : [{ body: otherwise }])]);
}

export interface Case {
  /** Empty for `default`. */
  labels: readonly Code[];
  result: Code;
}

export function switchOn(subject: Code, cases: readonly Case[]): Code {
  const lines = cases.flatMap(({ labels, result }) => [
    ...(labels.length === 0 ? [code`default:`] : labels.map((label) => code`case ${label}:`)),
    indent(code`return ${result};`),
  ]);
  return code`switch (${subject}) ${block(lines)}`;
}

/** Groups of statements with a blank line between them. */
export function paragraphs(groups: readonly (readonly Code[])[]): Code[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index === 0 ? group : [EMPTY, ...group]));
}

export const isSame = (a: Code, b: Code): boolean => a.toString() === b.toString();
