import * as z from 'zod';
import { closedObject, formatVersion, name } from '../input/schema-tools.js';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

const names = z.union([name, z.array(name).min(1)], { error: 'expected a name or a list of names' });
const duration = z.union([z.number(), z.string()], { error: 'expected hours, or text such as "90 min"' });
export const instant = z.union([z.number(), z.string()], {
  error: 'expected hours from the start, or a date such as 2027-03-01T06:00',
});
const clockTime = z
  .string({ error: 'expected a time of day in quotes, such as "06:00"' })
  .regex(/^(([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?|24:00(:00)?)$/, 'expected a time of day such as "06:00"');
const counts = z.record(z.string(), z.int().min(1));
const meanAndSd = closedObject({ mean: duration, sd: duration });

const distributionKeys = {
  uniform: z.array(duration).length(2).describe('[min, max]').optional(),
  triangular: z.array(duration).length(3).describe('[min, mode, max]').optional(),
  normal: meanAndSd.optional(),
  lognormal: meanAndSd.describe('Of the values, not of their logarithms').optional(),
  exponential: duration.describe('The mean').optional(),
  weibull: closedObject({ shape: z.number().min(0.05), scale: duration }).optional(),
  empirical: z.array(duration).min(1).describe('Values drawn with equal chance').optional(),
};
export const DISTRIBUTION_NAMES = Object.keys(distributionKeys) as (keyof typeof distributionKeys)[];

const notADistribution = { error: 'expected hours, or a distribution such as { uniform: [0.2, 0.4] }' };
const distribution = z.union([duration, closedObject(distributionKeys)], notADistribution);
const slack = z.union(
  [duration, closedObject({ ...distributionKeys, times: z.number().min(0).max(10_000).optional() })],
  notADistribution,
);

const step = closedObject({
  step: name,
  time: z.record(z.string(), duration).describe('Each eligible machine or group, and the time on it'),
  runs: z.int().min(1).describe('How often each job does the step').optional(),
  after: z
    .array(name)
    .describe('The earlier steps that it waits for, in place of the one before it')
    .optional(),
  setup: duration
    .describe("Precedes a run, unless its machine's last run was of the same job and step")
    .optional(),
  gives: counts.describe('Units added to a stock by each finished run').optional(),
  takes: counts.describe('Units removed from a stock by each starting run').optional(),
  slack: slack.describe('Drawn once a run, multiplied by `times`, and added to the run').optional(),
  transfer: duration.describe('The delay before the output reaches the next step').optional(),
  interrupted: z.enum(['resume', 'restart']).describe('What a run does after a breakdown').optional(),
  rework: closedObject({ chance: z.number().min(0).max(1), time: distribution }).optional(),
  needs: counts.describe('Crew members held for the whole run').optional(),
  occupies: counts.describe('Places in spaces that a run takes as it starts').optional(),
  vacates: counts.describe('Places that a run gives back as it starts').optional(),
  consumables: z.record(z.string(), z.number().min(0)).describe("Use per hour of the step's time").optional(),
});

export const orderSchema = closedObject({
  id: name,
  product: name,
  quantity: z.int().min(1).optional(),
  lotSize: z.int().min(1).describe('The pieces in each job, by which every time is multiplied').optional(),
  priority: z
    .number()
    .positive()
    .max(1e9)
    .describe('How many times an hour of its lateness counts')
    .optional(),
  after: z.array(name).describe('The orders that must be complete before it begins').optional(),
  release: instant.optional(),
  due: instant.optional(),
  maxLeadTime: duration.describe("The longest span from a job's first start to its last finish").optional(),
});

const outage = closedObject({ machines: names, at: instant, for: duration });

const failure = closedObject({
  machines: names,
  between: distribution,
  repair: distribution,
  clock: z.enum(['busy', 'calendar']).optional(),
  needs: counts.describe('Crew members who must be free for the repair to begin').optional(),
});

const shift = closedObject({
  machines: names.optional(),
  crews: z.record(z.string(), z.int().min(0)).describe('How many of each crew work this shift').optional(),
  from: clockTime,
  to: clockTime.describe('At or before `from`, the shift ends the next day'),
  days: z.array(z.string().meta({ examples: [...WEEKDAYS] })).optional(),
  dates: z
    .array(z.string())
    .describe('Overtime: the only days on which it is worked, holidays included')
    .optional(),
});

const setup = closedObject({
  machines: names,
  when: z.enum(['product', 'step']).optional(),
  from: name.optional(),
  to: name.optional(),
  time: duration,
});

export const scenarioSchema = closedObject({
  $schema: z.string().optional(),
  version: formatVersion('scenario'),
  name: name.optional(),
  start: z.string().describe('The local date and time of hour 0').optional(),
  timeZone: z.string().describe('An IANA name, such as Europe/Copenhagen').optional(),
  machines: z.array(name).min(1),
  groups: z.record(z.string(), z.array(name).min(1)).optional(),
  products: z.record(z.string(), z.array(step).min(1)),
  orders: z.array(orderSchema),
  outages: z.array(outage).optional(),
  failures: z.array(failure).optional(),
  shifts: z.array(shift).optional(),
  holidays: z.array(z.string()).optional(),
  setups: z.array(setup).optional(),
  crews: z.record(z.string(), z.int().min(0)).optional(),
  spaces: z.record(z.string(), z.int().min(0)).describe('Each space, and its number of places').optional(),
});

/** A shop as its file describes it. */
export type Scenario = z.input<typeof scenarioSchema>;
export type Order = z.input<typeof orderSchema>;
export type StepSpec = z.input<typeof step>;
export type DistributionSpec = z.input<typeof distribution>;
