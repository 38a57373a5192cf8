export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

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

/** `ours` and `theirs` hold one figure for each round. Prints the median of the rounds' ratios, and of each side. */
export function ratio(label, ours, theirs, unit) {
  const ratios = ours.map((value, round) => value / theirs[round]);
  const range = `(${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`;
  printRow(label, median(ratios), range, [median(ours), median(theirs)], unit);
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** The ratio of the means, and its standard error. It also holds for differences, which in one round may be near zero. */
export function pooledRatio(label, ours, theirs, unit) {
  const value = mean(ours) / mean(theirs);
  const variance = mean(ours.map((own, round) => (own - value * theirs[round]) ** 2));
  const error = Math.sqrt(variance / (ours.length - 1)) / Math.abs(mean(theirs));
  printRow(label, value, ours.length > 1 ? `± ${error.toFixed(3)}` : "", [mean(ours), mean(theirs)], unit);
}

function printRow(label, value, spread, [ours, theirs], unit) {
  const figures = `${rounded(ours)} / ${rounded(theirs)} ${unit}`;
  console.log(`  ${label.padEnd(44)}${value.toFixed(2).padStart(6)} ${spread.padEnd(18)}${figures}`);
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
