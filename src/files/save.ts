import { rename, writeFile } from 'node:fs/promises';
import type { Plan } from '../shop/plan.js';
import type { Shop } from '../shop/shop.js';
import type { SimulateResult } from '../study/simulate.js';

/** Writes beside the file and renames, so that an existing file is never left half written. */
export async function saveFile(file: string, content: string | Uint8Array): Promise<void> {
  await writeFile(`${file}.${process.pid}.tmp`, content);
  await rename(`${file}.${process.pid}.tmp`, file);
}

export async function savePlan(
  file: string,
  _shop: Shop,
  plan: Plan,
  _figures?: SimulateResult,
): Promise<void> {
  await saveFile(file, `${JSON.stringify(plan, null, 2)}\n`);
}
