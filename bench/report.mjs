export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs each task once in every round, starting with another each time, and gives each one's results. */
export async function interleave(rounds, tasks) {
  const entries = Object.entries(tasks);
  const results = Object.fromEntries(entries.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const [name, task] = entries[(round + turn) % entries.length];
      results[name].push(await task());
    }
  }
  return results;
}

export function heading(text) {
  console.log(`\n${text}`);
}

/** `ours` and `theirs` hold one figure for each round. */
export function ratio(label, ours, theirs, unit, { atLeast, atMost } = {}) {
  const ratios = ours.map((value, round) => value / theirs[round]);
  const middle = median(ratios);
  const range = `(${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`;
  const isMet = middle >= (atLeast ?? 0) && middle <= (atMost ?? Infinity);
  const target = atLeast ? `at least ${atLeast}` : atMost && `at most ${atMost}`;
  const figures = `${rounded(median(ours))} / ${rounded(median(theirs))} ${unit}`;
  const verdict = target ? `${target}: ${isMet ? "met" : "NOT MET"}` : "";
  console.log(
    `  ${label.padEnd(44)}${middle.toFixed(2).padStart(6)} ${range.padEnd(18)}${figures.padEnd(30)}${verdict}`.trimEnd(),
  );
}

const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en-US");

/** Milliseconds for one call of `work`, from as many calls as fit in the time. */
export async function timeOf(work, milliseconds = 200) {
  const start = performance.now();
  let calls = 0;
  do {
    await work();
    calls++;
  } while (performance.now() - start < milliseconds);
  return (performance.now() - start) / calls;
}
