// Draws in place, so that focus, selection and scrolling last. What the reader has chosen is in the address.

/** Returns what `main` holds. */
let drawPage = () => [];

const pathOfAddress = () => location.hash.split('?')[0];
const choices = () => new URLSearchParams(location.hash.split('?')[1]);

/** A blank value takes a choice away. */
function choose(changes) {
  const all = choices();
  for (const [name, value] of Object.entries(changes)) {
    if (value) all.set(name, value); else all.delete(name);
  }
  history.replaceState(null, '', `${pathOfAddress() || '#/'}${String(all) && `?${all}`}`);
  redraw();
}

function redraw() {
  show('main', drawPage());
}

/** An element's `onshown` is then called with the element that stands for it in the page. */
function show(selector, content) {
  const shown = [];
  updateChildren(document.querySelector(selector), h('div', {}, content), shown);
  shown.forEach(element => element.onshown(element));
}

const keyOf = node => `${node.nodeName} ${node.dataset?.key ?? node.classList?.[0] ?? ''}`;

function updateChildren(parent, model, shown) {
  let next = parent.firstChild;
  for (const wanted of [...model.childNodes]) {
    let match = next;
    while (match && keyOf(match) !== keyOf(wanted)) match = match.nextSibling;
    if (match) {
      while (next !== match) next = removed(next);
      next = match.nextSibling;
    }
    update(match ?? parent.insertBefore(wanted.cloneNode(false), next), wanted, shown);
  }
  while (next) next = removed(next);
}

/** Returns the node that followed it. */
function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function update(node, model, shown) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (node.data !== model.data) node.data = model.data;
    return;
  }
  // A canvas is sized by whoever paints it, and the page's policy admits no style as an attribute.
  const isOwn = name => name === 'style' || (node.nodeName === 'CANVAS' && ['width', 'height'].includes(name));
  node.getAttributeNames().filter(name => !isOwn(name) && !model.hasAttribute(name)).forEach(name => node.removeAttribute(name));
  for (const {name, value} of model.attributes) {
    if (!isOwn(name) && node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  for (const handler of ['onclick', 'oninput', 'onchange', 'ontoggle', 'onshown']) node[handler] = model[handler] ?? null;
  if (node.nodeName === 'INPUT' && node !== document.activeElement) node.value = model.value;
  if (node.onshown) shown.push(node);
  updateChildren(node, model, shown);
}

addEventListener('resize', redraw);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
