const FIRST_PAUSE_MS = 100;
export const LONGEST_PAUSE_MS = 5000;

/** The pause before the next try. It doubles with each failure, and varies so that clients do not return as one. */
export const backOff = (failures: number): number =>
  Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** failures) * (1 - Math.random() / 4);
