import type { JSX } from 'preact';
import type { SimulateResult } from '../../study/simulate.js';
import { hours } from '../format.js';
import { duration } from '../moments.js';
import { Card, Share, TableOfColumns } from './parts.js';

/** How hard a schedule uses each space and crew; nothing for a shop with neither. */
export function UsageTables({ spaces, crews }: Pick<SimulateResult, 'spaces' | 'crews'>): JSX.Element | null {
  if (spaces.length + crews.length === 0) return null;
  return (
    <Card
      title="Spaces and crews"
      hint="A space that is often full, or a crew that is seldom idle, holds the work up."
    >
      {spaces.length > 0 && (
        <TableOfColumns
          label="Use of each space"
          items={spaces}
          columns={{
            Space: ({ id }) => id,
            Places: ({ size }) => size,
            'Most taken': ({ peak }) => peak,
            'Full for': ({ full }) => duration(full),
            'Mean use': ({ mean, size }) => <Share share={mean / size} />,
          }}
        />
      )}
      {crews.length > 0 && (
        <TableOfColumns
          label="Use of each crew"
          items={crews}
          columns={{
            Crew: ({ id }) => id,
            Size: ({ size }) => size,
            'Most at work': ({ peak }) => peak,
            'Hours worked, of those on duty': ({ working, onDuty }) =>
              `${hours(working)} of ${hours(onDuty)}`,
            Utilization: ({ utilization }) => <Share share={utilization} />,
          }}
        />
      )}
    </Card>
  );
}
