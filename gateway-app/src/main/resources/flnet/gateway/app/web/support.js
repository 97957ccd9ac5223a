// The support file and the fault captures.

import {download, get, poller} from './api.js';
import {attempt, onPress} from './dialog.js';
import {byId, fillTable} from './dom.js';
import {as, hasRole, need} from './login.js';
import {count, headings, text, time} from './texts.js';

const POLL_MILLIS = 2000;

let captures = [];

const requests = poller(POLL_MILLIS, async () => hasRole('engineer') ? get('captures') : null, answer => {
  captures = answer?.captures ?? (hasRole('engineer') ? captures : []);
  showCaptures();
});

export const supportView = {open: requests.soon, close: requests.stop, show: showCaptures};

function showCaptures() {
  byId('captures-show').hidden = hasRole('engineer');
  byId('captures').hidden = !hasRole('engineer');
  fillTable(byId('captures'), headings('file', 'time', 'size'), captures.map(({name, atMillis, sizeBytes}) => [
    {text: name, style: 'wrap lead', action: () => attempt(() => as('engineer', () => download('capture', {name})))},
    time(atMillis),
    `${count(Math.ceil(sizeBytes / 1024))} KiB`,
  ]), text('support.noCaptures'));
}

onPress('support-download', async () => await need('engineer') && as('engineer', () => download('support')));
onPress('captures-show', async () => await need('engineer') && requests.soon());
