const MB = 2 ** 20;

/** Limits on what is read. Each lies well above real use, and below what would exhaust the memory. */
export const FILE_LIMITS = {
  bytes: 200 * MB,
  /** A parsed YAML document takes some hundred times the memory of its text. */
  yamlBytes: 10 * MB,
  unpackedBytes: 200 * MB,
  nesting: 64,
  /** All the values that a YAML document's aliases stand for. */
  aliasedValues: 1_000_000,
  /** The rectangle that a sheet's cells span. */
  sheetCells: 30_000_000,
} as const;

export const megabytes = (bytes: number): string => `${bytes / MB} MB`;
