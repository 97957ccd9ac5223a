// Names come from users and off the wire. They reach the page as textContent, never as markup.

export const byId = id => document.getElementById(id);

export function element(name, className = '', text = '') {
  return Object.assign(document.createElement(name), {className, textContent: text});
}

/** Makes an element. A child is a node, a text or a list of those, and one that is false or missing is left out. */
export function make(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children.flat(Infinity).filter(child => child || child === 0));
  return made;
}

/** Makes an element of a picture. */
export function shape(name, attributes, content = '') {
  const made = document.createElementNS(byId('plot').namespaceURI, name);
  Object.entries(attributes).forEach(([key, value]) => made.setAttribute(key, value));
  made.textContent = content;
  return made;
}

/** Leaves unchanged text alone, so that it can be selected and copied while the page updates. */
export function setText(target, text) {
  if (target.textContent !== String(text)) target.textContent = text;
}

const drawnFrom = new WeakMap();

/** Replaces an element's children, unless they were made from the same data and language. */
export function redraw(target, data, makeChildren) {
  const key = JSON.stringify([document.documentElement.lang, data]);
  if (drawnFrom.get(target) !== key) {
    drawnFrom.set(target, key);
    target.replaceChildren(...makeChildren());
  }
}

/**
 * Updates a table in place, so that the keyboard's focus stays where it is. A cell is text, or
 * {text, style, title, colour}. With `action` it is a button, which Tab passes over if `skipped`
 * is set. With `draw` that function fills it.
 */
export function fillTable(table, headings, rows, whenEmpty) {
  const head = table.tHead?.rows[0] ?? table.createTHead().insertRow();
  redraw(head, headings, () => headings.map(text => element('th', '', text)));
  const body = table.tBodies[0] ?? table.createTBody();
  const shown = rows.length ? rows : [[{text: whenEmpty, style: 'empty'}]];
  while (body.rows.length > shown.length) body.deleteRow(-1);
  shown.forEach((cells, index) => {
    const row = body.rows[index] ?? body.insertRow();
    while (row.cells.length > cells.length) row.deleteCell(-1);
    while (row.cells.length < cells.length) row.insertCell();
    cells.forEach((cell, column) =>
      fillCell(row.cells[column], typeof cell === 'object' ? cell : {text: cell}, headings[column]));
    row.cells[0].colSpan = rows.length ? 1 : headings.length;
  });
}

function fillCell(target, {text, style = '', title = '', colour = '', action, skipped, draw}, heading) {
  const kind = draw ? 'div' : action ? 'button' : 'span';
  if (target.firstChild?.localName !== kind) target.replaceChildren(make(kind, action ? {type: 'button'} : {}));
  const content = target.firstChild;
  if (draw) draw(content);
  else setText(content, text);
  if (action) Object.assign(content, {onclick: action, tabIndex: skipped ? -1 : 0});
  if (target.className !== style) target.className = style;
  if (target.title !== title) target.title = title;
  // A narrow window has no headings, and shows this before the cell.
  if (target.dataset.heading !== heading) target.dataset.heading = heading;
  target.style.setProperty('--colour', colour);
}
