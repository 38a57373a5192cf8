interface Member {
  key: string;
  /** Of the key, or of the item in a list. */
  offset: number;
  valueOffset: number;
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SEPARATORS = /[\s,:]*/y;
const SCALAR = /[^\s,\]}]*/y;

/** Finds places in a text that is known to be valid JSON, reading only the containers on the way to them. */
export class JsonOffsets {
  readonly #text: string;
  readonly #containers = new Map<number, Map<string, Member>>();

  constructor(text: string) {
    this.#text = text;
  }

  offsetOf(path: readonly string[]): number {
    let offset = this.#past(SEPARATORS, 0);
    let container = offset;
    for (const key of path) {
      let members = this.#containers.get(container);
      if (!members) {
        members = new Map(this.#members(container).map((member) => [member.key, member]));
        this.#containers.set(container, members);
      }
      const member = members.get(key);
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
    return found;
  }

  #members(container: number): Member[] {
    const text = this.#text;
    const isList = text[container] === "[";
    const members: Member[] = [];
    if (!isList && text[container] !== "{") return members;
    let at = this.#past(SEPARATORS, container + 1);
    while (text[at] !== "]" && text[at] !== "}") {
      const offset = at;
      let key = String(members.length);
      if (!isList) {
        const end = this.#pastString(at);
        key = JSON.parse(text.slice(at, end)) as string;
        at = this.#past(SEPARATORS, end);
      }
      members.push({ key, offset, valueOffset: at });
      at = this.#past(SEPARATORS, this.#pastValue(at));
    }
    return members;
  }

  #pastValue(start: number): number {
    const text = this.#text;
    if (text[start] === '"') return this.#pastString(start);
    if (text[start] !== "{" && text[start] !== "[") return this.#past(SCALAR, start);
    let depth = 0;
    let at = start;
    do {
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
