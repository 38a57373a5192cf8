/**
 * A user's file is only ever inserted into, at positions that ts-morph finds. Its own editing methods would lay out
 * the text around each change again.
 */

export interface Insertion {
  position: number;
  text: string;
}

export interface ListItem {
  key: string;
  start: number;
  end: number;
}

export interface List {
  /** The position of its opening brace. */
  open: number;
  items: readonly ListItem[];
}

const BLOCK_COMMENT = String.raw`/\*(?:(?!\*/)[^])*\*/`;
const REST_OF_LINE = new RegExp(String.raw`(?:[ \t]|${BLOCK_COMMENT})*(?://.*)?(?=\r?\n|$)`, "y");
const COMMA = new RegExp(String.raw`(?:\s|${BLOCK_COMMENT}|//.*(?=\r?\n))*,`, "y");

/** Insertions at one position keep their order. */
export function insertAll(text: string, insertions: readonly Insertion[]): string {
  let result = "";
  let done = 0;
  for (const { position, text: inserted } of insertions.toSorted((a, b) => a.position - b.position)) {
    result += text.slice(done, position) + inserted;
    done = position;
  }
  return result + text.slice(done);
}

/** The end of the line, if only space and comments come before it. */
export function lineEndAfter(text: string, position: number): number | undefined {
  return endOfMatch(REST_OF_LINE, text, position);
}

/** Of the line that holds the position. */
export function indentationAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", position - 1) + 1, position))![0];
}

/** The last item that comes before a key. In a list that is not sorted, that is the last of all. */
export function itemBefore<Item extends { key: string }>(items: readonly Item[], key: string): Item | undefined {
  for (const fold of [(text: string): string => text, (text: string): string => text.toLowerCase()]) {
    const isSorted = items.every((item, index) => index === 0 || fold(items[index - 1]!.key) <= fold(item.key));
    if (isSorted) return items.findLast((item) => fold(item.key) <= fold(key));
  }
  return items.at(-1);
}

/** Adds to a comma-separated list between braces, one to a line where the neighbours are. */
export function insertIntoList(
  text: string,
  { open, items }: List,
  additions: readonly { key: string; text: string }[],
  layout: { indent: string; lineEnding: string },
): Insertion[] {
  const groups = new Map<ListItem | undefined, string[]>();
  for (const addition of additions) {
    const previous = itemBefore(items, addition.key);
    groups.set(previous, [...(groups.get(previous) ?? []), addition.text]);
  }
  return [...groups].flatMap(([previous, texts]): Insertion[] => {
    const neighbour = previous ?? items[0];
    const outer = indentationAt(text, open);
    const indentation = neighbour ? indentationAt(text, neighbour.start) : outer + layout.indent;
    const lines = texts.map((item) => layout.lineEnding + indentation + item).join(",");
    if (!previous) {
      const lineEnd = lineEndAfter(text, open + 1);
      if (lineEnd !== undefined) return [{ position: lineEnd, text: `${lines},` }];
      if (neighbour) return [{ position: neighbour.start, text: `${texts.join(", ")}, ` }];
      return [{ position: open + 1, text: `${lines},${layout.lineEnding}${outer}` }];
    }
    const afterComma = endOfMatch(COMMA, text, previous.end);
    const lineEnd = lineEndAfter(text, afterComma ?? previous.end);
    if (lineEnd === undefined) return [{ position: previous.end, text: `, ${texts.join(", ")}` }];
    if (afterComma !== undefined) return [{ position: lineEnd, text: `${lines},` }];
    return [
      { position: previous.end, text: "," },
      { position: lineEnd, text: lines },
    ];
  });
}

function endOfMatch(pattern: RegExp, text: string, position: number): number | undefined {
  pattern.lastIndex = position;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}
