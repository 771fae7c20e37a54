// The tasks of one stage: fetching them, and their tables.

const LOCALITIES = {NO_PREF: '', PROCESS_LOCAL: 'Same process', NODE_LOCAL: 'Same host', ANY: 'Remote'};

const TASK_AMOUNTS = [
  amount('GC', 'jvmGcTime', duration),
  amount('Input', 'inputBytes', bytes),
  amount('Shuffle read', 'shuffleReadBytes', bytes),
  amount('Shuffle write', 'shuffleWriteBytes', bytes),
  amount('Spill', 'diskBytesSpilled', bytes),
];

let fetched = {stageId: -1, ended: []};

/** Asks only for what has ended since the last time. */
async function tasksOf(stageId) {
  const earlier = fetched.stageId === stageId ? fetched.ended : [];
  const {columns, ended, running} = await ask(`stages/${stageId}/0/taskRows`, `?since=${earlier.length}`);
  const named = row => {
    const task = {};
    columns.forEach((column, i) => { task[column] = row[i]; });
    return task;
  };
  const all = stored && earlier.length ? earlier : earlier.concat(ended.map(named));
  fetched = {stageId, ended: all};
  return all.concat(running.map(named));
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

const taskTable = (stageId, tasks) => table(`tasks ${stageId}`, tasks, [
  {title: 'Partition', value: task => task.index},
  {title: 'Attempt', value: task => task.attempt, optional: true},
  {title: 'Status', value: task => task.status, cell: task => badge(task.status)},
  {title: 'Executor', value: task => task.executorId},
  {title: 'Locality', value: task => LOCALITIES[task.taskLocality], optional: true},
  {title: 'Launched', value: task => task.launchTime, format: clock},
  {title: 'Duration', value: task => task.duration, format: duration},
  ...TASK_AMOUNTS,
  {title: 'Error', value: task => task.errorMessage ?? '', cell: task => foldedError(`error ${task.taskId}`, task.errorMessage), optional: true},
], {empty: 'No task is listed.', descending: false});
