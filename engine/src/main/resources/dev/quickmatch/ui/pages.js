// Each page fetches its data, and returns the function that draws it, or nothing if there is no such thing.

const FINDINGS = {
  SKEW: 'Skewed stage', SPILL: 'Heavy spill', RECOMPUTATION: 'Computed again and again',
  UNSPLITTABLE_FILE: 'One task reads a whole file', GARBAGE_COLLECTION: 'Time lost to garbage collection',
};

const findingBoxes = findings => findings.map(finding => h('div', {class: 'finding', 'data-key': finding.kind + finding.callSite},
  h('b', {}, FINDINGS[finding.kind]), link(`stages/${finding.stageId}`, h('code', {}, finding.callSite)),
  ' in ', link(`jobs/${finding.jobId}`, `job ${finding.jobId}`), ', ', link(`stages/${finding.stageId}`, `stage ${finding.stageId}`),
  h('p', {}, finding.problem), h('p', {class: 'faint'}, finding.remedy)));

const lossBoxes = job => job.lostExecutors.map(loss => h('div', {class: 'finding', 'data-key': loss.executorId},
  h('b', {}, `Executor ${loss.executorId} was lost`), `on ${loss.host} at ${clock(millisOf(loss.removeTime))}`,
  h('p', {}, `Why: ${loss.removeReason}`), h('p', {}, `${plural(loss.numTasksRunAgain, 'task')} ran again.`)));

const killButton = job => application.killToken && job.status === 'RUNNING' && h('button',
  {class: 'kill', onclick: () => confirm(`Kill job ${job.jobId}?`) && kill(job.jobId).catch(error => alert(error.message))}, 'Kill this job');

const section = (title, content) => content && h('section', {'data-key': title}, h('h2', {}, title), content);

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

const stageTable = (stages, now, ...moreColumns) => table('stages', stages, [
  {title: 'Stage', value: stage => stage.stageId}, ...moreColumns,
  {title: 'Ends with', value: stage => stage.name, cell: stage => link(`stages/${stage.stageId}`, stage.name)},
  ...progressColumns, ...timeColumns(now), ...RECORDS, ...SIZES,
], {empty: 'No stage has been submitted.'});

async function jobsPage({now, attempt}) {
  const [jobs, findings, executors] = await Promise.all([ask('jobs'), ask('findings'), ask('allexecutors')]);
  const alive = executors.filter(executor => executor.isActive);
  const inState = name => jobs.filter(job => job.status === name).length;
  return () => [
    h('h1', {}, 'Jobs'),
    facts({
      User: attempt.sparkUser, Started: dateAndTime(attempt.startTimeEpoch), Duration: duration(attempt.duration),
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
      {title: 'Executors lost', value: job => job.lostExecutors.length, format: orBlank(count), optional: true},
      {title: 'Stages', value: job => job.stageIds.length, format: count},
      ...timeColumns(now),
    ], {empty: 'No job has been submitted. The first action will start one.'})),
  ];
}

async function jobPage({now}, id) {
  const [jobs, allStages, findings] = await Promise.all([ask('jobs'), ask('stages'), ask('findings')]);
  const job = jobs.find(each => each.jobId === id);
  if (!job) return null;
  const stages = allStages.filter(stage => stage.jobId === id);
  return () => [
    h('h1', {}, `Job ${id}: ${job.description || job.name}`, badge(job.status), killButton(job)),
    facts({
      Action: job.description && job.name, Group: job.jobGroup, Started: clock(millisOf(job.submissionTime)), Duration: duration(elapsed(job, now)),
      Tasks: `${count(job.numCompletedIndices)} / ${count(job.numTasks - job.numSkippedTasks)}`, 'Failed tasks': orBlank(count)(job.numFailedTasks),
    }),
    errorBox(job.failureReason),
    lossBoxes(job),
    findingBoxes(findings.filter(finding => finding.jobId === id)),
    section('Stage graph', stages.length > 0 && graph(stages, allStages)),
    section('Stages', stageTable(stages, now)),
  ];
}

async function stagesPage({now}) {
  const stages = await ask('stages');
  return () => [h('h1', {}, 'Stages'), stageTable(stages, now, {title: 'Job', value: stage => stage.jobId, cell: stage => link(`jobs/${stage.jobId}`, stage.jobId)})];
}

async function stagePage({now}, id) {
  const [stages, findings] = await Promise.all([ask('stages'), ask('findings')]);
  const stage = stages.find(each => each.stageId === id);
  if (!stage) return null;
  const tasks = await tasksOf(id);
  numberTries(tasks);
  const unlisted = stage.numCompleteTasks + stage.numFailedTasks + stage.numKilledTasks - tasks.filter(task => task.status !== 'RUNNING').length;
  return () => [
    h('h1', {}, `Stage ${id}: ${stage.name}`, badge(stage.status)),
    facts({
      Job: link(`jobs/${stage.jobId}`, stage.jobId), Tasks: `${count(stage.numCompletedIndices)} / ${count(stage.numTasks)}`,
      Failed: orBlank(count)(stage.numFailedTasks), Duration: duration(elapsed(stage, now)), "Tasks' durations": duration(stage.taskDuration),
      ...Object.fromEntries(TASK_AMOUNTS.map(column => [column.title, column.format(column.value(stage))])),
    }),
    h('p', {class: 'faint'}, 'Totals count every task that has ended. A duration is from launch to end, with messages and waiting for a slot. Run time is the part in which the task ran.'),
    errorBox(stage.failureReason),
    findingBoxes(findings.filter(finding => finding.stageId === id)),
    section('Timeline', tasks.length > 0 && timeline(tasks)),
    section('Successful tasks', quantileTable(tasks)),
    section('Tasks', [
      unlisted > 0 && h('p', {class: 'faint'}, `${plural(unlisted, 'task')} more ran than spark.ui.retainedTasks lets this page list.`),
      taskTable(tasks)]),
    section('Steps', graph([stage], stages)),
  ];
}

async function storagePage() {
  const rdds = await ask('storage/rdd');
  const spread = rdd => rdd.dataDistribution.map(held => `Executor ${held.executorId}: ${bytes(held.memoryUsed + held.diskUsed)}`);
  const holders = rdd => spread(rdd).length <= 5 ? spread(rdd).map(line => h('div', {}, line))
    : folded(`holders.${rdd.id}`, plural(spread(rdd).length, 'executor'), spread(rdd).join('\n'));
  return () => [h('h1', {}, 'Storage'), table('storage', rdds, [
    {title: 'RDD', value: rdd => rdd.id},
    {title: 'Name', value: rdd => rdd.name, cell: rdd => [rdd.name, rdd.name !== rdd.callSite && [' ', faint(rdd.callSite)]]},
    {title: 'Level', value: rdd => rdd.storageLevel},
    {title: 'Cached partitions', value: rdd => rdd.numCachedPartitions, cell: rdd => meter(rdd.numCachedPartitions, 0, rdd.numPartitions)},
    {title: 'Held by', value: rdd => rdd.dataDistribution.length, cell: holders},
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
    amount('On disk', 'diskUsed', bytes), amount('Run time', 'totalDuration', duration), amount('GC', 'totalGCTime', duration),
    amount('Input', 'totalInputBytes', bytes), amount('Shuffle read', 'totalShuffleRead', bytes), amount('Shuffle write', 'totalShuffleWrite', bytes),
    {title: 'Logs', value: executor => logs(executor).length, optional: true,
      cell: executor => logs(executor).map(([name, url]) => [h('a', {href: url, rel: 'noreferrer'}, name), ' '])},
  ], {empty: 'No executor has registered.', descending: false}),
  section('Why they went', executors.some(executor => executor.removeReason) && table('losses', executors.filter(executor => executor.removeReason), [
    {title: 'When', value: executor => millisOf(executor.removeTime), format: clock},
    {title: 'Executor', value: executor => executor.id},
    {title: 'Reason', value: executor => executor.removeReason, cell: executor => h('pre', {}, executor.removeReason)},
  ], {keyOfRow: executor => executor.id}))];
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
