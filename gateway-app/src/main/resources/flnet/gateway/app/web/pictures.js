// The map of common memory, and the plot of the refresh cycle.

import {byId, element, redraw, shape} from './dom.js';
import {count, list, text, words} from './texts.js';

export const SEVERAL = 255;
const FREE = 0;
const STRIP_WORDS = {1: 256, 2: 1024};
const PLOT_SECONDS = 120;

// These are the nodes' colours. None is red, which marks conflicts.
const COLOURS = ['#7a6a2e', '#2f74c0', '#c2711d', '#7c55c4', '#3f8f3a', '#b0489a',
  '#1f7f9e', '#8a5a3c', '#4d5bc9', '#66758a', '#12897b'];

export const colourOf = node => COLOURS[node % COLOURS.length];

export function showMemory({areas, nodes}) {
  const owners = Object.fromEntries(
    nodes.map(node => [node.node, {name: node.identity.name, present: node.participating}]));
  redraw(byId('memory'), [areas, owners], () => areas.flatMap(area => {
    const size = STRIP_WORDS[area.number];
    const strips = Array.from({length: area.sizeWords / size},
      (_, index) => strip(area.runs, index * size, size, owners));
    return [heading(area), ...strips];
  }));
}

function heading({number, runs}) {
  const free = runs.filter(run => run.owner === FREE);
  const total = free.reduce((sum, run) => sum + run.size, 0);
  const summary = element('span', '', total ? text('memory.free', count(total), list(free.map(words))) : text('memory.full'));
  summary.title = free.map(words).join(', ');
  const line = element('h3', '', text('area', number));
  line.append(summary);
  return line;
}

function strip(runs, start, size, owners) {
  const track = element('div', 'words');
  for (const run of runs) {
    const from = Math.max(run.start, start);
    const to = Math.min(run.start + run.size, start + size);
    if (run.owner !== FREE && from < to) {
      const block = blockOf(run, owners[run.owner]);
      block.style.left = `${100 * (from - start) / size}%`;
      block.style.width = `${100 * (to - from) / size}%`;
      track.append(block);
    }
  }
  const line = element('div', 'strip');
  line.append(element('span', '', start), track);
  return line;
}

function blockOf(run, owner) {
  if (run.owner === SEVERAL) {
    return Object.assign(element('div', 'run conflict'), {title: text('memory.conflict', words(run))});
  }
  const block = element('div', owner.present ? 'run' : 'run absent');
  block.title = text('memory.owner', run.owner, owner.name, words(run));
  block.style.setProperty('--colour', colourOf(run.owner));
  block.append(element('span', `digits${String(run.owner).length}`, run.owner));
  return block;
}

export function showCycle({cycle}) {
  const plot = byId('plot');
  const {width, height} = plot.getBoundingClientRect();
  const [left, right, top, bottom] = [62, width - 20, 10, height - 30];
  const step = roundUp(Math.max(0.4, ...cycle.map(point => point.maxMillis)) / 4);
  const x = age => right - (right - left) * age / PLOT_SECONDS;
  const y = millis => bottom - (bottom - top) * millis / (4 * step);
  const parts = [];
  for (let line = 0; line <= 4; line++) {
    const level = y(line * step);
    const age = line * PLOT_SECONDS / 4;
    parts.push(
      shape('line', {class: 'grid', x1: left, x2: right, y1: level, y2: level}),
      shape('text', {x: left - 8, y: level + 4, 'text-anchor': 'end'}, `${+(line * step).toFixed(2)} ms`),
      shape('text', {x: x(age), y: bottom + 18, 'text-anchor': 'middle'}, age ? text('cycle.ago', age) : text('cycle.now')));
  }
  for (const points of unbroken(cycle)) {
    const along = key => points.map(point => `${x(point.ageSeconds)},${y(point[key])}`);
    const mean = along('meanMillis');
    parts.push(
      shape('polygon', {class: 'band', points: [...along('maxMillis'), ...along('minMillis').reverse()].join(' ')}),
      shape('polyline', {class: 'mean', points: [mean[0], ...mean].join(' ')}));
  }
  plot.replaceChildren(...parts);
}

/** Splits the points where seconds are missing, so that an outage shows as a gap. */
function unbroken(points) {
  const stretches = [];
  points.forEach((point, index) => {
    if (points[index - 1]?.ageSeconds !== point.ageSeconds + 1) stretches.push([]);
    stretches.at(-1).push(point);
  });
  return stretches;
}

/** Returns the least round number that is no less than a value above 0, for the step of a scale. */
export function roundUp(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 2.5, 5].find(factor => decade * factor >= value) ?? 10);
}
