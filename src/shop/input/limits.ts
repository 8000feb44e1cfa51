/** Limits on a shop and on the studies of it. Each lies well above real use. */
export const LIMITS = {
  runs: 2_000_000,
  machines: 5_000,
  /** Steps times machines: the size of the table of times. */
  stepTimes: 50_000_000,
  replications: 1_000_000_000,
  threads: 256,
  /** Any one duration or instant, in hours: some 114 years. */
  hours: 1_000_000,
  nameLength: 200,
} as const;
