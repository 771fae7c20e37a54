// The tables of one stage's tasks.

const LOCALITIES = {NO_PREF: '', PROCESS_LOCAL: 'Same process', NODE_LOCAL: 'Same host', ANY: 'Remote'};

const RUN_TIME = amount('Run time', 'executorRunTime', duration);
const SIZES = [
  amount('Input', 'inputBytes', bytes),
  amount('Shuffle read', 'shuffleReadBytes', bytes),
  amount('Shuffle write', 'shuffleWriteBytes', bytes),
  amount('Output', 'outputBytes', bytes),
  amount('Spill', 'diskBytesSpilled', bytes),
];
const records = (title, ...fields) =>
  ({title, value: row => fields.reduce((sum, field) => sum + row[field], 0), format: orBlank(count), optional: true});
const RECORDS = [records('Records in', 'inputRecords', 'shuffleReadRecords'), records('Records out', 'outputRecords', 'shuffleWriteRecords')];
const TASK_AMOUNTS = [RUN_TIME, amount('GC', 'jvmGcTime', duration), ...RECORDS, ...SIZES];

/** A partition that is computed again after a loss begins with attempt 0 again, so its tries are counted here. */
function numberTries(tasks) {
  const tries = new Map();
  for (const task of [...tasks].sort((a, b) => a.taskId - b.taskId)) {
    task.earlierTries = tries.get(task.index) ?? 0;
    tries.set(task.index, task.earlierTries + 1);
  }
}

function quantileTable(tasks) {
  const done = tasks.filter(task => task.status === 'SUCCESS');
  const places = {Least: 0, '25%': 0.25, Median: 0.5, '75%': 0.75, Most: 1};
  const row = column => {
    const sorted = Float64Array.from(done, column.value).sort();
    return h('tr', {}, h('td', {}, column.title), Object.values(places).map(place =>
      h('td', {class: 'number'}, column.format(sorted[Math.round(place * (sorted.length - 1))]) || '0')));
  };
  const measures = [{title: 'Duration', value: task => task.duration, format: duration},
    ...TASK_AMOUNTS.filter(column => done.some(column.value))];
  return done.length > 1 && h('div', {class: 'card'}, h('table', {},
    h('thead', {}, h('tr', {}, h('th', {}), Object.keys(places).map(name => h('th', {class: 'number'}, name)))),
    h('tbody', {}, measures.map(row))));
}

const taskTable = tasks => table('tasks', tasks, [
  {title: 'Partition', value: task => task.index},
  {title: 'Try', value: task => task.earlierTries, format: n => n ? `${n + 1}: run again` : '', optional: true},
  {title: 'Status', value: task => task.status, cell: task => badge(task.status)},
  {title: 'Executor', value: task => `executor-${task.executorId}`, cell: task => task.executorId},
  {title: 'Locality', value: task => LOCALITIES[task.taskLocality], optional: true},
  {title: 'Launched', value: task => task.launchTime, format: clock},
  {title: 'Duration', value: task => task.duration, format: duration},
  ...TASK_AMOUNTS,
  {title: 'Error', value: task => task.errorMessage ?? '', cell: task => foldedError(`error.${task.taskId}`, task.errorMessage), optional: true},
], {empty: 'No task is listed.', descending: false, keyOfRow: task => task.taskId});
