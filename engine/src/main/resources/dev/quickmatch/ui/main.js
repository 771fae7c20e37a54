// Chooses the page from the address, keeps it fresh, and says how fresh it is.

const TABS = new Map([
  ['jobs', {list: jobsPage, one: jobPage, noun: 'Job'}], ['stages', {list: stagesPage, one: stagePage, noun: 'Stage'}],
  ['storage', {list: storagePage}], ['executors', {list: executorsPage}], ['settings', {list: settingsPage}],
]);
const REFRESH_MILLIS = {live: 1000, incomplete: 10e3};
const OVERDUE_MILLIS = 3000;
const KEPT_VIEWS = 10;

/** The latest view of each page by its path, for when the application no longer answers, and the one that is shown. */
const views = new Map();
let view;

let failure;
let askedAt;
let latestLoad = 0;
let timer;

const tabTitle = name => sentenceCase(name.toUpperCase());

async function fetchView(path) {
  const [, name, id] = path.split('/');
  const tab = TABS.has(name) ? name : 'jobs';
  const {list, one, noun} = TABS.get(tab);
  const at = Date.now();
  await askApplication();
  const [app, [attempt]] = [application, application.attempts];
  const context = {application, attempt, now: attempt.lastUpdatedEpoch};
  if (!one || !id) return {path, tab, at, app, title: tabTitle(tab), draw: await list(context)};
  const draw = /^\d+$/.test(id) && await one(context, Number(id));
  const none = `No such ${noun.toLowerCase()}`;
  return {path, tab, at, app, title: draw ? `${noun} ${id}` : none,
    draw: draw || (() => [h('h1', {}, none), h('div', {class: 'card empty'}, 'There has been none, or it is no longer retained.')])};
}

function stateOf(app) {
  if (failure) return 'UNREACHABLE';
  if (!app || (askedAt && Date.now() - askedAt > OVERDUE_MILLIS)) return 'WAITING';
  return app.attempts[0].completed ? 'ENDED' : app.live ? 'LIVE' : stored ? 'CUT_SHORT' : 'INCOMPLETE';
}

function freshness({app, at}) {
  const [attempt] = app.attempts;
  return app.live ? `updated ${count(Math.floor((Date.now() - at) / 1000))} s ago` : `as of ${dateAndTime(attempt.lastUpdatedEpoch)}`;
}

function unreachableNotice() {
  const app = view?.app;
  return h('div', {class: 'notice', role: 'alert'},
    app?.live ? 'The application does not answer, and may have ended. ' : 'The server does not answer. ',
    view && `${view.path === pathOfAddress() ? 'This page' : 'That page cannot be loaded. The last one'} is shown as it was at ${clock(view.at)}. `,
    app?.live && (app.eventLogDir
      ? ['For all of it, use the history server, or make a report: ', h('code', {}, `bin/event-report ${app.eventLogDir}/${app.id}.jsonl`), ' ']
      : 'With spark.eventLog.enabled, an application leaves a log for the history server and for bin/event-report. '),
    faint(failure.message.slice(0, 200)));
}

function drawFrame() {
  const app = view?.app;
  document.title = [view?.title, app?.name, 'Quickmatch'].filter(Boolean).join(' · ');
  show('header', [
    app && !app.live && !stored
      ? h('a', {class: 'brand', href: location.pathname.replace(/history\/[^/]+\/?$/, ''), title: 'All applications'}, 'Quickmatch')
      : h('span', {class: 'brand'}, 'Quickmatch'),
    h('nav', {}, [...TABS.keys()].map(name => h('a', {href: `#/${name}`, 'aria-current': name === view?.tab && 'page'}, tabTitle(name)))),
    h('span', {class: 'application'}, h('b', {}, app?.name), badge(stateOf(app)), view && faint(freshness(view)))]);
  show('aside', [failure && unreachableNotice(), app?.notices?.map(notice => h('div', {class: 'notice'}, notice))]);
}

function present(next) {
  if (runOf(next.app) !== runOf(view?.app)) views.clear();
  views.delete(next.path);
  views.set(next.path, next);
  if (views.size > KEPT_VIEWS) views.delete(views.keys().next().value);
  view = next;
  drawPage = view.draw;
  redraw();
}

async function load() {
  clearTimeout(timer);
  const number = ++latestLoad;
  const began = Date.now();
  const path = pathOfAddress();
  askedAt ??= began;
  if (['UNREACHABLE', 'WAITING'].includes(stateOf(view?.app)) && views.has(path)) present(views.get(path));
  const outcome = await fetchView(path).catch(error => error);
  if (number !== latestLoad) return;
  askedAt = undefined;
  failure = outcome instanceof Error ? outcome : undefined;
  if (!failure || views.has(path)) present(failure ? views.get(path) : outcome);
  drawFrame();
  if (!stored && !document.hidden && (failure || view.app.live || !view.app.attempts[0].completed)) {
    // A page that is costly to draw is drawn less often.
    const pause = view?.app.live === false ? REFRESH_MILLIS.incomplete : REFRESH_MILLIS.live;
    timer = setTimeout(load, pause + (failure ? 0 : Math.min(10e3, 2 * (Date.now() - began))));
  }
}

addEventListener('hashchange', () => { scrollTo(0, 0); load(); });
document.addEventListener('visibilitychange', () => document.hidden || load());
if (!stored) setInterval(drawFrame, 1000);
load();
