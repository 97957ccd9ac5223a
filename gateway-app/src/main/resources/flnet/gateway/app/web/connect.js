// How to connect an OPC UA client, why one was refused, and which certificates are trusted.

import {choices, download, get, poller, post} from './api.js';
import {attempt, button, copyable, facts, onPress, openDialog, toast} from './dialog.js';
import {byId, element, fillTable, redraw, setText} from './dom.js';
import {as, need} from './login.js';
import {count, headings, text, time} from './texts.js';

const POLL_MILLIS = 2000;

let state;

const requests = poller(POLL_MILLIS, () => get('clients'), (answer, failure) => {
  state = answer ?? state;
  setText(byId('connect-error'), failure?.status > 401 ? failure.message : '');
  showState();
});

export const connectView = {open: requests.soon, close: requests.stop, show: showState};

/** Writes a thumbprint in groups of four, so that it can be compared with the one that a client shows. */
const grouped = thumbprint => thumbprint.toUpperCase().replace(/(.{4})(?!$)/g, '$1 ');

function showState() {
  if (!state) return;
  const {endpoints, namespace, policies, modes, anonymous, own, refused, waiting, trusted} = state;
  redraw(byId('endpoints'), endpoints, () => endpoints.map(copyable));
  redraw(byId('offer'), [policies, modes, anonymous], () => [facts([
    [text('connect.policies'), policies.join(', ')],
    [text('connect.modes'), policies.some(policy => policy !== 'None') && modes.join(', ')],
    [text('column.user'), anonymous ? text('connect.anonymous', text(`role.${anonymous}`)) : text('connect.users')]])]);
  redraw(byId('own-certificate'), own, () => [certificateFacts(own)]);
  setText(byId('node-ids'), text('connect.nodeIds', `ns=2;s=${choices.get('network')}/Tags/`, namespace));
  fillTable(byId('refused'), headings('time', 'address', 'client', 'reason', 'times', ''), refused.map(client => {
    const unknown = client.unknown && waiting.find(certificate => certificate.thumbprint === client.thumbprint);
    const admitted = client.unknown && trusted.some(certificate => certificate.thumbprint === client.thumbprint);
    return [
      {text: time(client.lastMillis), style: 'faint'},
      {text: client.address, style: 'lead'},
      {text: client.client, style: 'wrap'},
      {text: client.reason.replace(/^./, letter => letter.toUpperCase()), style: 'wrap reason'},
      count(client.count),
      unknown ? {text: text('trust'), style: 'actions', action: () => change('trust', unknown)}
        : admitted ? {text: text('trust.now'), style: 'pill good'} : '',
    ];
  }), text('connect.noneRefused'));
  fillTable(byId('certificates'), headings('client', 'state', 'thumbprint', 'lastDay', ''),
    [...waiting.map(each => certificateCells(each, false)), ...trusted.map(each => certificateCells(each, true))],
    text('connect.noCertificates'));
}

function certificateCells(certificate, trusted) {
  const actions = trusted ? ['untrust'] : ['trust', 'untrust'];
  return [
    {text: `${certificate.subject}\n${certificate.uri}`.trim(), style: 'wrap lead'},
    {text: text(!trusted ? 'trust.waiting' : certificate.authority ? 'trust.authority' : 'trust.trusted'), style: `pill ${trusted ? 'good' : 'warn'}`},
    {text: grouped(certificate.thumbprint), style: 'code wrap'},
    certificate.lastDay,
    {
      style: 'actions',
      draw: target => redraw(target, [certificate, trusted], () =>
        actions.map(action => button(text(action), () => change(action, certificate), action))),
    },
  ];
}

function certificateFacts({subject, uri, lastDay, thumbprint}) {
  return facts([
    [text('column.thumbprint'), element('code', 'thumbprint', grouped(thumbprint))],
    [text('column.subject'), subject],
    ['URI', uri],
    [text('column.lastDay'), lastDay]]);
}

function change(action, certificate) {
  attempt(async () => {
    if (!await need('engineer')) return;
    const done = await openDialog({
      id: 'confirm',
      title: text(`${action}.title`),
      content: [
        certificateFacts(certificate),
        element('p', 'note warn', text(`${action}.warning`)),
        certificate.authority && element('p', 'note warn', text('trust.issued'))],
      submit: text(`${action}.confirm`),
      danger: true,
      run: () => as('engineer', () => post(action, {thumbprint: certificate.thumbprint})),
    }).closed;
    if (done) toast(text(`${action}.done`));
    requests.soon();
  });
}

onPress('certificate-download', () => download('certificate'));
