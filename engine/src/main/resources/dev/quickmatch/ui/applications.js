// The history server's list of applications.

const REFRESH_MILLIS = 10e3;

let listed = {applications: [], notices: []};

const fetchJson = async route => (await askServer(route, 60e3)).json();

drawPage = () => [h('h1', {}, 'Applications'), listed.at && table('applications', listed.applications, [
  {title: 'Started', value: app => app.attempts[0].startTimeEpoch, format: dateAndTime},
  {title: 'Name', value: app => app.name, cell: app => h('a', {href: `${base}${app.page.split('/').map(encodeURIComponent).join('/')}/`}, app.name)},
  {title: 'Application', value: app => app.page.slice(app.page.indexOf('/') + 1)},
  {title: 'User', value: app => app.attempts[0].sparkUser},
  {title: 'Status', value: app => app.attempts[0].completed ? 'ENDED' : 'INCOMPLETE', cell: app => badge(app.attempts[0].completed ? 'ENDED' : 'INCOMPLETE')},
  {title: 'Duration', value: app => app.attempts[0].completed ? app.attempts[0].duration : 0, format: orBlank(duration)},
], {empty: 'The folder has no event log to show.', keyOfRow: app => app.page})];

async function load() {
  let failure;
  try {
    const [applications, notices] = await Promise.all([fetchJson('applications'), fetchJson('notices')]);
    listed = {applications, notices, at: Date.now()};
  } catch (error) {
    failure = `The server does not answer. ${error.message.slice(0, 200)}`;
  }
  show('header', [h('span', {class: 'brand'}, 'Quickmatch'), h('nav', {}, h('a', {href: '#/', 'aria-current': 'page'}, 'History')),
    h('span', {class: 'application'}, listed.at && faint(`as of ${clock(listed.at)}`))]);
  const {notices} = listed;
  const shown = notices.length > 5 ? [...notices.slice(0, 4), `And ${count(notices.length - 4)} more, under api/v1/notices.`] : notices;
  show('aside', [failure, ...shown].map(notice => notice && h('div', {class: 'notice'}, notice)));
  redraw();
  setTimeout(load, REFRESH_MILLIS);
}

document.title = 'Applications · Quickmatch';
addEventListener('hashchange', redraw);
load();
