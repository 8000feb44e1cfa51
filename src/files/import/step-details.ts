import type { StepSpec } from '../../shop/format/scenario.js';
import type { Row } from '../tables/row.js';
import { amountsAt, chanceAt, compact, distributionAt, durationAt } from './cells.js';
import type { FieldOf, ROUTINGS } from './layouts.js';

type Field = FieldOf<typeof ROUTINGS>;

/** All that a row says of its step but the times. `after` is still as written, since it may name later rows. */
export type Details = Omit<StepSpec, 'step' | 'time' | 'after'> & { sequence?: number; after?: string };

/** The column to blame for a detail. */
export const fieldOf = (detail: keyof Details): Field => (detail === 'rework' ? 'reworkChance' : detail);

export function detailsIn(row: Row<Field>, isPercent: boolean): Details {
  const chance = chanceAt(row, 'reworkChance', isPercent);
  const time = distributionAt(row, 'reworkTime');
  if (chance) row.require('reworkTime');
  if (time) row.require('reworkChance');
  return compact({
    sequence: row.decimal('sequence'),
    runs: row.whole('runs', 1),
    after: row.text('after'),
    setup: durationAt(row, 'setup'),
    slack: slackIn(row),
    gives: amountsAt(row, 'gives'),
    takes: amountsAt(row, 'takes'),
    transfer: durationAt(row, 'transfer'),
    interrupted: row.choice('interrupted', ['resume', 'restart']),
    rework: chance && time !== undefined ? { chance, time } : undefined,
    needs: amountsAt(row, 'needs'),
    occupies: amountsAt(row, 'occupies'),
    vacates: amountsAt(row, 'vacates'),
    consumables: amountsAt(row, 'consumables'),
  });
}

function slackIn(row: Row<Field>): StepSpec['slack'] {
  const [min, max] = [durationAt(row, 'slackMin'), durationAt(row, 'slackMax')];
  if (min !== undefined || max !== undefined) row.require('slackMin', 'slackMax');
  const slack =
    distributionAt(row, 'slack') ??
    (min === undefined || max === undefined ? undefined : { uniform: [min, max] });
  const times = row.decimal('slackTimes') ?? 1;
  if (slack === undefined || times === 1) return slack;
  return typeof slack === 'object' ? { ...slack, times } : { empirical: [slack], times };
}
