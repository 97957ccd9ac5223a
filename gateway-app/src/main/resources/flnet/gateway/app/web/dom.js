// Names come from users and off the wire. They reach the page as textContent, never as markup.

export const byId = id => document.getElementById(id);

export function element(name, className = '', text = '') {
  return Object.assign(document.createElement(name), {className, textContent: text});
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

/** Updates a table in place. A cell is text, or {text, style, title, colour}. */
export function fillTable(table, headings, rows, whenEmpty) {
  const head = table.tHead?.rows[0] ?? table.createTHead().insertRow();
  redraw(head, headings, () => headings.map(text => element('th', '', text)));
  const body = table.tBodies[0] ?? table.createTBody();
  const shown = rows.length ? rows : [[{text: whenEmpty, style: 'empty'}]];
  while (body.rows.length > shown.length) body.deleteRow(-1);
  shown.forEach((cells, index) => {
    const row = body.rows[index] ?? body.insertRow();
    while (row.cells.length > cells.length) row.deleteCell(-1);
    while (row.cells.length < cells.length) row.insertCell().append(element('span'));
    cells.forEach((cell, column) =>
      fillCell(row.cells[column], typeof cell === 'object' ? cell : {text: cell}));
    row.cells[0].colSpan = rows.length ? 1 : headings.length;
  });
}

function fillCell(target, {text, style = '', title = '', colour = ''}) {
  setText(target.firstChild, text);
  if (target.className !== style) target.className = style;
  if (target.title !== title) target.title = title;
  target.style.setProperty('--colour', colour);
}
