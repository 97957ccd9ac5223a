// The gateway's state in words, and what to do about it.

import {byId, element, redraw, setText} from './dom.js';
import {SEVERAL} from './pictures.js';
import {isTight} from './response.js';
import {list, millis, text, words} from './texts.js';

const PASSING = ['LISTENING', 'FORMING', 'JOINING'];

export function showState(status, lost) {
  const {self, ring} = status;
  const state = lost ? 'LOST' : stateOf(self);
  const warnings = lost ? [] : warningsOf(status);
  const heard = self.ringHeard && !lost;
  const fine = heard && warnings.length === 0;
  byId('state').className = `wide ${fine ? 'good' : heard || PASSING.includes(state) ? 'warn' : 'bad'}`;
  setText(byId('headline'), text(`state.${state}`));
  setText(byId('advice'), text(`advice.${state}`, self.node, self.address, self.rejoinDelayMillis / 1000));
  redraw(byId('warnings'), warnings, () => warnings.map(line => element('li', '', line)));
  setText(byId('own-node'), self.monitor ? text('fact.monitor') : self.node);
  setText(byId('own-address'), self.address);
  setText(byId('members'), heard ? ring.nodeCount : '–');
  setText(byId('cycle-now'), heard ? millis(ring.refreshCycleMillis) : '–');
  setText(byId('cycle-figures'), !heard ? '' : text('cycle.figures',
    ...[ring.minRefreshCycleMillis, ring.maxRefreshCycleMillis, ring.allowableRefreshCycleMillis].map(millis)));
}

function stateOf({state, monitor, waitingForPeers, rejoinDelayMillis, ringHeard}) {
  if (state === 'IN_RING' && !ringHeard) return 'SILENT';
  if (!PASSING.includes(state)) return state;
  if (rejoinDelayMillis && !waitingForPeers) return 'HOLDING_BACK';
  return monitor ? 'SILENT' : waitingForPeers && state !== 'JOINING' ? 'ALONE' : state;
}

function warningsOf({self, nodes, areas, response, expiring, slaveWarnings, mqtt, ethernetIp}) {
  const warnings = [...slaveWarnings];
  const about = (key, items) => items.length && warnings.push(text(key, list(items)));
  const numbers = test => nodes.filter(test).map(node => node.node);
  if (self.addressOverlap) warnings.push(text('warning.overlap'));
  if (self.tokenWatchdogError) warnings.push(text('warning.watchdog'));
  else if (isTight(response)) warnings.push(text('warning.margin'));
  if (self.messaging === 'OFF' && !self.monitor) warnings.push(text('warning.messaging'));
  if (self.retainProblem) warnings.push(text('warning.retain', self.retainProblem));
  if (self.historyProblem) warnings.push(self.historyProblem);
  if (self.alarmProblem) warnings.push(self.alarmProblem);
  for (const problem of mqtt?.problems ?? []) warnings.push(`MQTT: ${problem}`);
  for (const problem of ethernetIp?.problems ?? []) warnings.push(`EtherNet/IP: ${problem}`);
  for (const {kind, subject, day, expired} of expiring) {
    warnings.push(text(`certificate.${kind}`, subject, text(expired ? 'certificate.expired' : 'certificate.expires', day)));
  }
  if (self.ringHeard) {
    about('warning.left', numbers(node => !node.participating));
    about('warning.stopped', numbers(node => node.quality === 'STOPPED'));
    about('warning.failed', numbers(node => node.quality === 'DEVICE_FAILURE'));
    about('warning.claim', numbers(node => node.participating &&
      (node.quality === 'CONFIGURATION_ERROR' || node.overlap && (self.monitor || node.node !== self.node))));
    about('warning.conflict', areas.flatMap(area =>
      area.runs.filter(run => run.owner === SEVERAL).map(run => `${area.number}:${words(run)}`)));
  }
  return warnings;
}
