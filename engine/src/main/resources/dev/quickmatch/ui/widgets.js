// The parts that pages are made of. Text only ever becomes a text node, so nothing needs escaping.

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
  SUCCEEDED: 'good', SUCCESS: 'good', COMPLETE: 'good', FINISHED: 'good', ALIVE: 'good', RUNNING: 'busy', ACTIVE: 'busy', LIVE: 'busy',
  FAILED: 'bad', KILLED: 'odd', UNKNOWN: 'odd', UNREACHABLE: 'odd', CUT_SHORT: 'odd', WAITING: 'odd', INCOMPLETE: 'odd',
  DRAINING: 'odd', LOST: 'bad',
};
const badge = name => h('span', {class: `status ${TONES[name] ?? ''}`}, sentenceCase(name));

function meter(done, running, total, label) {
  const part = (tone, n) => h('i', {class: tone, onshown: bar => { bar.style.width = `${100 * n / Math.max(1, total)}%`; }});
  return h('span', {class: 'meter'},
    h('span', {class: 'track'}, part('good', done), part('busy', running)), label ?? `${count(done)} / ${count(total)}`);
}

/** Pairs whose value is blank are left out. */
const facts = pairs => h('dl', {class: 'card facts'}, Object.entries(pairs)
  .filter(([, value]) => value).map(([name, value]) => h('div', {'data-key': name}, h('dt', {}, name), h('dd', {}, value))));

const errorBox = text => text && h('pre', {class: 'error'}, text);

const folded = (key, summary, text) => h('details',
  {open: choices().has(key), ontoggle: ({target}) => target.open !== choices().has(key) && choose({[key]: target.open && 'open'})},
  h('summary', {}, summary), h('pre', {}, text));

const foldedError = (key, text) => text && folded(key, h('span', {class: 'failure'}, text.split('\n')[0]), text);

const PAGE_ROWS = 50;

/** A number must be a whole value, and any other word part of a text. */
function filtered(rows, columns, filter) {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const searched = columns.filter(column => !column.format);
  const has = (text, word) => /^\d+$/.test(word) ? text === word : text.includes(word);
  return rows.filter(row => words.every(word => searched.some(column => has(String(column.value(row)).trim().toLowerCase(), word))));
}

function pager(key, filter, page, pages, range) {
  const turnTo = wanted => choose({[`${key}.page`]: wanted > 1 && Math.min(pages, Math.floor(wanted))});
  return h('div', {class: 'pager'},
    h('input', {type: 'search', 'data-key': 'filter', value: filter, placeholder: 'Filter', 'aria-label': `Filter the ${key}`,
      oninput: ({target}) => choose({[`${key}.filter`]: target.value, [`${key}.page`]: ''})}),
    h('span', {}, range),
    h('button', {disabled: page === 1, onclick: () => turnTo(page - 1)}, 'Previous'),
    h('label', {}, 'Page ', h('input', {type: 'number', min: 1, max: pages, value: page, onchange: ({target}) => turnTo(Number(target.value))}), ` of ${count(pages)}`),
    h('button', {disabled: page === pages, onclick: () => turnTo(page + 1)}, 'Next'));
}

/**
 * Filters, sorts and pages. A column has a title and a value to sort by, which `format` or `cell` may turn into what is
 * shown. One that is `optional` appears only if some row has a value. The first column gives the first order.
 */
function table(key, allRows, allColumns, {empty, descending = true, keyOfRow = allColumns[0].value} = {}) {
  if (!allRows.length) return h('div', {class: 'card empty'}, empty);
  const columns = allColumns.filter(column => !column.optional || allRows.some(column.value));
  const chosen = name => choices().get(`${key}.${name}`) ?? '';
  const sortedBy = columns.find(column => column.title === chosen('sort')) ?? columns[0];
  const isDescending = chosen('sort') ? chosen('order') === 'down' : descending;
  const {value} = sortedBy;
  const sign = isDescending ? -1 : 1;
  const rows = filtered(allRows, columns, chosen('filter'))
    .sort((a, b) => { const x = value(a), y = value(b); return x < y ? -sign : x > y ? sign : 0; });
  const pages = Math.max(1, Math.ceil(rows.length / PAGE_ROWS));
  const page = Math.max(1, Math.min(parseInt(chosen('page'), 10) || 1, pages));
  const first = (page - 1) * PAGE_ROWS;
  const shown = rows.slice(first, first + PAGE_ROWS);
  const align = column => ({class: column.format ? 'number' : false, 'data-key': column.title});
  const heading = column => h('th', align(column), h('button',
    {onclick: () => choose({[`${key}.sort`]: column.title, [`${key}.order`]: column === sortedBy && isDescending ? 'up' : 'down', [`${key}.page`]: ''})},
    column.title, column === sortedBy && (isDescending ? ' ↓' : ' ↑')));
  const content = (column, row) => column.cell ? column.cell(row) : (column.format ?? String)(column.value(row));
  return h('div', {class: 'card'},
    (allRows.length > PAGE_ROWS || chosen('filter')) && pager(key, chosen('filter'), page, pages,
      rows.length ? `${count(first + 1)} to ${count(first + shown.length)} of ${count(rows.length)}` : 'Nothing matches'),
    h('table', {},
      h('thead', {}, h('tr', {}, columns.map(heading))),
      h('tbody', {}, shown.map(row => h('tr', {'data-key': keyOfRow(row)}, columns.map(column => h('td', align(column), content(column, row))))))));
}

const amount = (title, field, format) => ({title, value: row => row[field], format: orBlank(format), optional: true});
