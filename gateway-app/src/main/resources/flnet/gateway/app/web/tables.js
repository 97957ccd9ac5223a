// The tables of nodes, tags, events, clients and the optional faces.

import {byId, element, fillTable, make, setText} from './dom.js';
import {colourOf} from './pictures.js';
import {count, exactTime, headings, text, time, words} from './texts.js';

const QUALITY_TONES = {GOOD: 'good', STOPPED: 'warn', OUT_OF_SERVICE: 'warn', WAITING_FOR_DATA: 'idle', NOT_POLLED: 'idle', UNKNOWN: 'idle'};
const EVENT_TONES = {
  JOINED: 'good', NODE_JOINED: 'good', NODE_CHANGED: 'warn', MESSAGE: 'idle',
  ALARM_STATE_ACTIVE_SEEN: 'warn', ALARM_STATE_CLEARED: 'warn', ALARM_STATE_CLEARED_SEEN: 'good', ALARM_STATE_DISABLED: 'idle',
};

/** Makes a quality's cell. While the gateway does not answer it shows UNKNOWN, so that nothing stale looks Good. */
export function quality(name, lost, why) {
  const shown = lost ? 'UNKNOWN' : name;
  return {
    text: text(`quality.${shown}`),
    style: `pill ${QUALITY_TONES[shown] ?? 'bad'}`,
    title: (!lost && why) || text(`meaning.${shown}`),
  };
}

/** Makes a large value with its quality and what that means. `show` takes a tag's row, or else why that is unknown. */
export function liveValue() {
  const [value, pill, meaning] = [element('b'), element('span'), element('small')];
  return {
    element: make('div', {className: 'live'}, value, make('div', {}, pill), meaning),
    show(row, why = '') {
      const {text: name, style, title} = quality(row?.quality, !row, row?.failure);
      setText(value, `${row?.value ?? '–'} ${row?.unit ?? ''}`);
      setText(pill, name);
      setText(meaning, !row ? why : row.quality === 'GOOD' ? '' : title);
      pill.parentElement.className = style;
    },
  };
}

export function showNodes({nodes, self}, lost) {
  const rows = nodes.map(node => [
    {
      text: node.node === self.node && !self.monitor ? text('nodes.self', node.node) : node.node,
      style: 'swatch lead',
      colour: colourOf(node.node),
    },
    node.identity.name,
    {text: node.identity.vendor, style: 'faint'},
    {text: node.identity.model, style: 'faint'},
    lost ? '–' : node.participating ? node.status.replace('error code', text('nodes.errorCode')) : text('nodes.absent'),
    quality(node.quality, lost),
    words(node.area1),
    words(node.area2),
    `${node.tokenWatchdogMillis} ms`,
    `${node.minFrameIntervalMicros / 1000} ms`,
  ]);
  const columns = [
    ...headings('node', 'name', 'vendor', 'model', 'state', 'quality'),
    text('area', 1), text('area', 2), ...headings('watchdog', 'interval')];
  fillTable(byId('nodes'), columns, rows, text('nodes.none'));
}

/** Makes an address's cell, with the PLC's own form above the ring's if the tag has both. */
function address(tag) {
  const both = tag.at ? `${tag.at}\n${tag.address}` : tag.address;
  return {text: both, style: tag.at ? 'code lines' : 'code', title: both};
}

export function showTags({tags}, lost, openTag) {
  const rows = tags.rows.map(tag => [
    {text: tag.path, style: 'wrap lead', action: () => openTag(tag.path)},
    {text: tag.value ?? '–', style: 'value'},
    {text: tag.unit, style: 'faint', title: tag.unit},
    quality(tag.quality, lost, tag.failure),
    address(tag),
    {text: tag.type, style: 'code', title: tag.type},
    {text: text(tag.writable ? 'tags.writable' : 'tags.readOnly'), style: 'faint'},
    {text: tag.description, style: 'faint', title: tag.description},
  ]);
  const columns = headings('tag', 'value', 'unit', 'quality', 'address', 'type', 'access', 'description');
  fillTable(byId('tags'), columns, rows, text(tags.total ? 'tags.noMatch' : 'tags.none'));
  const end = tags.offset + rows.length;
  setText(byId('found'), rows.length ? text('tags.found', count(tags.offset + 1), count(end), count(tags.found)) : '');
  byId('previous').disabled = lost || tags.offset === 0;
  byId('next').disabled = lost || end >= tags.found;
}

export function showEvents({events}) {
  const rows = events.map(event => [
    {text: exactTime(event.atMillis), style: 'faint'},
    {text: text(`event.${event.kind}`, event.node), style: `mark ${EVENT_TONES[event.kind] ?? 'bad'}`},
    {text: event.detail, style: 'wrap faint'},
  ]);
  fillTable(byId('events'), headings('time', 'event', 'detail'), rows, text('events.none'));
}

export function showClients({clients}) {
  const rows = clients.map(client => [
    {text: client.application, style: 'wrap lead'},
    client.address,
    {text: `${client.user}\n${client.role}`, style: 'lines'},
    {text: client.security, style: 'code'},
    count(client.monitoredItems),
    {text: time(client.sinceMillis), style: 'faint'},
  ]);
  const columns = headings('application', 'address', 'user', 'security', 'items', 'since');
  fillTable(byId('clients'), columns, rows, text('clients.none'));
}

/** Shows the connection to the MQTT broker, if one is configured. Its problems are among the warnings at the top. */
export function showBroker({mqtt}, lost) {
  byId('mqtt-section').hidden = !mqtt;
  if (!mqtt) return;
  const [state, tone] = lost ? ['unknown', 'idle'] : mqtt.publishing ? ['publishing', 'good'] : mqtt.connected ? ['waiting', 'warn'] : ['away', 'bad'];
  fillTable(byId('mqtt'), headings('broker', 'format', 'state', 'buffered', 'dropped'), [[
    {text: mqtt.broker, style: 'wrap lead'},
    mqtt.format === 'json' ? 'JSON' : 'Sparkplug B',
    {text: text(`mqtt.${state}`), style: `pill ${tone}`},
    count(mqtt.buffered),
    count(mqtt.dropped),
  ]]);
}

const CONNECTION_TONES = {run: 'good', idle: 'warn', waiting: 'warn', none: 'idle', unknown: 'idle'};

/** Shows the windows of the EtherNet/IP adapter, if one is configured: a row for each connection, or one if there is none. */
export function showAdapter({ethernetIp: adapter}, lost) {
  byId('adapter-section').hidden = !adapter;
  if (!adapter) return;
  setText(byId('adapter-state'), lost ? adapter.address : adapter.listening
    ? text('adapter.listening', adapter.address, count(adapter.sessions), count(adapter.messageConnections))
    : text('adapter.closed', adapter.address));
  const assembly = it => it ? text('adapter.assembly', it.number, it.sizeBytes) : '–';
  const rows = adapter.windows.flatMap(({name, input, output, connections}) => (connections.length ? connections : [null]).map(connection => {
    const state = lost ? 'unknown' : connection?.state ?? 'none';
    return [
      {text: name, style: 'wrap lead'},
      assembly(input),
      assembly(output),
      connection?.scanner ?? '–',
      connection ? text(`adapter.${connection.kind}`) : '–',
      connection ? text(connection.multicast ? 'adapter.multicast' : 'adapter.unicast', connection.intervalMillis) : '–',
      {text: text(`adapter.${state}`), style: `pill ${CONNECTION_TONES[state]}`},
    ];
  }));
  fillTable(byId('adapter'), headings('window', 'inputAssembly', 'outputAssembly', 'scanner', 'connection', 'rpi', 'state'), rows);
}
