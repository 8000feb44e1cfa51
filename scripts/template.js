// Writes scenarios/template.xlsx from scenarios/five-piles.yaml: node scripts/template.js
import { readFileSync } from 'node:fs';
import writeXlsxFile from 'write-excel-file/node';
import { parse } from 'yaml';

const { name, machines, groups, products, orders } = parse(readFileSync('scenarios/five-piles.yaml', 'utf8'));

const amounts = (stocks = {}) =>
  Object.entries(stocks)
    .map(([stock, units]) => `${stock}: ${units}`)
    .join('; ');
const steps = Object.entries(products).flatMap(([product, route]) =>
  route.map((step) => ({ product, ...step })),
);
const stations = [...new Set(steps.flatMap(({ time }) => Object.keys(time)))];

const sheet = (title, hint, header, rows = []) => ({
  sheet: title,
  stickyRowsCount: 2,
  columns: header.map((heading) => ({ width: Math.max(14, heading.length + 3) })),
  data: [
    [{ value: hint, fontStyle: 'italic' }],
    header.map((value) => ({ value, fontWeight: 'bold', backgroundColor: '#dde6f0' })),
    ...rows.map((row) =>
      row.map((value) => (typeof value === 'string' ? value && { value, format: '@' } : value) || null),
    ),
  ],
});

await writeXlsxFile([
  sheet(
    'Routings',
    'A row for each step, in order. Add a column for each machine or group, with its hours, or - if it cannot do the step. After names the steps that it waits for, or says none; empty, it is the step before.',
    [
      'Product',
      'Step',
      ...stations,
      'Runs',
      'Slack min',
      'Slack max',
      'Slack times',
      'Gives',
      'Takes',
      'After',
      'Setup (h)',
      'Needs',
      'Occupies',
      'Vacates',
    ],
    steps.map(({ product, step, time, runs, slack, gives, takes }) => [
      product,
      step,
      ...stations.map((station) => time[station] ?? '-'),
      runs,
      ...slack.uniform,
      slack.times,
      amounts(gives),
      amounts(takes),
    ]),
  ),
  sheet(
    'Orders',
    'Release and due are dates, or hours from the start. Quantity counts pieces, and a lot of them is one job. A higher priority counts more. After names orders to wait for. All may be left empty.',
    ['Order', 'Product', 'Quantity', 'Release', 'Due', 'Max lead time (h)', 'Lot size', 'Priority', 'After'],
    orders.map(({ id, product, quantity = 1 }) => [id, product, quantity]),
  ),
  sheet(
    'Machines',
    'Every machine, with its groups. On a tie, the one listed first is chosen.',
    ['Machine', 'Group'],
    machines.map((machine) => [
      machine,
      Object.keys(groups)
        .filter((group) => groups[group].includes(machine))
        .join(', '),
    ]),
  ),
  sheet(
    'Shifts',
    'Optional, as: welders | 06:00 | 22:00 | Mon-Fri | operators: 4. Name machines, crews or both; those with no shift are always on. A row with dates is overtime.',
    ['Machines', 'From', 'To', 'Days', 'Crews', 'Overtime dates'],
  ),
  sheet(
    'Crews',
    'Optional people, whom a step or a repair needs, as: operators | 6. Under Needs, write operators: 1.',
    ['Crew', 'Size'],
  ),
  sheet(
    'Spaces',
    'Optional room for work to lie, as: reel floor | 12. Under Occupies and Vacates, write reel floor: 1.',
    ['Space', 'Places'],
  ),
  sheet('Outages', 'Optional planned stops, as: m3 | 2027-03-02 08:00 | 8', [
    'Machines',
    'Start',
    'Duration (h)',
  ]),
  sheet('Failures', 'Optional random breakdowns, by their mean times, as: welders | 100 | 4 | fitters: 1', [
    'Machines',
    'MTBF (h)',
    'MTTR (h)',
    'Repair crew',
  ]),
  sheet(
    'Settings',
    'Start is the date and time of hour 0, as 2027-03-01 06:00. A time zone is named as Europe/Copenhagen.',
    ['Setting', 'Value'],
    [['Name', name], ['Start'], ['Time zone']],
  ),
]).toFile('scenarios/template.xlsx');
