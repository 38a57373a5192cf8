interface Member {
  key: string;
  /** Of the key, or of the item in a list. */
  offset: number;
  valueOffset: number;
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SEPARATORS = /[\s,:]*/y;
/** Also stops at a string with an escape, and after some strings, as the engine's stack grows with each. */
const UP_TO_BRACKET = /[^"[\]{}]*(?:"[^"\\]*"[^"[\]{}]*){0,100}/y;
const SCALAR = /[^\s,\]}]*/y;

/** Finds places in a text that is known to be valid JSON, reading only the containers on the way to them. */
export class JsonOffsets {
  readonly #text: string;
  /** The members that have been seen of each container, and a way to the rest. */
  readonly #containers = new Map<number, { seen: Map<string, Member>; rest: Iterator<Member> }>();
  /** Of repeated keys the last counts, so a search cannot stop at the first. */
  #hasRepeats = false;

  constructor(text: string) {
    this.#text = text;
  }

  offsetOf(path: readonly string[]): number {
    let offset = this.#past(SEPARATORS, 0);
    let container = offset;
    for (const key of path) {
      const member = this.#member(container, key);
      if (!member) break;
      [offset, container] = [member.offset, member.valueOffset];
    }
    return offset;
  }

  /** The keys that a later one of the same name overrides. */
  overriddenKeys(): { path: string[]; offset: number }[] {
    const found: { path: string[]; offset: number }[] = [];
    const visit = (container: number, path: string[]): void => {
      const earlier = new Map<string, number>();
      for (const { key, offset, valueOffset } of this.#members(container)) {
        if (earlier.has(key)) found.push({ path: [...path, key], offset: earlier.get(key)! });
        earlier.set(key, offset);
        visit(valueOffset, [...path, key]);
      }
    };
    visit(this.#past(SEPARATORS, 0), []);
    this.#hasRepeats = found.length > 0;
    return found;
  }

  #member(container: number, key: string): Member | undefined {
    if (!this.#containers.has(container))
      this.#containers.set(container, { seen: new Map(), rest: this.#members(container) });
    const { seen, rest } = this.#containers.get(container)!;
    while (this.#hasRepeats || !seen.has(key)) {
      const next = rest.next();
      if (next.done) break;
      seen.set(next.value.key, next.value);
    }
    return seen.get(key);
  }

  *#members(container: number): Generator<Member> {
    const text = this.#text;
    const isList = text[container] === "[";
    if (!isList && text[container] !== "{") return;
    let at = this.#past(SEPARATORS, container + 1);
    for (let index = 0; text[at] !== "]" && text[at] !== "}"; index++) {
      const offset = at;
      let key = String(index);
      if (!isList) {
        const end = this.#pastString(at);
        key = JSON.parse(text.slice(at, end)) as string;
        at = this.#past(SEPARATORS, end);
      }
      yield { key, offset, valueOffset: at };
      at = this.#past(SEPARATORS, this.#pastValue(at));
    }
  }

  #pastValue(start: number): number {
    const text = this.#text;
    if (text[start] === '"') return this.#pastString(start);
    if (text[start] !== "{" && text[start] !== "[") return this.#past(SCALAR, start);
    let depth = 0;
    let at = start;
    do {
      at = this.#past(UP_TO_BRACKET, at);
      const code = text.charCodeAt(at);
      if (code === QUOTE) at = this.#pastString(at);
      else {
        if (code === 0x7b || code === 0x5b) depth++;
        else if (code === 0x7d || code === 0x5d) depth--;
        at++;
      }
    } while (depth > 0);
    return at;
  }

  #pastString(start: number): number {
    const text = this.#text;
    for (let end = text.indexOf('"', start + 1); ; end = text.indexOf('"', end + 1)) {
      let before = end - 1;
      while (text.charCodeAt(before) === BACKSLASH) before--;
      if ((end - before) % 2 === 1) return end + 1;
    }
  }

  #past(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    pattern.test(this.#text);
    return pattern.lastIndex;
  }
}
