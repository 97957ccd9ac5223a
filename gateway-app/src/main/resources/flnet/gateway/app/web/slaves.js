// The slaves of remote I/O, and the commands that start and stop those which the gateway drives.

import {post} from './api.js';
import {attempt, button, facts, openDialog} from './dialog.js';
import {byId, element, fillTable, redraw} from './dom.js';
import {as, need} from './login.js';
import {headings, text, time, words} from './texts.js';

const ROLES = {run: 'engineer', stop: 'operator'};
const TONES = {RUNNING: 'good', STOPPED: 'warn', ABSENT: 'idle'};

const place = region => region.size ? `${region.area}:${words(region)}` : '–';
const typeOf = ({type, flexible}) =>
  text(flexible ? 'slaves.flexible' : 'slaves.fixed') + (type ? `\n${text('slaves.points', type.inputs, type.outputs)}` : '');

export function showSlaves({slaves, self}, lost) {
  byId('remote-io').hidden = slaves.length === 0;
  const columns = headings('node', 'name', 'type', 'state', 'master', 'inputs', 'outputs', 'solicited', 'detail', '');
  fillTable(byId('slaves'), columns, slaves.map(slave => [
    {text: slave.node, style: 'lead'},
    slave.name ? {text: slave.name, style: 'wrap'} : {text: text('slaves.unnamed'), style: 'faint'},
    {text: typeOf(slave), style: 'lines'},
    lost ? '–' : {text: text(`slave.${slave.state}`), style: `pill ${TONES[slave.state] ?? 'bad'}`},
    slave.master || '–',
    {text: place(slave.inputs), style: 'code'},
    {text: place(slave.outputs), style: 'code'},
    {text: slave.solicited ? text('slaves.solicited', time(slave.solicited.atMillis), slave.solicited.master) : '–', style: 'faint'},
    {text: lost ? '' : slave.problem, style: 'wrap faint'},
    {style: 'actions', draw: target => drawActions(target, slave, self.network)},
  ]), '');
}

function drawActions(target, {name, node, driven}, network) {
  redraw(target, [network, name, driven], () => (driven ? ['run', 'stop'] : []).map(action =>
    button(text(`slaves.${action}`), () => attempt(() => confirm(action, network, name, node)))));
}

async function confirm(action, network, name, node) {
  const role = ROLES[action];
  if (!await need(role)) return;
  await openDialog({
    id: 'confirm',
    title: text(`slaves.${action}.title`),
    content: [
      facts([[text('column.name'), name], [text('column.node'), node]]),
      element('p', 'note warn', text(`slaves.${action}.warning`))],
    submit: text(`slaves.${action}.confirm`),
    danger: true,
    async run() {
      const {result, error} = await as(role, () => post(`slaves/${action}`, {slave: `${network}/RemoteIo/${name}`}));
      if (error) throw new Error(`${error} (${result})`);
    },
  }).closed;
}
