/** Faults often need two choices together, such as a flag and a bound. One request can try many such pairs. */
import { type Path, startsWith, valueAt, withValue } from "../../values/parts.js";
import type { Random } from "../../values/random.js";
import { COMBINED } from "../findings.js";
import type { Variation } from "./variations.js";

/** Besides the values of enums and booleans, and null, whose labels are their JSON. */
const CHOICE_LABELS = new Set(["another branch", "the least number", "the greatest number", "zero"]);
const MAX_CHOICES = 80;

export class Pairs {
  readonly #isValid: (variation: Variation) => boolean;
  /** For each choice, those that it has yet to be sent with. */
  readonly #open: Map<Variation, Set<Variation>>;
  /** The most choices in one request. */
  #width = Infinity;
  #last: Variation[] = [];

  /** Each of `variations` has succeeded alone. */
  constructor(variations: readonly Variation[], isValid: (variation: Variation) => boolean, random: Random) {
    const choices = random.shuffled(variations.filter(isChoice).slice(0, MAX_CHOICES));
    this.#open = new Map(choices.map((one) => [one, new Set(choices.filter((other) => areApart(one, other)))]));
    this.#isValid = isValid;
  }

  /** A request with pairs that have not been tried. Undefined when none is left. */
  next(): Variation | undefined {
    const open = this.#open;
    for (;;) {
      const [first] = [...open.keys()].sort((a, b) => open.get(b)!.size - open.get(a)!.size);
      if (!first || open.get(first)!.size === 0) return undefined;
      const chosen = [first];
      const gain = (one: Variation): number => chosen.filter((other) => open.get(one)!.has(other)).length;
      let whole: Variation = { ...first, at: undefined, label: COMBINED, mayNotArrive: false };
      let rest = [...open.keys()].filter((one) => areApart(one, first));
      while (chosen.length < this.#width) {
        const best = rest.sort((a, b) => gain(b) - gain(a)).shift();
        if (!best || gain(best) === 0) break;
        // Within one object, such as a wrapper, it is laid over the others from where their paths part.
        const fork = best.at!.slice(0, 1 + Math.max(...chosen.map(({ at }) => sharedLength(at!, best.at!))));
        const input = withValue(whole.input, fork, valueAt(best.input, fork));
        if (this.#isValid({ ...whole, input })) {
          whole = { ...whole, input, kept: [...whole.kept!, ...best.kept!] };
          chosen.push(best);
          rest = rest.filter((one) => areApart(one, best));
        } else if (chosen.length === 1) this.#close([first, best]);
      }
      this.#last = chosen;
      if (chosen.length > 1) return whole;
    }
  }

  /** A server may have a rule against one of the pairs, and then the others in that request are still untried. */
  noteReply(isRefused: boolean): void {
    const { length } = this.#last;
    this.#width = isRefused ? Math.max(2, Math.ceil(length / 2)) : this.#width * 2;
    if (!isRefused || length === 2) this.#close(this.#last);
  }

  #close(choices: readonly Variation[]): void {
    for (const one of choices) for (const other of choices) this.#open.get(one)!.delete(other);
  }
}

function isChoice({ at = [], label = "", input }: Variation): boolean {
  const isListed = CHOICE_LABELS.has(label) || label === JSON.stringify(valueAt(input, at));
  return isListed && at.length > 1 && at[0] !== "path";
}

const areApart = (a: Variation, b: Variation): boolean => !startsWith(a.at!, b.at!) && !startsWith(b.at!, a.at!);

const sharedLength = (a: Path, b: Path): number => a.findIndex((key, depth) => key !== b[depth]);
