// The live view of raw memory.

import {get, poller} from './api.js';
import {attempt, button} from './dialog.js';
import {byId, fillTable, make, redraw, setText} from './dom.js';
import {SEVERAL} from './pictures.js';
import {quality} from './tables.js';
import {addTagAt} from './tag-form.js';
import {hex, text, words} from './texts.js';

const POLL_MILLIS = 300;
const LIT_MILLIS = 1200;
const PAGE_WORDS = 32;
const VIEWS = ['hex', 'uint16', 'int16', 'int32', 'int32-high', 'float32', 'float32-high', 'string', 'string-high'];
const narrow = matchMedia('(max-width: 1200px)');

/** The runs of words that have an owner, and the first word that is shown. */
let runs = [];
let place;
let shown;

/** For each shown word: its last value and change, and when each of its bits was last seen to change. */
let seen = new Map();

const requests = poller(POLL_MILLIS, () => get('memory', {...place, count: PAGE_WORDS}), answer => {
  if (answer) note(answer.words);
  shown = answer ?? {...shown, lost: true};
  showWords();
});

export const memoryView = {
  open: () => place && requests.soon(),
  close: requests.stop,
  forget() {
    place = shown = undefined;
    requests.stop();
  },
  show({areas, nodes}) {
    const names = Object.fromEntries(nodes.map(node => [node.node, node.identity.name]));
    runs = areas.flatMap(area => area.runs.filter(run => run.owner).map(run => ({...run, area: area.number})))
      .sort((one, other) => one.owner - other.owner);
    redraw(byId('raw-owner'), [runs, names], () => [
      make('option', {value: '', disabled: true}, text('raw.noOwner')),
      ...runs.map((run, index) => make('option', {value: index}, run.owner === SEVERAL
        ? text('raw.several', run.area, words(run))
        : text('raw.run', run.owner, names[run.owner] ?? '', run.area, words(run))))]);
    const view = byId('raw-view').value || (narrow.matches ? 'hex' : 'all');
    redraw(byId('raw-view'), '', () => ['all', ...VIEWS].map(value => make('option', {value}, text(`view.${value}`))));
    if (byId('raw-view').value !== view) byId('raw-view').value = view;
    if (!place && runs.length) turnTo(runs[0].area, runs[0].start);
    showWords();
  },
};

const runAt = ({area, word}) => runs.find(run => run.area === area && word >= run.start && word < run.start + run.size);

/** Returns the word after the last one that is shown. A page ends where its owner's words do. */
function endOfPage() {
  const run = runAt(place);
  return Math.min(place.word + PAGE_WORDS, run ? run.start + run.size : sizeOf(place.area));
}

const sizeOf = area => area === 1 ? 512 : 8192;

function turnTo(area, word) {
  place = {area, word};
  seen = new Map();
  setText(byId('raw-error'), '');
  requests.soon();
}

function note(rows) {
  const now = Date.now();
  for (const {word, changedMillis, values} of rows) {
    const last = seen.get(word) ?? {changedMillis, value: values.uint16, litAt: 0, bitsLitAt: Array(16).fill(0)};
    const moved = last.value && values.uint16 ? last.value ^ values.uint16 : 0;
    seen.set(word, {
      changedMillis,
      value: values.uint16,
      // The time of the last change also tells of a pulse that was over before this request.
      litAt: changedMillis === last.changedMillis ? last.litAt : now,
      bitsLitAt: last.bitsLitAt.map((at, bit) => moved >> bit & 1 ? now : at),
    });
  }
}

const isLit = at => Date.now() - at < LIT_MILLIS;

function showWords() {
  const chosen = byId('raw-view').value;
  const views = chosen === 'all' ? VIEWS.slice(0, -1) : [chosen];
  const current = place && shown?.area === place.area && shown.words[0].word === place.word;
  // The earlier words stay for the moment that the next ones take, so that the table does not flicker.
  if (place && !current && !shown?.lost) return;
  const rows = current ? shown.words.filter(row => row.word < endOfPage()) : [];
  byId('raw').className = chosen === 'all' ? 'cards all' : 'cards';
  fillTable(byId('raw'),
    [text('column.word'), text('column.plcAddress'), ...views.map(view => text(`view.${view}`)), text('raw.bits'), text('column.tag')],
    rows.map(row => cellsOf(row, views)), text(place ? 'failure.silent' : 'raw.none'));
  const owner = String(current ? runs.indexOf(runAt(place)) : -1).replace('-1', '');
  if (byId('raw-owner').value !== owner && document.activeElement !== byId('raw-owner')) byId('raw-owner').value = owner;
  byId('raw-previous').disabled = !current || place.word === 0;
  byId('raw-next').disabled = !current || endOfPage() >= sizeOf(place.area);
}

function cellsOf(row, views) {
  const {area, lost} = shown;
  const values = lost ? {} : row.values;
  const {litAt = 0, bitsLitAt = []} = seen.get(row.word) ?? {};
  const tagAs = view => () => attempt(() => addTagAt(`${area}:${row.word}`, keysOf(view, row)));
  const good = row.quality === 'GOOD' && !lost;
  return [
    {text: `${area}:${row.word}`, style: 'word', action: tagAs(views[0]), title: text('raw.makeTag')},
    {text: row.at ?? '', style: 'code at'},
    ...views.map(view => ({
      text: shownAs(view, values),
      style: `number ${view.split('-')[0]}${isLit(litAt) ? ' lit' : ''}`,
      action: tagAs(view),
      skipped: true,
    })),
    {style: 'bits', draw: target => drawBits(target, `${area}:${row.word}`, values.uint16, bitsLitAt)},
    good ? {text: row.tags.join(', '), style: 'faint named', title: row.tags.join('\n')} : quality(row.quality, lost),
  ];
}

function shownAs(view, values) {
  if (view === 'hex') return values.uint16 ? hex(values.uint16) : '–';
  return values[view]?.replace(/[\p{C}\uFFFD]/gu, '·') ?? '–';
}

/** Returns the keys of a tag that reads a word as a view does. */
function keysOf(view, {textBytes}) {
  const [type, high] = view.replace('hex', 'uint16').split('-');
  return type === 'string'
    ? {type, length: String(textBytes), ...high && {'byte-order': 'high-first'}}
    : {type, ...high && {'word-order': 'high-first'}};
}

function drawBits(target, address, value, litAt) {
  redraw(target, address, () => Array.from({length: 16}, (_, index) => Object.assign(
    button('', () => attempt(() => addTagAt(`${address}.${15 - index}`, {type: 'bool'}))),
    {tabIndex: -1, title: `${address}.${15 - index}`})));
  [...target.children].forEach((cell, index) => {
    const on = value >> 15 - index & 1;
    const style = `${on ? 'on' : ''}${isLit(litAt[15 - index]) ? ' lit' : ''}`;
    setText(cell, value ? on : '–');
    if (cell.className !== style) cell.className = style;
  });
}

// Tab stops once in each row, and the arrow keys reach the row's values and bits.
byId('raw').onkeydown = event => {
  const row = event.target.closest('tr');
  const buttonsOf = line => [...line?.querySelectorAll('button') ?? []];
  const [line, step] = {
    ArrowLeft: [row, -1], ArrowRight: [row, 1], ArrowUp: [row.previousElementSibling, 0], ArrowDown: [row.nextElementSibling, 0],
  }[event.key] ?? [];
  const next = buttonsOf(line)[buttonsOf(row).indexOf(event.target) + step];
  if (next) {
    event.preventDefault();
    next.focus();
  }
};
byId('raw-owner').onchange = ({target}) => turnTo(runs[target.value].area, runs[target.value].start);
byId('raw-view').onchange = showWords;
byId('raw-next').onclick = () => turnTo(place.area, endOfPage());
byId('raw-previous').onclick = () =>
  turnTo(place.area, Math.max(place.word - PAGE_WORDS, runAt({...place, word: place.word - 1})?.start ?? 0));
byId('raw-go').onsubmit = event => {
  event.preventDefault();
  get('address', {find: byId('raw-address').value})
    .then(({area, word}) => turnTo(area, word), failure => setText(byId('raw-error'), failure.message));
};
