// Where an application's data comes from.

/** In a report, the answer to each route. Null on a page that asks its server. */
const stored = JSON.parse(document.getElementById('answers').textContent);

const PATIENCE_MILLIS = {live: 10e3, other: 120e3};

let application;

/** The ended tasks of the stage that was last asked for. */
let fetched = {};

const runOf = app => app && `${app.id} ${app.attempts[0].startTimeEpoch}`;

const request = (path, method) =>
  askServer(`applications${path}`, application?.live ? PATIENCE_MILLIS.live : PATIENCE_MILLIS.other, method);

const routeOf = route => `/${encodeURIComponent(application.id)}/${route}`;
const ask = async (route, query = '') => stored ? stored[route] : (await request(routeOf(route) + query)).json();
const kill = job => request(`${routeOf(`jobs/${job}/kill`)}?token=${application.killToken}`, 'PUT');

async function askApplication() {
  application = stored ? stored[''] : (await (await request('')).json())[0];
}

/** Asks a running application only for what has ended since the last time. */
async function tasksOf(stageId) {
  const stage = `${runOf(application)} ${stageId}`;
  const earlier = application.live && fetched.stage === stage ? fetched.ended : [];
  const {columns, ended, running} = await ask(`stages/${stageId}/0/taskRows`, `?since=${earlier.length}`);
  const named = row => {
    const task = {};
    columns.forEach((column, i) => { task[column] = row[i]; });
    return task;
  };
  fetched = {stage, ended: earlier.concat(ended.map(named))};
  return fetched.ended.concat(running.map(named));
}
