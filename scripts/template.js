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
    'A row for each step, in order. Add a column for each machine or group, with its hours, or - if it cannot do the step.',
    ['Product', 'Step', ...stations, 'Runs', 'Slack min', 'Slack max', 'Slack times', 'Gives', 'Takes'],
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
    'Release and due are dates, or hours from the start. Both may be left empty.',
    ['Order', 'Product', 'Quantity', 'Release', 'Due', 'Max lead time (h)'],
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
  sheet('Shifts', 'Optional, as: welders | 06:00 | 22:00 | Mon-Fri. A machine with no shift is always on.', [
    'Machines',
    'From',
    'To',
    'Days',
  ]),
  sheet('Outages', 'Optional planned stops, as: m3 | 2027-03-02 08:00 | 8', [
    'Machines',
    'Start',
    'Duration (h)',
  ]),
  sheet('Failures', 'Optional random breakdowns, by their mean times, as: welders | 100 | 4', [
    'Machines',
    'MTBF (h)',
    'MTTR (h)',
  ]),
  sheet(
    'Settings',
    'Start is the date and time of hour 0, as 2027-03-01 06:00. A time zone is named as Europe/Copenhagen.',
    ['Setting', 'Value'],
    [['Name', name], ['Start'], ['Time zone']],
  ),
]).toFile('scenarios/template.xlsx');
