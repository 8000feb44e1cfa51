import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate } from '../../dist/js/index.js';
import { record, report, sized } from '../measure.js';
import { CLI, runNodeForMemory } from '../process.js';
import { bundled, withWelderFailures } from '../shops.js';

export const about = 'the peak memory of validate on 25 piles with failures, on two threads';

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'piletwin-'));
  const [scenario, plan] = [join(folder, 'shop.json'), join(folder, 'plan.json')];
  try {
    writeFileSync(scenario, JSON.stringify(withWelderFailures(bundled('25-piles'))));
    await simulate({ scenario, nominal: true, out: plan });
    const peak = (replications) =>
      runNodeForMemory([
        CLI,
        'validate',
        scenario,
        '--plan',
        plan,
        '--threads',
        '2',
        '--replications',
        replications,
      ]).megabytes;
    report('100,000 replications', `${peak('100000').toFixed(0)} MB`);
    const many = sized('10,000,000', '500,000');
    const megabytes = peak(many.replaceAll(',', ''));
    record(`${many} replications, MB`, megabytes);
    report(`${many} replications`, `${megabytes.toFixed(0)} MB`, 'under 300 MB', megabytes < 300);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
