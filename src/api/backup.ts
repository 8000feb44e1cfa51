import type { BackupResult } from '../twin/journal/backup.js';

export type { BackupResult };

export interface BackupOptions {
  /** The `data` of a live twin, which may be running. */
  data: string;
  /** A folder with no journal yet. It can then be a twin's `data`. */
  out: string;
  /** Copies what can still be read of a damaged journal, and lists the rest as `lost`. */
  salvage?: boolean;
}

/** Makes a consistent copy of a live twin's data, and checks it. */
export async function backup({ data, out, salvage = false }: BackupOptions): Promise<BackupResult> {
  return (await import('../twin/journal/backup.js')).backUp(data, out, salvage);
}
