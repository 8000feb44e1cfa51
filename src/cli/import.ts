import type { Command } from 'commander';
import { type ImportOptions, type ImportResult, importScenario } from '../api/import.js';
import { scenarioYaml } from '../files/formats/yaml-write.js';
import { packagePath } from '../files/package.js';
import { saveFile } from '../files/save.js';
import { readSource } from '../files/source.js';
import { plural } from '../report/format.js';
import { InputError } from '../shop/input/errors.js';
import { listOf } from '../shop/input/suggest.js';
import { jsonFlag } from './flags.js';
import { readFlags } from './read-flags.js';
import { show } from './terminal.js';

type Flags = Omit<ImportOptions, 'files'> & { json?: boolean; template?: string };

export function define(command: Command): void {
  command
    .description('make a scenario from spreadsheets or a benchmark instance')
    .argument(
      '[files...]',
      'CSV files or workbooks with routings, orders and more, or one benchmark instance',
    )
    .option('--out <file>', 'write the scenario as .yaml or .json (default: print it)')
    .option('--name <text>', "the shop's name")
    .option('--start <date>', 'the local date and time of hour 0, as 2027-03-01T06:00')
    .option('--time-zone <zone>', 'as Europe/Copenhagen (default: UTC)')
    .option('--template <file.xlsx>', 'instead, write a filled-in workbook to start from');
  jsonFlag(readFlags(command)).action(async (files: string[], flags: Flags) => {
    if ((flags.template === undefined) === (files.length === 0)) {
      throw new InputError(
        'name the files to import, or else write a workbook to start from with --template shop.xlsx',
      );
    }
    if (flags.template !== undefined) return writeTemplate(flags.template, flags);
    const result = await importScenario({ ...flags, files });
    if (flags.out === undefined && !flags.json) process.stdout.write(scenarioYaml(result.scenario));
    else show(result, flags, () => describe(result, flags.out));
  });
}

async function writeTemplate(file: string, flags: Flags): Promise<void> {
  await saveFile(file, (await readSource(packagePath('scenarios', 'template.xlsx'))).bytes);
  show({ template: file }, flags, () => [
    `Wrote ${file}, with the five piles in it. Replace its rows with your own.`,
  ]);
}

function describe({ scenario }: ImportResult, out: string | undefined): string[] {
  const { machines, products, orders, shifts = [], outages = [], failures = [], setups = [] } = scenario;
  const lists = {
    product: Object.keys(products),
    order: orders,
    shift: shifts,
    outage: outages,
    failure: failures,
    setup: setups,
    crew: Object.keys(scenario.crews ?? {}),
    space: Object.keys(scenario.spaces ?? {}),
  };
  const counts = Object.entries(lists).flatMap(([noun, { length }]) =>
    length > 0 ? [plural(length, noun)] : [],
  );
  return [
    `Wrote ${out}: ${counts.join(', ')} and ${plural(machines.length, 'machine')} (${listOf(machines.map(String))}).`,
  ];
}
