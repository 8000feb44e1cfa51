import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import type { Plan } from '../shop/format/plan.js';
import type { Scenario } from '../shop/format/scenario.js';
import { InputError } from '../shop/input/errors.js';
import type { Shop } from '../shop/shop.js';
import type { SimulateResult } from '../study/simulate.js';
import { explained } from './source.js';

/** Writes beside the file and renames, so that an existing file is never left half written. */
export async function saveFile(file: string, content: string | Uint8Array): Promise<void> {
  await checkWritable(file);
  try {
    const old = await statusOf(file);
    // A pipe or a device such as /dev/stdout cannot be replaced.
    if (old && !old.isFile()) await writeFile(file, content);
    else await replace(old ? await realpath(file) : file, content, old?.mode);
  } catch (error) {
    throw explained(error, file, 'write');
  }
}

async function replace(file: string, content: string | Uint8Array, mode?: number): Promise<void> {
  const draft = join(dirname(file), `.piletwin-${randomUUID()}.tmp`);
  try {
    const handle = await open(draft, 'wx');
    try {
      if (mode !== undefined) await handle.chmod(mode);
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Refuses bad output paths. Call it before long work, so that the result is not lost to a typing slip. */
export async function checkWritable(...files: (string | undefined)[]): Promise<void> {
  for (const file of files) {
    if (file === undefined) continue;
    if (/\.(xls[mb]?|ods|tsv)$/i.test(file)) {
      throw new InputError(`cannot write ${file}: of spreadsheets, only .xlsx and .csv can be written`);
    }
    try {
      const old = await statusOf(file);
      if (old?.isDirectory() || /(^|[/\\])$/.test(file)) {
        throw new InputError(`cannot write ${JSON.stringify(file)}: it is a folder; name a file`);
      }
      await access(old ? file : dirname(file), constants.W_OK);
    } catch (error) {
      throw explained(error, file, 'write');
    }
  }
}

const statusOf = (file: string): Promise<Stats | undefined> =>
  stat(file).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? undefined : Promise.reject(error),
  );

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) =>
    Promise.reject(explained(error, folder, 'write')),
  );
}

export type PlanFormat = 'json' | 'csv' | 'xlsx';

/** A workbook also gets the `figures` of the plan's run, where they are given. */
export async function planBytes(
  format: PlanFormat,
  shop: Shop,
  plan: Plan,
  figures?: SimulateResult,
): Promise<Uint8Array> {
  if (format === 'json') return Buffer.from(jsonText(plan));
  const { planSheet, planWorkbook } = await import('./plans/write.js');
  if (format === 'csv') return (await import('./formats/csv.js')).csvBytes(planSheet(shop, plan));
  return (await import('./formats/xlsx-write.js')).xlsxBytes(planWorkbook(shop, plan, figures));
}

/** As CSV or XLSX by the file's extension, and else as JSON. */
export async function savePlan(
  file: string,
  shop: Shop,
  plan: Plan,
  figures?: SimulateResult,
): Promise<void> {
  const format = (['csv', 'xlsx'] as const).find((name) => file.toLowerCase().endsWith(`.${name}`));
  await saveFile(file, await planBytes(format ?? 'json', shop, plan, figures));
}

/** As JSON or YAML, by the file's extension. `yaml` is a text of the same scenario to prefer to a fresh one. */
export async function saveScenario(file: string, scenario: Scenario, yaml?: string): Promise<void> {
  const extension = extname(file).toLowerCase();
  if (!['.yaml', '.yml', '.json', ''].includes(extension)) {
    throw new InputError(`cannot write ${file}: expected a name that ends in .yaml or .json`);
  }
  if (extension === '.json') return saveFile(file, jsonText(scenario));
  await saveFile(file, yaml ?? (await import('./formats/yaml-write.js')).scenarioYaml(scenario));
}

const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
