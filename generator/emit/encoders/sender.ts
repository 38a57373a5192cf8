/**
 * Senders take out of a reply's value what is `writeOnly`, and what a closed schema forbids. They are exported as
 * `sendX`. A reply need not be valid, so where a branch is in doubt they take out more.
 */
import { block, type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Branch, Conditional, Form, Union } from "../../schema/form.js";
import { alternativesOf, childrenOf, descriptionsOf, reaching } from "../../schema/members.js";
import { runtimeCall, runtimeName } from "../conversion/expression.js";
import { type Body, declareFunction, declareShared, type Purpose } from "../declarations.js";
import { branchSite } from "../dispatch.js";
import { evaluatedTests, type Inspector } from "../evaluated.js";
import { isFork } from "../forks.js";
import { ITEM, keyTests } from "../keys.js";
import type { Site } from "../site.js";
import { call, type Case, ifElse, ifThen, or, switchOn } from "../statements.js";
import { validatorOf } from "../validators/validator.js";
import { rivalsAmong } from "./rivals.js";
import { encodesReplies } from "./rules.js";

export const SEND: Purpose = {
  prefix: "send",
  signature: ({ scope, frame }) => ({
    parameters: [
      code`${frame.declared("value")}: unknown`,
      code`${frame.declared("context")}?: ${scope.runtimeType("ValidationContext")}`,
    ],
    result: code`unknown`,
  }),
  remember: (name, compute, { scope, frame }) =>
    code`${scope.runtime("rememberValue")}(${name}, ${frame.value}, false, ${compute})`,
};

const AS_SENT: Inspector = {
  matches: (form, subject, site) => site.helper("replyMatches", validatorOf(form, site), subject, site.frame.context),
  read: (name, site) => site.helper("propertyOf", site.frame.value, literal(name)),
};

const isSecret = (form: Form): boolean => form.writeOnly;

/** Whether a part of a value may be `writeOnly`. A value that is so as a whole is left out by what holds it. */
export const hasSecrets: (form: Form) => boolean = reaching(
  descriptionsOf,
  (form) => childrenOf(form).some(isSecret) || (!form.writeOnly && alternativesOf(form).some(isSecret)),
);

const hasClosed = reaching(descriptionsOf, ({ object }) => object.isClosed);

/** Whether senders see to closed schemas, which encoders do where there are any. */
export const sendersClose = (site: Site): boolean => !encodesReplies(site.context);

export const needsSending = (form: Form, closes: boolean): boolean => hasSecrets(form) || (closes && hasClosed(form));

/** Undefined if there is nothing to take out. */
export function senderOf(form: Form, closes: boolean, site: Site): Code | undefined {
  if (!needsSending(form, closes)) return undefined;
  const { reference } = form;
  const isAsExported = closes === sendersClose(site) || !hasClosed(form);
  if (reference && isAsExported && needsSending(reference.target, closes))
    return site.scope.definition(reference.id, "send");
  return declareFunction(SEND, `${form.id} ${closes && hasClosed(form)}`, site, (inner) =>
    senderBody(form, closes, inner),
  );
}

/** For a part of a value or a branch, which may have to go as a whole. */
function partSender(form: Form | undefined, closes: boolean, site: Site): Code | undefined {
  return form && (isSecret(form) ? site.scope.runtime("leaveOut") : senderOf(form, closes, site));
}

const sent = (sender: Code, subject: Code, site: Site): Code => call(sender, subject, site.frame.context);

export function senderBody(form: Form, closes: boolean, site: Site): Body {
  const remembers = isFork(form);
  const { value } = site.frame;
  // Every question is asked before anything is taken out.
  const setup: Code[] = [];
  const steps = [
    ...form.remainder.conditionals.flatMap((conditional) => conditionStatements(conditional, closes, setup, site)),
    ...propertyStatements(form, closes, site),
    ...groupStatements(form, closes, setup, site),
  ];
  const unions = form.unions.filter(({ branches }) =>
    branches.some((branch) => isSecret(branch.form) || needsSending(branch.form, closes)),
  );
  if (unions.length === 1 && steps.length === 0)
    return { lines: unionStatements(unions[0]!, form, closes, site), remembers };
  const chosen = unions.map((union) => {
    const write = (inner: Site): Body => ({ lines: unionStatements(union, form, closes, inner) });
    return code`value = ${sent(declareShared(SEND, site.child(union.keyword), write), value, site)};`;
  });
  return { lines: [...setup, ...chosen, ...steps, code`return ${value};`], remembers };
}

/** Whether nothing but its named properties is allowed. */
const isSealed = ({ object }: Form): boolean =>
  object.additionalProperties?.kinds.length === 0 && object.patternProperties.length === 0;

function propertyStatements(form: Form, closes: boolean, site: Site): Code[] {
  const { value } = site.frame;
  const properties = [...form.object.properties.values()];
  const isForbidden = (inner: Form): boolean => closes && form.object.isClosed && inner.kinds.length === 0;
  const kept = properties.filter((one) => !isSecret(one.form) && !isForbidden(one.form));
  const gone = properties.filter((one) => !kept.includes(one)).map(({ name }) => name);
  const lines: Code[] = [];
  if (closes && isSealed(form)) {
    const names = site.set(
      "NAMES",
      kept.map(({ name }) => name),
    );
    lines.push(code`value = ${runtimeCall("onlyProperties", site, value, names)};`);
  } else if (gone.length > 0) lines.push(code`value = ${site.helper("withoutProperties", value, literal(gone))};`);
  for (const { name, form: inner } of kept) {
    const sender = senderOf(inner, closes, site.child(name));
    if (sender)
      lines.push(code`value = ${site.helper("mapProperty", value, literal(name), sender, site.frame.context)};`);
  }
  return lines;
}

/** For the properties and items that have no name or place of their own. */
function groupStatements(form: Form, closes: boolean, setup: Code[], site: Site): Code[] {
  const { object, array, remainder } = form;
  const lines: Code[] = [];
  /** `skips` gives the tests of what is not in the group. */
  const add = (
    isObject: boolean,
    inner: Form | undefined,
    label: string,
    skips: () => Code[],
    readsPlace = true,
  ): void => {
    const isForbidden = closes && isObject && object.isClosed && inner?.kinds.length === 0;
    const sender = isForbidden ? undefined : partSender(inner, closes, site.child(label));
    if (!sender && !isForbidden) return;
    const tests = skips();
    const result = sender ? sent(sender, ITEM, site) : code`undefined`;
    const parameters = !readsPlace ? code`item` : isObject ? code`item, key` : code`item, index`;
    const step =
      tests.length === 0
        ? code`(${sender ? ITEM : code``}) => ${result}`
        : code`(${parameters}) => ${block([ifThen(or(tests), code`return item;`), code`return ${result};`])}`;
    lines.push(
      code`value = ${site.scope.runtime(isObject ? "mapProperties" : "mapItems")}(${site.frame.value}, ${step});`,
    );
  };

  const names = [...object.properties.keys()];
  const patterns = object.patternProperties.map(({ pattern }) => pattern);
  for (const { pattern, form: inner } of object.patternProperties) {
    add(true, inner, "Entry", () => [...keyTests(names, [], site), code`!${site.pattern(pattern)}.test(key)`]);
  }
  if (!isSealed(form)) add(true, object.additionalProperties, "Value", () => keyTests(names, patterns, site));
  for (const { container, form: inner, evaluated } of remainder.unevaluated) {
    const skips = (): Code[] => {
      const { setup: questions, tests } = evaluatedTests(evaluated, container, ITEM, AS_SENT, site);
      setup.push(...questions);
      return tests;
    };
    add(container === "object", inner, "Rest", skips, namesPlaces(evaluated));
  }
  const { length } = array.prefixItems;
  // From the end, as taking an item out moves those after it.
  add(false, array.items, "Item", () => (length === 0 ? [] : [code`index < ${literal(length)}`]));
  for (const [index, inner] of [...array.prefixItems.entries()].reverse()) {
    add(false, inner, `Item${index}`, () => [code`index !== ${literal(index)}`]);
  }
  return lines;
}

function namesPlaces({
  names,
  patterns,
  prefixLength,
  conditional,
}: Form["remainder"]["unevaluated"][number]["evaluated"]): boolean {
  return names.length + patterns.length + prefixLength > 0 || conditional.some(({ then }) => namesPlaces(then));
}

function conditionStatements(
  { when, then, else: otherwise }: Conditional,
  closes: boolean,
  setup: Code[],
  site: Site,
): Code[] {
  const { frame } = site;
  const applied = (outcome: Form | undefined, label: string): Code[] => {
    const sender = partSender(outcome, closes, site.child(label));
    return sender ? [code`value = ${sent(sender, frame.value, site)};`] : [];
  };
  const [ifSo, ifNot] = [applied(then, "has" in when ? `with ${when.has}` : "Then"), applied(otherwise, "Else")];
  if (ifSo.length + ifNot.length === 0) return [];
  const holds = frame.local("has" in when ? `has ${when.has}` : "holds");
  const test =
    "has" in when
      ? code`${AS_SENT.read(when.has, site)} !== undefined`
      : AS_SENT.matches(when.matches, frame.value, site.child("If"));
  setup.push(code`const ${holds} = ${test};`);
  return [ifElse(holds, ifSo, ifNot)];
}

/** A known tag settles the branch. Otherwise what any branch calls `writeOnly` goes, unless the value meets a rival. */
function unionStatements(union: Union, owner: Form, closes: boolean, site: Site): Code[] {
  const { value } = site.frame;
  const validator = (branch: Branch): Code => validatorOf(branch.form, branchSite(union, branch, site));

  const withoutSecrets = (branches: readonly Branch[], subject: Code, alsoCloses: boolean): Code => {
    const senders = new Map(
      branches.map((one) => [one, partSender(one.form, alsoCloses, branchSite(union, one, site))]),
    );
    const working = branches.filter((branch) => senders.get(branch));
    const rivals = working.length === 0 ? [] : rivalsAmong(branches);
    if (rivals.length === 0) return working.reduce((inner, branch) => sent(senders.get(branch)!, inner, site), subject);
    const entries = [...new Set([...working, ...rivals])].map((branch) =>
      literal({
        validate: validator(branch),
        send: senders.get(branch),
        isRival: rivals.includes(branch) || undefined,
      }),
    );
    return code`${site.scope.runtime("sendMatching")}(${subject}, ${site.frame.context}, ${list("[]", entries, 60)})`;
  };

  const among = (branches: readonly Branch[]): Code => {
    const sharing = (["object", "array"] as const).flatMap((kind) => {
      const candidates = branches.filter((branch) => union.byKind[kind].includes(branch));
      return candidates.length > 1 ? candidates : [];
    });
    if (!closes || !sharing.some(({ form }) => hasClosed(form))) return withoutSecrets(branches, value, closes);
    // What one branch forbids, another may allow.
    const entries = branches
      .filter((branch) => union.byKind.object.includes(branch) || union.byKind.array.includes(branch))
      .map((branch) =>
        literal({ validate: validator(branch), send: senderOf(branch.form, true, branchSite(union, branch, site)) }),
      );
    const head = code`${value}, ${site.frame.context}, ${validatorOf(owner, site)}`;
    return withoutSecrets(
      branches,
      code`${runtimeName("sendAllowed", site)}(${head}, ${list("[]", entries, 60)})`,
      false,
    );
  };

  const otherwise = among(union.branches);
  if (!union.tag) return [code`return ${otherwise};`];
  const cases: Case[] = [...union.tag.cases].map(([tag, branches]) => ({
    labels: [literal(tag)],
    result: among(branches),
  }));
  return [switchOn(AS_SENT.read(union.tag.name, site), [...cases, { labels: [], result: otherwise }])];
}
