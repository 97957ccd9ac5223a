// The trend: which tags it shows, and over what time. The chosen tags and the span are kept in the URL.

import {choices, get, keepChoices, poller} from './api.js';
import {button} from './dialog.js';
import {byId, make, redraw, setText} from './dom.js';
import {fullName} from './tag-form.js';
import {count, text} from './texts.js';
import {makeLane} from './trend-plot.js';

const MAX_TAGS = 6;
const POLL_MILLIS = 1000;
const NAMES_MILLIS = 5000;
const TYPING_MILLIS = 150;
const SPANS = [1, 10, 60, 600, 3600, 8 * 3600, 86400, 7 * 86400, 30 * 86400];
const USUAL_SPAN = 600;

/** The lane of each chosen tag, by its path. */
let lanes = new Map();

/** The time at the right edge, or undefined while the trend moves with the present. */
let endMillis;

/** The gateway's time as it was last told, which need not be the browser's. */
let nowMillis = 0;
let offered = {found: 0, paths: []};

const chosen = () => [...new Set(choices.getAll('trend'))].slice(0, MAX_TAGS);
const span = () => SPANS.find(seconds => seconds === Number(choices.get('span'))) ?? USUAL_SPAN;
const columns = () => Math.max(100, Math.min(2000, byId('lanes').clientWidth));

const names = poller(NAMES_MILLIS, () => get('trend/tags', {search: byId('trend-search').value}), answer => {
  offered = answer ?? offered;
  showChoices();
});

/** Asks for one tag after another, all up to the same time, so that the lanes line up. */
async function readLanes() {
  let to = endMillis;
  const read = new Map();
  for (const path of chosen()) {
    const query = {tag: fullName(path), seconds: span(), to: to ?? '', columns: columns()};
    const trend = await get('trend', query).catch(failure => ({error: failure.message}));
    if (to === undefined && trend.toMillis) nowMillis = to = trend.toMillis;
    read.set(path, trend);
  }
  return read;
}

const trends = poller(POLL_MILLIS, readLanes, read => {
  read.forEach((trend, path) => lanes.get(path)?.show(trend));
  // The next reading is due when the picture would have moved by a column. The past does not move.
  if ([...read.values()].some(trend => trend.error)) return;
  if (endMillis === undefined) trends.soon(Math.max(POLL_MILLIS, 1000 * span() / columns()));
  else trends.stop();
});

export const trendView = {
  open() {
    names.soon();
    trends.soon();
  },
  close() {
    names.stop();
    trends.stop();
  },
  forget() {
    choices.delete('trend');
    [endMillis, offered] = [undefined, {found: 0, paths: []}];
  },
  show() {
    showChoices();
    lanes.forEach(lane => lane.draw());
  },
};

function showChoices() {
  const paths = chosen();
  redraw(byId('lanes'), paths, () => {
    lanes = new Map(paths.map(path => [path, makeLane(path, {
      remove: () => choose(chosen().filter(other => other !== path)),
      point: millis => lanes.forEach(lane => lane.point(millis)),
      zoom,
    })]));
    return [...lanes.values()].map(lane => lane.element);
  });
  const left = offered.paths.filter(path => !paths.includes(path));
  redraw(byId('trend-offers'), [left, paths.length], () => left.map(path =>
    Object.assign(button(`+ ${path}`, () => choose([...chosen(), path])), {disabled: paths.length >= MAX_TAGS})));
  const more = offered.found - offered.paths.length;
  setText(byId('trend-advice'), !offered.found ? text(byId('trend-search').value ? 'tags.noMatch' : 'trend.none')
    : paths.length >= MAX_TAGS ? text('trend.full', MAX_TAGS)
    : more ? text('trend.more', count(more)) : text(paths.length ? 'trend.hint' : 'trend.choose'));
  redraw(byId('trend-span'), [], () => SPANS.map(value => make('option', {value}, text(`span.${value}`))));
  byId('trend-span').value = span();
  byId('trend-earlier').disabled = paths.length === 0;
  byId('trend-later').disabled = byId('trend-now').disabled = endMillis === undefined;
}

function choose(paths) {
  choices.delete('trend');
  paths.forEach(path => choices.append('trend', path));
  moveTo(endMillis);
  // The button that was pressed is gone, so the keyboard goes on from the next tag on offer.
  (byId('trend-offers').querySelector(':enabled') ?? byId('trend-span')).focus({preventScroll: true});
}

function moveTo(millis, seconds = span()) {
  endMillis = millis < nowMillis ? Math.max(1, Math.round(millis)) : undefined;
  choices.set('span', seconds);
  keepChoices();
  showChoices();
  trends.soon();
}

/** Shows the next shorter span around a time. */
function zoom(millis) {
  const seconds = SPANS[Math.max(0, SPANS.indexOf(span()) - 1)];
  moveTo(Math.min(millis + 500 * seconds, nowMillis - 1), seconds);
}

byId('trend-search').oninput = () => names.soon(TYPING_MILLIS);
byId('trend-span').onchange = ({target}) => moveTo(endMillis, Number(target.value));
byId('trend-earlier').onclick = () => moveTo((endMillis ?? nowMillis) - 500 * span());
byId('trend-later').onclick = () => moveTo(endMillis + 500 * span());
byId('trend-now').onclick = () => moveTo(undefined);
