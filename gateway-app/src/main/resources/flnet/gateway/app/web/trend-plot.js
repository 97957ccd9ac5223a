// One tag's lane in the trend. A value holds until the next, so a line is drawn in steps, and time
// without a value is shaded.

import {button} from './dialog.js';
import {element, make, setText, shape} from './dom.js';
import {roundUp} from './pictures.js';
import {exactTime, text, time} from './texts.js';

const TICK_PIXELS = 120;
const TICK_SECONDS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200,
  86400, 2 * 86400, 7 * 86400, 14 * 86400];

/** Makes a lane. `point` and `zoom` are given the time under the pointer when that moves or is pressed. */
export function makeLane(path, {remove, point, zoom}) {
  const plot = shape('svg', {class: 'plot', role: 'img', 'aria-label': path});
  const cursor = shape('line', {class: 'cursor', y1: 0, y2: '100%'});
  const [reading, note] = [element('span', 'reading'), element('p', 'note warn')];
  const close = button('×', remove);
  close.setAttribute('aria-label', text('trend.remove', path));
  let trend;
  let scale;
  let pointed;
  const timeOf = event => scale?.millisAt(event.clientX - plot.getBoundingClientRect().left);
  plot.onpointermove = event => point(timeOf(event));
  plot.onpointerleave = () => point(undefined);
  plot.onclick = event => scale && zoom(timeOf(event));

  const lane = {
    element: make('div', {className: 'lane'}, make('h3', {}, element('b', '', path), reading, close), note, plot),
    /** Takes a trend, or an object with the `error` that stands in for it. */
    show(answer) {
      trend = answer.error ? undefined : answer;
      setText(note, answer.error ?? (answer.cutAtMillis ? text('trend.cut', time(answer.cutAtMillis)) : ''));
      lane.draw();
    },
    draw() {
      plot.classList.toggle('bit', trend?.bool === true);
      scale = trend && scaleOf(trend, plot.getBoundingClientRect());
      plot.replaceChildren(...trend ? [...gaps(trend, scale), ...axes(trend, scale), ...lines(trend, scale), cursor] : []);
      lane.point(pointed);
    },
    /** Shows the value at a time, or the last one if there is no time. */
    point(millis) {
      pointed = millis;
      cursor.style.display = scale && millis ? '' : 'none';
      if (scale && millis) ['x1', 'x2'].forEach(end => cursor.setAttribute(end, scale.x(millis)));
      setText(reading, trend ? readingAt(trend, millis) : '');
    },
  };
  return lane;
}

function readingAt({lines, unit, bool, toMillis}, millis) {
  const last = lines.at(-1)?.points.at(-1)[0];
  // What is newer than the last second is not yet in the history.
  const at = millis ?? (toMillis - last < 1000 ? last : toMillis);
  const line = lines.findLast(({points}) => points[0][0] <= at && at <= points.at(-1)[0]);
  const value = line?.points.findLast(([since]) => since <= at)[1];
  const shown = !line ? text('trend.gap') : `${bool ? value === 1 : value} ${unit}${line.stopped ? ` (${text('quality.STOPPED')})` : ''}`;
  return millis ? `${exactTime(millis)} · ${shown}` : shown;
}

function scaleOf({lines, bool, fromMillis, toMillis}, {width, height}) {
  const [left, right, top, bottom] = [Math.min(70, width / 6), width - 10, 8, height - 24];
  const values = lines.flatMap(line => line.points.map(([, value]) => value));
  const [least, most] = bool || !values.length ? [0, 1] : [Math.min(...values), Math.max(...values)];
  // The parts are divided first, since the distance between two float64 values can overflow.
  const step = bool ? 1 : roundUp(least === most ? Math.abs(most) / 10 || 1 : Math.max(most / 3 - least / 3, Math.abs(most) * 1e-9));
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    left, right, top, bottom,
    levels: Array.from({length: values.length || bool ? steps + 1 : 0}, (_, index) => (first + index) * step),
    x: millis => left + (right - left) * (millis - fromMillis) / (toMillis - fromMillis),
    y: value => bottom - (bottom - top) * (value / step - first) / steps,
    millisAt: x => fromMillis + (toMillis - fromMillis) * Math.min(1, Math.max(0, (x - left) / (right - left))),
  };
}

/** Writes a level so that it fits beside the plot. */
function label(value) {
  const plain = String(+value.toPrecision(10));
  return plain.length > 9 ? value.toExponential(3) : plain;
}

function axes({fromMillis, toMillis}, {left, right, top, bottom, levels, x, y}) {
  const parts = levels.flatMap(value => [
    shape('line', {class: 'grid', x1: left, x2: right, y1: y(value), y2: y(value)}),
    shape('text', {x: left - 6, y: y(value) + 4, 'text-anchor': 'end'}, label(value))]);
  const wanted = (toMillis - fromMillis) / 1000 * TICK_PIXELS / (right - left);
  const step = 1000 * (TICK_SECONDS.find(seconds => seconds >= wanted) ?? TICK_SECONDS.at(-1));
  const zone = new Date(toMillis).getTimezoneOffset() * 60_000;
  for (let at = Math.ceil((fromMillis - zone) / step) * step + zone; at <= toMillis; at += step) {
    const anchor = x(at) > right - TICK_PIXELS / 3 ? 'end' : 'middle';
    parts.push(
      shape('line', {class: 'grid', x1: x(at), x2: x(at), y1: top, y2: bottom}),
      shape('text', {x: x(at), y: bottom + 16, 'text-anchor': anchor}, step < 1000 ? exactTime(at) : time(at)));
  }
  return parts;
}

function lines(trend, {x, y}) {
  return trend.lines.map(({stopped, points}) => shape('path', {
    class: stopped ? 'steps stopped' : 'steps',
    d: `M${x(points[0][0])},${y(points[0][1])}${points.map(([at, value]) => `H${x(at)}V${y(value)}`).join('')}`,
  }));
}

/** Marks the time before, between and after the lines. Even the shortest gap between two is a pixel wide. */
function gaps({lines, fromMillis, toMillis}, {top, bottom, x}) {
  const edges = [fromMillis, ...lines.flatMap(({points}) => [points[0][0], points.at(-1)[0]]), toMillis];
  const marks = [];
  for (let index = 0; index < edges.length; index += 2) {
    const [from, to] = edges.slice(index, index + 2);
    const pending = lines.length && to === toMillis && to - from < 1000;
    if (to > from && !pending) {
      marks.push(shape('rect', {class: 'gap', x: x(from), width: Math.max(1, x(to) - x(from)), y: top, height: bottom - top}));
    }
  }
  return marks;
}
