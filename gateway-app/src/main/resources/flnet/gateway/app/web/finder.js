// "What just changed?": a quiet spell, and then a list of what moves.

import {get, poller, post} from './api.js';
import {attempt, button, onPress} from './dialog.js';
import {byId, fillTable, redraw, setText} from './dom.js';
import {as, hasRole, need} from './login.js';
import {quality} from './tables.js';
import {addTagAt} from './tag-form.js';
import {count, headings, hex, text, time} from './texts.js';

const POLL_MILLIS = 500;
const NO_SEARCH = {rows: [], found: 0, restlessWords: 0};

/** A word of area 2 in which more bits than this have moved is offered only as a whole. */
const MAX_OFFERED_BITS = 4;

/** The buttons of each phase. The first is the one to press next. */
const STEPS = {NONE: ['quiet'], QUIET: ['watch', 'stop'], WATCHING: ['clear', 'ignore', 'stop'], ENDED: ['quiet']};

let search = NO_SEARCH;
let lost = false;
let names = {};

const requests = poller(POLL_MILLIS, async () => hasRole('viewer') ? get('changes') : NO_SEARCH, (answer, failure) => {
  search = answer ?? (failure.status === 401 ? NO_SEARCH : search);
  lost = !answer;
  showSearch();
});

export const finderView = {
  open: requests.soon,
  close: requests.stop,
  forget: () => search = NO_SEARCH,
  show({nodes}) {
    names = Object.fromEntries(nodes.map(node => [node.node, node.identity.name]));
    showSearch();
  },
};

function showSearch() {
  const phase = search.phase ?? 'NONE';
  setText(byId('find-advice'), text(`find.${phase}`));
  setText(byId('find-figures'), phase === 'NONE' ? '' : text('find.restless', count(search.restlessWords)));
  for (const step of byId('find-steps').children) {
    step.hidden = !STEPS[phase].includes(step.id.replace('find-', ''));
  }
  byId('find-gap').hidden = !search.interrupted;
  const doubtful = search.rows.filter(row => row.doubtful);
  const more = search.found - search.rows.length;
  byId('moved').hidden = phase === 'NONE' || phase === 'QUIET';
  fillRows('moved', search.rows.filter(row => !row.doubtful));
  fillRows('doubtful', doubtful);
  byId('find-doubtful').hidden = doubtful.length === 0;
  setText(byId('find-doubtful').firstElementChild, text('find.doubtful', doubtful.length));
  setText(byId('find-more'), more ? text('find.more', count(more)) : '');
}

function fillRows(id, rows) {
  const columns = headings('time', 'address', 'node', 'moved', 'now', 'changes', 'makeTag', 'tag');
  fillTable(byId(id), columns, rows.map(row => [
    {text: time(row.firstMillis), style: 'faint'},
    {text: `${row.area}:${row.word} ${row.at ?? ''}`, style: 'code lead'},
    `${row.owner} ${names[row.owner] ?? ''}`,
    {text: `${hex(row.before)} → ${hex(row.first)}`, style: 'number'},
    row.quality === 'GOOD' && !lost ? {text: `${hex(row.now)} (${row.now})`, style: 'number'} : quality(row.quality, lost),
    count(row.changes),
    {style: 'actions', draw: target => drawOffers(target, row)},
    {text: row.tags.join(', '), style: 'faint wrap'},
  ]), text('find.nothing'));
}

function drawOffers(target, {area, word, bits}) {
  const offered = area === 1 || bits.length <= MAX_OFFERED_BITS ? bits.map(({bit, at}) => ({bit, at})) : [];
  const offer = (label, address, type) => button(label, () => attempt(() => addTagAt(address, {type})));
  redraw(target, [area, word, offered], () => {
    const ofBits = offered.map(({bit, at}) =>
      offer(text('find.bit', bit) + (at ? ` (${at.split(':').at(-1)})` : ''), `${area}:${word}.${bit}`, 'bool'));
    const whole = offer(text('find.word'), `${area}:${word}`, 'uint16');
    return area === 1 ? [...ofBits, whole] : [whole, ...ofBits];
  });
}

for (const [id, step] of Object.entries({quiet: 'quiet', watch: 'watch', clear: 'watch', ignore: 'ignore', stop: 'stop'})) {
  onPress(`find-${id}`, async () => {
    if (!await need('viewer')) return;
    search = await as('viewer', () => post('changes', {step}));
    requests.soon(POLL_MILLIS);
    showSearch();
    if (byId(`find-${id}`).hidden) byId(`find-${STEPS[search.phase ?? 'NONE'][0]}`).focus();
  });
}
