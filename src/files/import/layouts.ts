import type { Sheet } from '../formats/sheet.js';
import { findHeader, isTitled, type Layout } from '../tables/header.js';
import { HEADERS } from '../tables/headers.js';

const layout = <Field extends string>(spec: Layout<Field>): Layout<Field> => spec;
export type FieldOf<Kind> = Kind extends Layout<infer Field> ? Field : never;

const machines = `machine, ${HEADERS.machine}, group`;

export const ROUTINGS = layout({
  kind: 'routings',
  titles: 'routes, times, products, steps, operations, 工艺',
  fields: {
    // The paper's tables call a product a job.
    product: `${HEADERS.product}, material, type, job, pile`,
    step: HEADERS.step,
    sequence: 'seq, step no, step number, operation no, operation number, op no, position, pos',
    machine: HEADERS.machine,
    time: `processing time, process time, run time, cycle time, standard time, operation time, duration, ${HEADERS.duration}, 工时, 时间`,
    runs: 'repeats',
    after: 'after step, after steps, waits for',
    setup: 'setup time, 准备时间',
    slack: '',
    slackMin: 'min slack, slack from',
    slackMax: 'max slack, slack to',
    slackTimes: 'slack multiplier',
    gives: '',
    takes: '',
    transfer: 'transfer time, move time',
    interrupted: '',
    reworkChance: 'rework rate',
    reworkTime: '',
    needs: 'crew',
    occupies: '',
    vacates: '',
    consumables: '',
  },
  required: ['product', 'step'],
});

export const ORDERS = layout({
  kind: 'orders',
  titles: 'jobs, demand, 订单',
  fields: {
    id: `order id, order, order no, order number, job, ${HEADERS.job}, 订单号`,
    product: `${HEADERS.product}, material, type`,
    quantity: 'qty, order quantity, amount, count, pieces, pcs, 数量',
    lotSize: 'batch size, 批量',
    priority: '优先级',
    after: 'after order, after orders, waits for',
    release: 'release date, release time, released, earliest start, ready, start, start date',
    due: 'due date, due time, due at, deadline, delivery date, delivery, 交期',
    maxLeadTime: 'maximum lead time',
  },
  required: ['id', 'product'],
});

export const GROUPS = layout({
  kind: 'groups',
  titles: '',
  fields: { group: 'group name, machine group, name', machines: `members, machine, ${HEADERS.machine}` },
  required: ['group', 'machines'],
});

export const MACHINES = layout({
  kind: 'machines',
  titles: 'resources, work centers, equipment',
  fields: { machine: `${HEADERS.machine}, id, name`, group: 'groups, machine group' },
  required: ['machine'],
});

export const SHIFTS = layout({
  kind: 'shifts',
  titles: 'calendar',
  fields: {
    machines,
    from: 'start, start time, shift start, begin',
    to: 'end, end time, shift end, until',
    days: 'weekdays, day',
    crews: 'crew',
    onDuty: 'people, headcount, members, crew size',
    dates: 'overtime dates, overtime date, date',
  },
  required: ['from', 'to'],
  oneOf: ['machines', 'crews'],
});

/** Such a sheet has shifts too, beside those of a sheet named Shifts. */
export const isOvertime = (sheet: Sheet): boolean =>
  isTitled(sheet, { ...SHIFTS, kind: 'overtime', titles: '' }) &&
  findHeader(sheet, SHIFTS)?.columns.has('dates') === true;

export const OUTAGES = layout({
  kind: 'outages',
  titles: 'maintenance, downtime',
  fields: { machines, at: `start, ${HEADERS.start}`, for: `duration, ${HEADERS.duration}`, end: HEADERS.end },
  required: ['machines', 'at'],
});

export const FAILURES = layout({
  kind: 'failures',
  titles: '',
  fields: {
    machines,
    between: 'time between failures, mtbf, mean time between failures',
    repair: 'repair time, mttr, mean time to repair',
    clock: '',
    needs: 'repair crew, crew',
  },
  required: ['machines', 'between', 'repair'],
});

export const SETUPS = layout({
  kind: 'setups',
  titles: 'changeovers',
  fields: { machines, time: `setup time, setup, duration, ${HEADERS.duration}`, when: '', from: '', to: '' },
  required: ['machines', 'time'],
});

export const CREWS = layout({
  kind: 'crews',
  titles: '',
  fields: { crew: 'name', size: 'members, people, count' },
  required: ['crew', 'size'],
});

export const SPACES = layout({
  kind: 'spaces',
  titles: '',
  fields: { space: 'name', places: 'size, capacity, count' },
  required: ['space', 'places'],
});

export const HOLIDAYS = layout({
  kind: 'holidays',
  titles: '',
  fields: { date: 'holiday, day' },
  required: ['date'],
});

export const SETTINGS = layout({
  kind: 'settings',
  titles: '',
  fields: { setting: 'key', value: '' },
  required: ['setting', 'value'],
});

/** Where a sheet fits several, the first wins. Machines come last, as most tables have their one column. */
export const LAYOUTS: readonly Layout[] = [
  ROUTINGS,
  ORDERS,
  FAILURES,
  SHIFTS,
  OUTAGES,
  SETUPS,
  GROUPS,
  CREWS,
  SPACES,
  HOLIDAYS,
  SETTINGS,
  MACHINES,
];

/** Without its title, such a table is known only by having no other columns. */
export const PLAIN: readonly Layout[] = [SETUPS, HOLIDAYS, MACHINES, OUTAGES];
