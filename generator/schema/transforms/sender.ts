/** Senders leave out what is `writeOnly`. A reply need not be valid, so where a branch is in doubt they leave out more. */
import { block, type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { type Choice, choicesOf } from "../choices.js";
import { type Body, declareShared } from "../emit/declarations.js";
import { branchSite } from "../emit/dispatch.js";
import type { Inspector } from "../emit/evaluated.js";
import type { Site } from "../emit/site.js";
import { call, type Case, guarded, ifElse, ifThen, or, switchOn } from "../../emit/statements.js";
import { isFork } from "../forks.js";
import { validatorOf } from "../validator.js";
import { groupsOf } from "./groups.js";
import { rivalsAmong } from "./rivals.js";
import { allConjuncts, coveringDefinition, declareTransform, namedChildren, withinAll } from "./subject.js";
import { isSecret, needsSending } from "./work.js";

const AS_SENT: Inspector = {
  matches: (schema, subject, site) =>
    site.helper("replyMatches", validatorOf(schema, site), subject, site.frame.context),
  read: (name, site) => site.helper("propertyOf", site.frame.value, literal(name)),
};

/** Undefined if there is nothing to leave out. */
export function senderOf(schemas: readonly Schema[], site: Site): Code | undefined {
  const { context } = site;
  if (!schemas.some((schema) => needsSending(schema, context))) return undefined;
  const id = coveringDefinition(schemas, site, (target) => needsSending(target, context));
  if (id !== undefined) return site.scope.definition(id, "send");
  return declareTransform("send", "", schemas, site, (inner) => senderBody(schemas, inner));
}

/** For a part of a value or a branch, which may have to go as a whole. */
function partSender(schemas: readonly Schema[], site: Site): Code | undefined {
  return schemas.some((schema) => isSecret(schema, site.context))
    ? site.scope.runtime("leaveOut")
    : senderOf(schemas, site);
}

function sent(sender: Code, subject: Code, site: Site): Code {
  return call(sender, subject, site.frame.context);
}

export function senderBody(schemas: readonly Schema[], outer: Site): Body {
  const site = withinAll(schemas, outer);
  const { context, frame } = site;
  const { value } = frame;
  const conjuncts = allConjuncts(schemas, context);
  const remembers = conjuncts.some((conjunct) => isFork(conjunct, context));

  // Every question is asked before anything is left out.
  const setup: Code[] = [];
  const rest = conjuncts.flatMap((conjunct) => conditionStatements(conjunct, setup, site));
  const named = namedChildren(conjuncts);
  const secrets = named.filter(([, applying]) => applying.some((schema) => isSecret(schema, context)));
  if (secrets.length > 0)
    rest.push(code`value = ${site.helper("withoutProperties", value, literal(secrets.map(([name]) => name)))};`);
  for (const [name, applying] of named.filter((entry) => !secrets.includes(entry))) {
    const sender = senderOf(applying, site.child(name));
    if (sender) rest.push(code`value = ${site.helper("mapProperty", value, literal(name), sender, frame.context)};`);
  }
  for (const group of groupsOf(conjuncts, AS_SENT, site)) {
    const sender = partSender(group.schemas, group.site);
    if (!sender) continue;
    const { setup: questions, tests } = group.skips();
    setup.push(...questions);
    const isObject = group.container === "object";
    const result = sent(sender, code`item`, site);
    const place = isObject ? code`key` : code`index`;
    const parameters = group.readsPlace ? code`(item, ${place})` : code`(item)`;
    const step =
      tests.length === 0
        ? code`(item) => ${result}`
        : code`${parameters} => ${block([ifThen(or(tests), code`return item;`), code`return ${result};`])}`;
    rest.push(code`value = ${site.scope.runtime(isObject ? "mapProperties" : "mapItems")}(${value}, ${step});`);
  }

  const choices = conjuncts
    .flatMap((conjunct) => choicesOf(conjunct, context))
    .filter(({ branches }) => branches.some((branch) => isSecret(branch, context) || needsSending(branch, context)));
  if (choices.length === 1 && rest.length === 0) return { lines: choiceStatements(choices[0]!, site), remembers };
  const chosen = choices.map((choice) => {
    const name = declareShared("send", site.beside(choice.keyword), (inner) => ({
      lines: choiceStatements(choice, inner),
    }));
    return code`value = ${sent(name, value, site)};`;
  });
  return { lines: [...setup, ...chosen, ...rest, code`return ${value};`], remembers };
}

function conditionStatements(schema: SchemaObject, setup: Code[], site: Site): Code[] {
  const { frame } = site;
  const applied = (branch: Schema | undefined, label: string): Code[] => {
    const sender = partSender([branch ?? true], site.beside(label));
    return sender ? [code`value = ${sent(sender, frame.value, site)};`] : [];
  };
  const asked = (label: string, test: Code): Code => {
    const variable = frame.local(label);
    setup.push(code`const ${variable} = ${test};`);
    return variable;
  };

  const lines = Object.entries(schema.dependentSchemas ?? {}).flatMap(([name, dependent]) => {
    const body = applied(dependent, `with ${name}`);
    return body.length === 0
      ? []
      : guarded([asked(`has ${name}`, code`${AS_SENT.read(name, site)} !== undefined`)], body);
  });
  if (schema.if === undefined) return lines;
  const [then, otherwise] = [applied(schema.then, "Then"), applied(schema.else, "Else")];
  if (then.length + otherwise.length === 0) return lines;
  return [
    ...lines,
    ifElse(asked("holds", AS_SENT.matches(schema.if, frame.value, site.question("If"))), then, otherwise),
  ];
}

/** A known tag settles the branch. Otherwise every branch has its say, unless a rival vouches for the value. */
function choiceStatements(choice: Choice, site: Site): Code[] {
  const { branches, tag } = choice;
  const { value } = site.frame;
  const sites = branches.map((_, index) => branchSite(choice, index, site));
  const senders = branches.map((branch, index) => partSender([branch], sites[index]!));

  const among = (indexes: readonly number[]): Code => {
    const working = indexes.filter((index) => senders[index]);
    const rivals = working.length === 0 ? [] : rivalsAmong(branches, indexes, site.context);
    if (rivals.length === 0) return working.reduce((subject, index) => sent(senders[index]!, subject, site), value);
    const entries = [...new Set([...working, ...rivals])].map((index) =>
      literal({
        validate: validatorOf(branches[index]!, sites[index]!),
        send: senders[index],
        isRival: rivals.includes(index) || undefined,
      }),
    );
    return code`${site.scope.runtime("sendMatching")}(${value}, ${site.frame.context}, ${list("[]", entries, 60)})`;
  };

  const otherwise = among([...branches.keys()]);
  if (!tag) return [code`return ${otherwise};`];
  const cases: Case[] = [...tag.cases].map(([tagValue, indexes]) => ({
    labels: [literal(tagValue)],
    result: among(indexes),
  }));
  return [switchOn(AS_SENT.read(tag.name, site), [...cases, { labels: [], result: otherwise }])];
}
