/** Builds the graph that pair.ts describes. */
import type { Direction, Form, Kind, Union } from "../../schema/form.js";
import { reaching } from "../../schema/members.js";
import { type Age, otherAge, type Versions, type WrittenVersion } from "../finding.js";
import { unreadNotes } from "../unread/keywords.js";
import { compareArrays } from "./arrays.js";
import { ByForms } from "./by-forms.js";
import { compareConditions } from "./conditions.js";
import { compareObjects } from "./objects.js";
import {
  byAge,
  type ChosenBranch,
  type Comparer,
  type Edge,
  type Gap,
  type Note,
  type Pair,
  sentValues,
  variedValues,
} from "./pair.js";
import { type Sameness, samenessOf } from "./sameness.js";
import {
  compareListed,
  compareNumbers,
  compareStrings,
  compareWithListed,
  fewNumbersOf,
  listedValuesOf,
  refusedAmong,
} from "./scalars.js";
import { compareUnions, discriminatorChanged } from "./unions.js";
import { changed, deprecation, quoted, typeChanged } from "./wording.js";

/** Branches multiply. Once their combinations hold this many schemas, for one body or parameter, the rest is undecided. */
const MAX_COMBINED = 40_000;
/** How deep one question may lead to another. */
const MAX_NESTING = 24;

type Findings = Pick<Pair, "gaps" | "notes" | "edges">;

type PairsByKind = Partial<Record<Kind | "all", ByForms<Pair>>>;

/** Every way of comparing two descriptions' schemas, with what they share. */
export class Inclusions {
  readonly versions: Versions;
  readonly sameness: Sameness;
  budget = MAX_COMBINED;
  nesting = 0;
  readonly #all = new Map<string, Inclusion>();

  constructor(versions: Versions) {
    this.versions = versions;
    this.sameness = samenessOf(versions);
  }

  of(sender: Age, direction: Direction, isStrict: boolean = false): Comparer {
    const key = `${sender} ${direction} ${isStrict}`;
    if (!this.#all.has(key)) this.#all.set(key, new Inclusion(this, sender, direction, isStrict));
    return this.#all.get(key)!;
  }

  renewBudget(): void {
    this.budget = MAX_COMBINED;
  }
}

/** Worked out when it is first read. */
class LazyPair implements Pair {
  readonly sent: Form;
  readonly taken: Form;
  readonly kind: Kind | undefined;
  readonly isPart: boolean;
  isInProgress = false;
  readonly #fill: (pair: Pair) => void;
  #findings: Findings | undefined;

  constructor(sent: Form, taken: Form, kind: Kind | undefined, isPart: boolean, fill: (pair: Pair) => void) {
    this.sent = sent;
    this.taken = taken;
    this.kind = kind;
    this.isPart = isPart;
    this.#fill = fill;
  }

  get gaps(): Gap[] {
    return this.#filled().gaps;
  }

  get notes(): Note[] {
    return this.#filled().notes;
  }

  get edges(): Edge[] {
    return this.#filled().edges;
  }

  #filled(): Findings {
    if (!this.#findings) {
      this.#findings = { gaps: [], notes: [], edges: [] };
      this.isInProgress = true;
      this.#fill(this);
      this.isInProgress = false;
      // A list that has been pushed to keeps room for sixteen more, and there are very many pairs.
      const { gaps, notes, edges } = this.#findings;
      this.#findings = { gaps: gaps.slice(), notes: notes.slice(), edges: edges.slice() };
    }
    return this.#findings;
  }
}

class Inclusion implements Comparer {
  readonly sender: Age;
  readonly direction: Direction;
  readonly isStrict: boolean;
  readonly sending: WrittenVersion;
  readonly taking: WrittenVersion;
  readonly choices = new WeakMap<Form, readonly ChosenBranch[]>();
  readonly #shared: Inclusions;
  readonly #wholes: PairsByKind = {};
  readonly #parts: PairsByKind = {};
  readonly #filler = (pair: Pair): void => this.#fill(pair);
  /** A pair that is still being worked out may yet get a gap, so `isWithin`, which must not err, counts it as one. */
  readonly #mayReachGap = reaching<Pair>(targetsOf, (pair) => (pair as LazyPair).isInProgress || pair.gaps.length > 0);
  readonly #reachesGap = reaching<Pair>(targetsOf, (pair) => pair.gaps.length > 0);

  constructor(shared: Inclusions, sender: Age, direction: Direction, isStrict: boolean) {
    this.#shared = shared;
    this.sender = sender;
    this.direction = direction;
    this.isStrict = isStrict;
    this.sending = shared.versions[sender];
    this.taking = shared.versions[otherAge(sender)];
  }

  pairOf(sent: Form, taken: Form, kind?: Kind, isPart: boolean = false): Pair {
    const pairs = ((isPart ? this.#parts : this.#wholes)[kind ?? "all"] ??= new ByForms());
    return pairs.get(sent, taken) ?? pairs.add(sent, taken, new LazyPair(sent, taken, kind, isPart, this.#filler));
  }

  isSame(sent: Form, taken: Form): boolean {
    return this.#shared.sameness.isSame(...byAge(this, sent, taken));
  }

  isSameUnion(sent: Union, taken: Union): boolean {
    return this.#shared.sameness.isSameUnion(...byAge(this, sent, taken));
  }

  isWithin(sent: Form, taken: Form): boolean {
    if (!this.isStrict) return this.#shared.of(this.sender, this.direction, true).isWithin(sent, taken);
    return (
      this.isSame(sent, taken) || this.#nested(() => !this.#mayReachGap(this.pairOf(sent, taken, undefined, true)))
    );
  }

  covers(sent: Form, taken: Form): boolean {
    return this.#shared.of(otherAge(this.sender), this.direction, true).isWithin(taken, sent);
  }

  seemsWithin(sent: Form, taken: Form, kind: Kind): boolean {
    return this.#nested(() => !this.#reachesGap(this.pairOf(sent, taken, kind, true)));
  }

  #nested(question: () => boolean): boolean {
    if (this.#shared.nesting >= MAX_NESTING) return false;
    this.#shared.nesting++;
    const answer = question();
    this.#shared.nesting--;
    return answer;
  }

  #fill(pair: Pair): void {
    const { sent, taken, kind, isPart } = pair;
    if (this.isSame(sent, taken)) return;
    const kinds = kind === undefined ? sent.kinds : [kind];
    const lacking = kinds.filter((one) => !taken.kinds.includes(one));
    if (lacking.length > 0) {
      pair.gaps.push({
        ...typeChanged(this, pair),
        values: () => lacking.flatMap((one) => [...sentValues(this, sent, { type: [one] })]),
      });
    }
    // Until a branch is chosen on both sides, the two forms speak of different things.
    if (kind !== undefined && !isPart && lacking.length === 0 && sent.unions.length === taken.unions.length)
      pair.notes.push(...unreadNotes(pair, this));
    if (kind !== undefined) return lacking.length > 0 ? undefined : this.#compareKind(pair, kind, isPart);

    for (const one of kinds.filter((each) => each !== "null" && !lacking.includes(each)))
      pair.edges.push({ to: this.pairOf(sent, taken, one, isPart), wrap: (value) => [value] });
    if (!isPart) pair.notes.push(...this.#annotations(pair));
  }

  #compareKind(pair: Pair, kind: Kind, isPart: boolean): void {
    const { sent, taken } = pair;
    const listed = listedValuesOf(sent, kind);
    if (listed) return compareListed(pair, listed, this);
    const few = kind === "number" ? fewNumbersOf(sent) : undefined;
    if (few && refusedAmong(few, pair, this).length === 0) return;

    const hasBranches = sent.unions.length + taken.unions.length + taken.remainder.conditionals.length > 0;
    if (hasBranches && (this.#shared.budget -= sent.sources.length + taken.sources.length) < 0) {
      const fact = "has changed, and has too many combinations of branches to compare them all";
      return void pair.gaps.push({
        code: "too-complex",
        keyword: "type",
        fact,
        values: () => variedValues(this, sent, kind),
      });
    }
    if (taken.values && sent.unions.length === 0) return compareWithListed(pair, kind, this);
    const renamed = discriminatorChanged(pair, this);
    if (renamed) pair.gaps.push(renamed);
    if (compareUnions(pair, kind, this, isPart)) return;

    if (taken.values && taken.assertions.some((keyword) => keyword === "enum" || keyword === "const"))
      return compareWithListed(pair, kind, this);
    if (kind === "string") compareStrings(pair, this);
    else if (kind === "number") compareNumbers(pair, this);
    else if (kind === "array") compareArrays(pair, this, isPart);
    else compareObjects(pair, this, isPart);
    compareConditions(pair, kind, this);
  }

  *#annotations({ sent, taken }: Pair): Iterable<Note> {
    const [old, now] = byAge(this, sent, taken);
    if (JSON.stringify(old.default) !== JSON.stringify(now.default)) {
      const [before, after] = [old, now].map((form) => (form.default === undefined ? undefined : quoted(form.default)));
      const consequence = "A client may rely on what its absence means.";
      const fact = changed("the default", before, after);
      yield { code: "default-changed", keyword: "default", fact, level: "unsure", consequence };
    }
    if (now.deprecated !== old.deprecated)
      yield { code: "deprecated", keyword: "deprecated", fact: deprecation(now), level: "safe" };
  }
}

function targetsOf({ edges }: Pair): Pair[] {
  return edges.map(({ to }) => to);
}
