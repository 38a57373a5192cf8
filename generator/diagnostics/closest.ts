const LONGEST_COMPARED = 200;

/** The candidate that `word` is most likely a misspelling of. Ties go to the first in code-unit order. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let least = Math.min(Math.max(1, Math.floor(word.length / 3)), 4);
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > least) continue;
    const edits = distance(wanted, candidate.toLowerCase(), least);
    if (edits > least || edits >= Math.max(word.length, candidate.length)) continue;
    if (best === undefined || edits < least || candidate < best) [best, least] = [candidate, edits];
  }
  return best;
}

/** A hint that names the closest candidate, if one is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const guess = closest(word, candidates);
  return guess === undefined ? undefined : `Did you mean ${guess}?`;
}

/** Edits from `a` to `b`, where swapping two neighbours is one. Gives up once they must exceed `limit`. */
function distance(a: string, b: string, limit: number): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      let edits = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) edits = Math.min(edits, older[j - 2]! + 1);
      row.push(edits);
    }
    if (Math.min(...row) > limit) return limit + 1;
    [older, above] = [above, row];
  }
  return above[b.length]!;
}
