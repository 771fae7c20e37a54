// The parts that pages are made of. Text only ever becomes a text node, so nothing needs escaping.

/** What the reader has chosen, which outlives a redraw: orders, pages and opened errors. */
const choices = new Map();

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element[name] = value;
    else if (value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const link = (route, ...children) => h('a', {href: `#/${route}`}, children);
const faint = text => h('span', {class: 'faint'}, text);

const TONES = {
  SUCCEEDED: 'good', SUCCESS: 'good', COMPLETE: 'good', ALIVE: 'good', RUNNING: 'busy', ACTIVE: 'busy', LIVE: 'busy',
  FAILED: 'bad', KILLED: 'odd', UNKNOWN: 'odd', UNREACHABLE: 'odd', CUT_SHORT: 'odd',
};
const badge = name => h('span', {class: `status ${TONES[name] ?? ''}`}, sentenceCase(name));

function meter(done, running, total, label) {
  const part = (tone, n) => {
    const element = h('i', {class: tone});
    element.style.width = `${100 * n / Math.max(1, total)}%`;
    return element;
  };
  return h('span', {class: 'meter'},
    h('span', {class: 'track'}, part('good', done), part('busy', running)), label ?? `${count(done)} / ${count(total)}`);
}

/** Pairs whose value is blank are left out. */
const facts = pairs => h('dl', {class: 'card facts'}, Object.entries(pairs)
  .filter(([, value]) => value).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))));

const errorBox = text => text && h('pre', {class: 'error'}, text);

const foldedError = (key, text) => text && h('details',
  {open: choices.get(key) === true, ontoggle: event => choices.set(key, event.target.open)},
  h('summary', {}, text.split('\n')[0]), h('pre', {}, text));

const PAGE_ROWS = 50;

/**
 * Sorts and pages. A column has a title and a value to sort by, which `format` or `cell` may turn into what is shown.
 * One that is `optional` appears only if some row has a value. The first column gives the first order.
 */
function table(key, rows, allColumns, {empty, descending = true} = {}) {
  if (!rows.length) return h('div', {class: 'card empty'}, empty);
  const columns = allColumns.filter(column => !column.optional || rows.some(column.value));
  if (!choices.has(key)) choices.set(key, {title: columns[0].title, descending, page: 0});
  const choice = choices.get(key);
  const choose = change => () => { Object.assign(choice, change); redraw(); };
  const {value} = columns.find(column => column.title === choice.title) ?? columns[0];
  const sign = choice.descending ? -1 : 1;
  const sorted = [...rows].sort((a, b) => { const x = value(a), y = value(b); return x < y ? -sign : x > y ? sign : 0; });
  const pages = Math.ceil(rows.length / PAGE_ROWS);
  const page = Math.min(choice.page, pages - 1);
  const shown = sorted.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  const align = column => ({class: column.format ? 'number' : false});
  const heading = column => {
    const chosen = column.title === choice.title;
    return h('th', align(column), h('button',
      {onclick: choose({title: column.title, descending: !chosen || !choice.descending, page: 0})},
      column.title, chosen && (choice.descending ? ' ↓' : ' ↑')));
  };
  const content = (column, row) => column.cell ? column.cell(row) : (column.format ?? String)(column.value(row));
  return h('div', {class: 'card'},
    h('table', {},
      h('thead', {}, h('tr', {}, columns.map(heading))),
      h('tbody', {}, shown.map(row => h('tr', {}, columns.map(column => h('td', align(column), content(column, row))))))),
    pages > 1 && h('div', {class: 'pager'},
      `${count(page * PAGE_ROWS + 1)} to ${count(page * PAGE_ROWS + shown.length)} of ${count(rows.length)}`,
      h('button', {disabled: page === 0, onclick: choose({page: page - 1})}, 'Previous'),
      h('button', {disabled: page === pages - 1, onclick: choose({page: page + 1})}, 'Next')));
}

const amount = (title, field, format) => ({title, value: row => row[field], format: orBlank(format), optional: true});
