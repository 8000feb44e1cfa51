/** Seconds that `work` takes, and what it gives. */
export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { seconds: (performance.now() - start) / 1000, result };
}

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
export const median = (values) => percentile(values, 0.5);
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Prints one figure, with its target and whether it is met where it has one. */
export function report(label, figure, target, met) {
  const verdict = target === undefined ? '' : `${met ? 'met' : 'MISSED'}: ${target}`;
  console.log(`  ${label.padEnd(52)} ${String(figure).padEnd(28)} ${verdict}`.trimEnd());
}

/** The median of several rounds, with the least and the greatest: `61.2 (58.0 to 63.1)`. */
export const withSpread = (values, digits = 1) =>
  `${median(values).toFixed(digits)} (${Math.min(...values).toFixed(digits)} to ${Math.max(...values).toFixed(digits)})`;

export const BRIEF = process.argv.includes('--brief');

/** The size of a benchmark: its full one, or under `--brief` a small one. */
export const sized = (full, brief) => (BRIEF ? brief : full);

/** Gives a figure to `--against`, which sets it beside the other build's. It prints nothing. */
export function record(label, value, better = 'lower') {
  process.send?.({ label, value, better });
}
