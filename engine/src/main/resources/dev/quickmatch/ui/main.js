// Chooses the page from the address, and keeps it fresh. Addresses are relative, so it works behind a proxy.

/** In a report, the answer to each route. Null on a running application's page. */
const stored = JSON.parse(document.getElementById('answers').textContent);

const TABS = new Map([
  ['jobs', {list: jobsPage, one: jobPage}], ['stages', {list: stagesPage, one: stagePage}],
  ['storage', {list: storagePage}], ['executors', {list: executorsPage}], ['settings', {list: settingsPage}],
]);
const REFRESH_MILLIS = 1000;

let application;
let drawPage = () => [];
let latestLoad = 0;
let timer;
let pressing = false;

async function fetchJson(path) {
  const response = await fetch(`${location.pathname.replace(/\/?$/, '/')}api/v1/applications${path}`);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const ask = async (route, query = '') =>
  stored ? stored[route] : fetchJson(`/${encodeURIComponent(application.id)}/${route}${query}`);

function drawHeader(tab, state) {
  document.title = application ? `${application.name} · Quickmatch` : 'Quickmatch';
  document.querySelector('header').replaceChildren(
    h('span', {class: 'brand'}, 'Quickmatch'),
    h('nav', {}, [...TABS.keys()].map(name =>
      h('a', {href: `#/${name}`, 'aria-current': name === tab && 'page'}, sentenceCase(name.toUpperCase())))),
    h('span', {class: 'application'}, h('b', {}, application?.name), badge(state)));
}

function redraw() {
  const main = document.querySelector('main');
  const scrolls = [...main.querySelectorAll('.card')].map(card => card.scrollLeft);
  main.replaceChildren(...h('div', {}, drawPage()).childNodes);
  main.querySelectorAll('.card').forEach((card, i) => { if (scrolls[i]) card.scrollLeft = scrolls[i]; });
}

/** A refresh leaves alone a reader who is selecting, clicking or using the keyboard. */
const isBusy = () => pressing || !getSelection().isCollapsed || document.querySelector(':focus-visible, canvas:hover') !== null;

async function load(isRefresh) {
  clearTimeout(timer);
  const number = ++latestLoad;
  const began = performance.now();
  const [, name, id] = location.hash.split('/');
  const tab = TABS.has(name) ? name : 'jobs';
  try {
    if (isRefresh && document.hidden) return;
    application = stored ? stored[''] : (await fetchJson(''))[0];
    const [attempt] = application.attempts;
    const {list, one} = TABS.get(tab);
    const draw = await (one && id ? one : list)({application, attempt, now: attempt.lastUpdatedEpoch}, Number(id));
    if (number === latestLoad && !(isRefresh && isBusy())) {
      drawPage = draw;
      drawHeader(tab, !stored ? 'LIVE' : attempt.completed ? 'ENDED' : 'CUT_SHORT');
      redraw();
    }
  } catch (failure) {
    if (number === latestLoad) {
      drawHeader(tab, 'UNREACHABLE');
      if (!isRefresh) {
        drawPage = () => errorBox(`The application does not answer, and may have ended. ${failure.message}`);
        redraw();
      }
    }
  } finally {
    // A page that is costly to draw is drawn less often.
    if (!stored && number === latestLoad) timer = setTimeout(load, REFRESH_MILLIS + 4 * (performance.now() - began), true);
  }
}

addEventListener('hashchange', () => { scrollTo(0, 0); load(false); });
addEventListener('resize', redraw);
addEventListener('pointerdown', () => { pressing = true; });
for (const end of ['pointerup', 'pointercancel', 'blur']) addEventListener(end, () => { pressing = false; });
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
load(false);
