// Each page fetches its data, and returns the function that draws it.

const FINDINGS = {
  SKEW: 'Skewed stage', SPILL: 'Heavy spill', RECOMPUTATION: 'Computed again and again',
  UNSPLITTABLE_FILE: 'One task reads a whole file', GARBAGE_COLLECTION: 'Time lost to garbage collection',
};

const findingBoxes = findings => findings.map(finding => h('div', {class: 'finding'},
  h('b', {}, FINDINGS[finding.kind]), link(`stages/${finding.stageId}`, h('code', {}, finding.callSite)),
  h('p', {}, finding.problem), h('p', {class: 'faint'}, finding.remedy)));

const section = (title, content) => content && [h('h2', {}, title), content];
const gone = what => () => [h('h1', {}, what), h('div', {class: 'card empty'}, 'There is none, or it is no longer retained.')];

const timeColumns = now => [
  {title: 'Started', value: work => work.submissionTime ? millisOf(work.submissionTime) : 0, format: orBlank(clock)},
  {title: 'Duration', value: work => elapsed(work, now), format: duration, cell: work => work.submissionTime && duration(elapsed(work, now))},
];

const progressColumns = [
  {title: 'Status', value: work => work.status, cell: work => badge(work.status)},
  {title: 'Tasks', value: work => work.numTasks,
    cell: work => meter(work.numCompletedIndices, work.numActiveTasks, work.numTasks - (work.numSkippedTasks ?? 0))},
  amount('Failed', 'numFailedTasks', count),
];

const stageTable = (key, stages, now) => table(key, stages, [
  {title: 'Stage', value: stage => stage.stageId},
  {title: 'Ends with', value: stage => stage.name, cell: stage => link(`stages/${stage.stageId}`, stage.name)},
  ...progressColumns, ...timeColumns(now), ...TASK_AMOUNTS.slice(1),
], {empty: 'No stage has been submitted.'});

async function jobsPage({now, attempt}) {
  const [jobs, findings, executors] = await Promise.all([ask('jobs'), ask('findings'), ask('allexecutors')]);
  const alive = executors.filter(executor => executor.isActive);
  const inState = name => jobs.filter(job => job.status === name).length;
  return () => [
    h('h1', {}, 'Jobs'),
    facts({
      User: attempt.sparkUser, Started: new Date(attempt.startTimeEpoch).toLocaleString('en-GB'), Duration: duration(attempt.duration),
      Executors: count(alive.length), Slots: count(alive.reduce((sum, executor) => sum + executor.maxTasks, 0)),
      Running: orBlank(count)(inState('RUNNING')), Succeeded: count(inState('SUCCEEDED')), Failed: orBlank(count)(inState('FAILED')),
    }),
    findingBoxes(findings),
    section('All jobs', table('jobs', jobs, [
      {title: 'Job', value: job => job.jobId},
      {title: 'Action', value: job => job.description ?? job.name,
        cell: job => [link(`jobs/${job.jobId}`, job.description || job.name), job.description && [' ', faint(job.name)]]},
      {title: 'Group', value: job => job.jobGroup ?? '', optional: true},
      ...progressColumns,
      {title: 'Stages', value: job => job.stageIds.length, format: count},
      ...timeColumns(now),
    ], {empty: 'No job has been submitted. The first action will start one.'})),
  ];
}

async function jobPage({now}, id) {
  const [jobs, allStages, findings] = await Promise.all([ask('jobs'), ask('stages'), ask('findings')]);
  const job = jobs.find(each => each.jobId === id);
  if (!job) return gone(`Job ${id}`);
  const stages = allStages.filter(stage => stage.jobId === id);
  return () => [
    h('h1', {}, `Job ${id}: ${job.description || job.name}`, badge(job.status)),
    facts({
      Action: job.description && job.name, Group: job.jobGroup, Started: clock(millisOf(job.submissionTime)), Duration: duration(elapsed(job, now)),
      Tasks: `${count(job.numCompletedIndices)} / ${count(job.numTasks - job.numSkippedTasks)}`, 'Failed tasks': orBlank(count)(job.numFailedTasks),
    }),
    errorBox(job.failureReason),
    findingBoxes(findings.filter(finding => job.stageIds.includes(finding.stageId))),
    section('Stage graph', stages.length > 0 && graph(stages)),
    section('Stages', stageTable(`stages of ${id}`, stages, now)),
  ];
}

async function stagesPage({now}) {
  const stages = await ask('stages');
  return () => [h('h1', {}, 'Stages'), stageTable('stages', stages, now)];
}

async function stagePage({now}, id) {
  const [stages, findings] = await Promise.all([ask('stages'), ask('findings')]);
  const stage = stages.find(each => each.stageId === id);
  if (!stage) return gone(`Stage ${id}`);
  const tasks = await tasksOf(id);
  const unlisted = stage.numCompleteTasks + stage.numFailedTasks + stage.numKilledTasks - fetched.ended.length;
  return () => [
    h('h1', {}, `Stage ${id}: ${stage.name}`, badge(stage.status)),
    facts({
      Job: link(`jobs/${stage.jobId}`, stage.jobId), Tasks: `${count(stage.numCompletedIndices)} / ${count(stage.numTasks)}`,
      Failed: orBlank(count)(stage.numFailedTasks), Duration: duration(elapsed(stage, now)), 'Time in tasks': duration(stage.executorRunTime),
      ...Object.fromEntries(TASK_AMOUNTS.map(column => [column.title, column.format(column.value(stage))])),
    }),
    errorBox(stage.failureReason),
    findingBoxes(findings.filter(finding => finding.stageId === id)),
    section('Timeline', tasks.length > 0 && timeline(tasks)),
    section('Successful tasks', quantileTable(tasks)),
    section('Tasks', [
      unlisted > 0 && h('p', {class: 'faint'}, `${plural(unlisted, 'task')} more ran than spark.ui.retainedTasks lets this page list.`),
      taskTable(id, tasks)]),
    section('Steps', graph([stage])),
  ];
}

async function storagePage() {
  const rdds = await ask('storage/rdd');
  const spread = rdd => rdd.dataDistribution.map(held => `Executor ${held.executorId}: ${bytes(held.memoryUsed + held.diskUsed)}`).join('\n');
  return () => [h('h1', {}, 'Storage'), table('storage', rdds, [
    {title: 'RDD', value: rdd => rdd.id},
    {title: 'Name', value: rdd => rdd.name, cell: rdd => [rdd.name, rdd.name !== rdd.callSite && [' ', faint(rdd.callSite)]]},
    {title: 'Level', value: rdd => rdd.storageLevel},
    {title: 'Cached partitions', value: rdd => rdd.numCachedPartitions, cell: rdd => meter(rdd.numCachedPartitions, 0, rdd.numPartitions)},
    {title: 'Executors', value: rdd => rdd.dataDistribution.length, format: count, cell: rdd => h('span', {title: spread(rdd)}, rdd.dataDistribution.length)},
    {title: 'In memory', value: rdd => rdd.memoryUsed, format: bytes},
    {title: 'On disk', value: rdd => rdd.diskUsed, format: bytes},
  ], {empty: 'Nothing is cached. A persisted RDD appears when a job first uses it.'})];
}

async function executorsPage() {
  const executors = await ask('allexecutors');
  const logs = executor => Object.entries(executor.executorLogs).filter(([, url]) => /^https?:\/\//.test(url));
  return () => [h('h1', {}, 'Executors'), table('executors', executors, [
    {title: 'Executor', value: executor => executor.id.padStart(12), cell: executor => executor.id},
    {title: 'Address', value: executor => executor.hostPort},
    {title: 'Status', value: executor => executor.isActive, cell: executor => badge(executor.isActive ? 'ALIVE' : 'GONE')},
    {title: 'Busy slots', value: executor => executor.activeTasks, format: count, cell: executor => `${executor.activeTasks} / ${executor.maxTasks}`},
    {title: 'Tasks', value: executor => executor.completedTasks, format: count},
    amount('Failed', 'failedTasks', count),
    {title: 'Cache', value: executor => executor.memoryUsed, format: bytes, cell: executor => `${bytes(executor.memoryUsed)} / ${bytes(executor.maxMemory)}`},
    amount('On disk', 'diskUsed', bytes), amount('Time in tasks', 'totalDuration', duration), amount('GC', 'totalGCTime', duration),
    amount('Input', 'totalInputBytes', bytes), amount('Shuffle read', 'totalShuffleRead', bytes), amount('Shuffle write', 'totalShuffleWrite', bytes),
    {title: 'Logs', value: executor => logs(executor).length, optional: true,
      cell: executor => logs(executor).map(([name, url]) => [h('a', {href: url, rel: 'noreferrer'}, name), ' '])},
    {title: 'Why it went', value: executor => executor.removeReason ?? '', optional: true,
      cell: executor => foldedError(`executor ${executor.id}`, executor.removeReason)},
  ], {empty: 'No executor has registered.', descending: false})];
}

async function settingsPage({application, attempt}) {
  const environment = await ask('environment');
  return () => [
    h('h1', {}, 'Settings'),
    facts({Application: application.id, Quickmatch: attempt.quickmatchVersion, Java: environment.runtime.javaVersion}),
    section('What was set', table('settings', environment.sparkProperties, [
      {title: 'Setting', value: ([key]) => key, cell: ([key]) => h('code', {}, key)},
      {title: 'Value', value: ([, value]) => value, cell: ([, value]) => h('pre', {}, value)},
    ], {empty: 'Nothing.', descending: false})),
  ];
}
