import RandExp from "randexp";
import { Random } from "./random.js";

const ATTEMPTS = 60;
/** Nested repetitions can ask for a string of any length. */
const MAX_STEPS = 100_000;

type Alphabet = readonly (readonly [first: number, last: number])[];

/** What a class or a dot may give: letters and digits where those will do, then ASCII, then any other character. */
const ALPHABETS: readonly Alphabet[] = [
  [
    [0x30, 0x39],
    [0x41, 0x5a],
    [0x61, 0x7a],
  ],
  [[0x20, 0x7e]],
  [[0x20, 0xd7ff]],
];

/** Strings that probably match: randexp does not look ahead or behind. The same arguments give the same strings. */
export function* matchesOf(pattern: string, seed: number, minLength: number, maxLength: number): Iterable<string> {
  const random = new Random(seed);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    let steps = 0;
    let text: string;
    try {
      const maker = new RandExp(withoutProperties(pattern));
      maker.max = Math.min(maxLength, minLength + 8);
      maker.defaultRange.subtract(0, 0xffff);
      for (const [first, last] of ALPHABETS[attempt % ALPHABETS.length]!) maker.defaultRange.add(first, last);
      maker.randInt = (least, most): number => {
        if ((steps += 1 + least) > MAX_STEPS) throw new RangeError("The pattern asks for too long a string");
        return least + random.below(most - least + 1);
      };
      text = maker.gen();
    } catch {
      // Syntax that randexp does not know, or too long a string: the caller reports that it found no value.
      return;
    }
    if (text.length >= minLength && text.length <= maxLength) yield text;
    else yield text.slice(0, maxLength).padEnd(minLength, text.at(-1) ?? "a");
  }
}

const SPECIMENS = Array.from("abcxyzABCXYZ012789 .-_+$éÉαΩжЖאبकあア中한\u0301");
const TOKENS = /\\[pP]\{[^}]*\}|\\.|\[|\]/gs;

/** randexp does not know `\p{…}`, so each is replaced by some characters that have the property. */
function withoutProperties(pattern: string): string {
  let isInClass = false;
  return pattern.replace(TOKENS, (token) => {
    if (token.length === 1) isInClass = token === "[";
    if (token.length <= 2) return token;
    const property = new RegExp(token, "u");
    const characters = SPECIMENS.filter((character) => property.test(character))
      .map((character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join("");
    return isInClass ? characters : `[${characters}]`;
  });
}
