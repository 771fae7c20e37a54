// The standalone master's page: workers, applications and drivers, and the processes of one of those.

const REFRESH_MILLIS = 2000;

let cluster;

const mib = n => bytes(n * 2 ** 20);
const firstSentence = text => text.replace(/\. Its stderr ends:$/, '');

const programTable = (key, rows, empty) => table(key, rows, [
  {title: 'Submitted', value: program => program.submitted, format: dateAndTime},
  {title: 'Name', value: program => program.name, cell: program => link(program.id, program.name || program.id)},
  {title: 'Id', value: program => program.id},
  {title: 'User', value: program => program.user},
  {title: 'State', value: program => program.state, cell: program => badge(program.state)},
  amount('Cores', 'cores', count),
  amount('Memory each', 'memoryPerProcessMib', mib),
  {title: 'Note', value: program => firstSentence(program.detail), optional: true},
], {empty, keyOfRow: program => program.id});

const overview = () => [
  h('h1', {}, cluster.url),
  h('h2', {}, 'Workers'),
  table('workers', cluster.workers, [
    {title: 'Worker', value: worker => worker.id},
    {title: 'State', value: worker => worker.state, cell: worker => badge(worker.state)},
    {title: 'Cores in use', value: worker => worker.coresUsed, cell: worker => meter(0, worker.coresUsed, worker.cores, `${worker.coresUsed} / ${worker.cores}`)},
    {title: 'Memory in use', value: worker => worker.memoryUsedMib,
      cell: worker => meter(0, worker.memoryUsedMib, worker.memoryMib, `${mib(worker.memoryUsedMib)} / ${mib(worker.memoryMib)}`)},
  ], {empty: `No worker has joined. Start one with sbin/start-worker.sh ${cluster.url}`, descending: false}),
  h('h2', {}, 'Applications'),
  programTable('applications', cluster.applications, 'No application has been submitted.'),
  h('h2', {}, 'Cluster-mode drivers'),
  programTable('drivers', cluster.drivers, 'No driver has been submitted.'),
];

const programPage = program => [
  h('h1', {}, program.name, badge(program.state)),
  facts({Id: program.id, User: program.user, Submitted: dateAndTime(program.submitted), Note: firstSentence(program.detail)}),
  h('h2', {}, cluster.drivers.includes(program) ? 'Attempts' : 'Executors'),
  table('processes', program.processes, [
    {title: 'Number', value: process => process.number, format: String},
    {title: 'Worker', value: process => process.worker},
    amount('Cores', 'cores', count),
    {title: 'State', value: process => process.outcome ?? '', cell: process => process.outcome ? `Ended: ${firstSentence(process.outcome)}` : badge('RUNNING')},
    {title: 'Logs', value: () => '', cell: process => ['stdout', 'stderr'].map(name => [h('a', {href: `${base}${process.logs}/${name}`}, name), ' '])},
  ], {empty: 'None has been started.'}),
];

drawPage = () => {
  if (!cluster) return [];
  const program = [...cluster.applications, ...cluster.drivers].find(({id}) => pathOfAddress() === `#/${id}`);
  return program ? programPage(program) : overview();
};

let answeredAt;

async function load() {
  let failure;
  try {
    cluster = await (await askServer('cluster', 10e3)).json();
    answeredAt = Date.now();
  } catch (error) {
    failure = `The master does not answer. ${error.message.slice(0, 200)}`;
  }
  show('header', [h('span', {class: 'brand'}, 'Quickmatch'), h('nav', {}, h('a', {href: '#/', 'aria-current': 'page'}, 'Cluster')),
    h('span', {class: 'application'}, answeredAt && faint(`as of ${clock(answeredAt)}`))]);
  show('aside', failure && h('div', {class: 'notice'}, failure));
  redraw();
  setTimeout(load, REFRESH_MILLIS);
}

document.title = 'Cluster · Quickmatch';
addEventListener('hashchange', redraw);
load();
