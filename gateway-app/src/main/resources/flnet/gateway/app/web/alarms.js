// The alarms that need attention, and what an operator or an engineer can do with one.

import {get, poller, post} from './api.js';
import {attempt, button, facts, field, input, onPress, openDialog} from './dialog.js';
import {byId, element, fillTable, redraw, setText} from './dom.js';
import {as, need} from './login.js';
import {quality} from './tables.js';
import {count, exactTime, headings, text} from './texts.js';

const POLL_MILLIS = 1000;
const MAX_COMMENT_CHARS = 1000;
const NO_ALARMS = {rows: [], found: 0, offset: 0};
const ROLES = {acknowledge: 'operator', comment: 'operator', disable: 'engineer', enable: 'engineer'};
const TONES = {ACTIVE: 'bad', ACTIVE_SEEN: 'warn', CLEARED: 'warn', DISABLED: 'idle'};

let listing = NO_ALARMS;
let offset = 0;
let lost = true;

const requests = poller(POLL_MILLIS, () => get('alarms', {offset}), answer => {
  listing = answer ?? listing;
  offset = listing.offset;
  lost = !answer;
  showAlarms();
});

export const alarmsView = {
  open: requests.soon,
  close: requests.stop,
  forget() {
    [listing, offset, lost] = [NO_ALARMS, 0, true];
  },
  show: showAlarms,
};

/** Shows on the view's button how many alarms wait for an acknowledgement. */
export function showAlarmCount({networks, self}) {
  const {unacknowledged} = networks.find(({name}) => name === self.network);
  byId('views').querySelector('[value="alarms"]').dataset.count = unacknowledged ? count(unacknowledged) : '';
}

/** Returns an alarm's path without its network, and a tag's alarm by the name of its tag. */
const nameOf = ({alarm}) => alarm.replace(/^[^/]+\/(?:Tags\/(.*)\/Alarm$)?/, '$1');

const stateOf = ({enabled, active, acknowledged}) =>
  !enabled ? 'DISABLED' : !active ? 'CLEARED' : acknowledged ? 'ACTIVE_SEEN' : 'ACTIVE';

const waiting = () => listing.rows.filter(row => row.enabled && !row.acknowledged);

function showAlarms() {
  const columns = headings('since', 'alarm', 'state', 'message', 'severity', 'quality', 'comment', '');
  fillTable(byId('alarms'), columns, listing.rows.map(row => [
    {text: row.sinceMillis ? exactTime(row.sinceMillis) : '', style: 'faint'},
    {text: nameOf(row), style: 'wrap lead'},
    {text: text(`alarm.${stateOf(row)}`), style: `pill ${TONES[stateOf(row)]}`},
    {text: row.enabled ? row.message + (row.limit ? ` (${text(`limit.${row.limit}`)})` : '') : '', style: 'wrap'},
    row.enabled ? row.severity : '',
    row.enabled && (lost || row.quality !== 'GOOD') ? quality(row.quality, lost) : '',
    {text: row.comment && `${row.comment} (${row.user})`, style: 'wrap faint'},
    {style: 'actions', draw: target => drawActions(target, row)},
  ]), text(lost ? 'alarms.unknown' : 'alarms.none'));
  const end = listing.offset + listing.rows.length;
  setText(byId('alarms-found'), end ? text('tags.found', count(listing.offset + 1), count(end), count(listing.found)) : '');
  byId('alarms-previous').disabled = lost || listing.offset === 0;
  byId('alarms-next').disabled = lost || end >= listing.found;
  byId('alarms-all').disabled = lost || waiting().length === 0;
}

function drawActions(target, row) {
  const actions = row.enabled ? [row.acknowledged ? 'comment' : 'acknowledge', 'disable'] : ['enable'];
  // An alarm that is raised again keeps its buttons, so that they can be pressed while it chatters.
  target.row = row;
  redraw(target, [row.alarm, actions], () => actions.map(action =>
    button(text(`alarms.${action}`), () => attempt(() => confirm(action, [target.row])), action)));
}

/** Rows move while the list is read, so a dialog names the alarms before anything is done to them. */
async function confirm(action, rows) {
  const role = ROLES[action];
  if (!await need(role)) return;
  const comment = input('comment', {maxLength: MAX_COMMENT_CHARS, required: action === 'comment'});
  const left = [...rows];
  await openDialog({
    id: 'confirm',
    title: text(`alarms.${action}.title`),
    content: [
      facts(rows.map(row => [nameOf(row), row.message || '–'])),
      role === 'operator' && field(text('column.comment'), comment),
      action === 'disable' && element('p', 'note warn', text('alarms.disable.warning'))],
    submit: text(`alarms.${action}.confirm`),
    danger: action === 'disable',
    async run() {
      const refusals = [];
      for (; left.length; left.shift()) {
        const {alarm, eventId} = left[0];
        const {result, error} = await as(role, () => post(`alarms/${action}`, {alarm, eventId, comment: comment.value}));
        if (error) refusals.push(`${nameOf(left[0])}: ${error} (${result})`);
      }
      requests.soon();
      if (refusals.length) throw new Error(refusals.join('\n'));
    },
  }).closed;
}

function turnBy(pages) {
  offset = Math.max(0, offset + pages * listing.size);
  requests.soon();
}

onPress('alarms-all', () => confirm('acknowledge', waiting()));
byId('alarms-previous').onclick = () => turnBy(-1);
byId('alarms-next').onclick = () => turnBy(1);
