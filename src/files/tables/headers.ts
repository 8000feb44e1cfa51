/** The headers that mean the same in every kind of table, the likeliest first. */
export const HEADERS = {
  job: 'job id, pile, pile id, case id, case, case:concept:name, order, order id, order no, order number, work order, serial number, 工件, 订单',
  product:
    'product id, product name, product type, product code, pile type, part, part no, part number, item, article, sku, 产品',
  step: 'step name, operation name, operation, activity, concept:name, process, process step, task, op, 工序',
  run: 'run no, run number',
  machine:
    'machine id, machine name, machines, resource, org:resource, work center, work centre, workstation, station, equipment, 设备, 机器',
  start:
    'start time, start timestamp, started, started at, start at, actual start, planned start, start date time, begin, from, start date, 开始时间, 开始',
  end: 'end time, end timestamp, ended, ended at, complete, complete timestamp, complete time, completed, completion, finish, finish time, finished, finished at, actual end, actual finish, planned end, end date time, stop, to, until, end date, finish date, 结束时间, 结束',
  startDate: 'date, day',
  endDate: 'finish date, complete date',
  duration: 'hours, minutes, length, 时长',
} as const;
