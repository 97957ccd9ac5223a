// Asks the gateway for its status every second, and keeps the chosen network and language in the URL.

import {showState} from './advice.js';
import {byId, element, redraw, setText} from './dom.js';
import {showCycle, showMemory} from './pictures.js';
import {showResponse} from './response.js';
import {showClients, showEvents, showNodes, showTags} from './tables.js';
import {setLanguage, text, time} from './texts.js';

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 3000;
const TYPING_MILLIS = 150;

const choices = new URLSearchParams(location.search);
let offset = 0;
let status;
let heardAt = Date.now();
let lost = false;
let timer;
let asking = false;
let changed = false;

/**
 * Fetches and shows the status, then schedules the next poll. An answer is dropped if the reader has changed the
 * network, the search or the page meanwhile.
 */
async function poll() {
  asking = true;
  changed = false;
  const query = new URLSearchParams({
    network: choices.get('network') ?? '', search: byId('search').value, offset});
  try {
    const response = await fetch(`api/status?${query}`, {signal: AbortSignal.timeout(PATIENCE_MILLIS)});
    const answer = await response.json();
    if (!changed) {
      status = answer;
      offset = status.tags.offset;
      heardAt = Date.now();
      lost = false;
    }
  } catch {
    lost = true;
  }
  asking = false;
  timer = setTimeout(poll, changed ? 0 : POLL_MILLIS);
  show();
}

function pollSoon(delayMillis = 0) {
  changed = true;
  if (!asking) {
    clearTimeout(timer);
    timer = setTimeout(poll, delayMillis);
  }
}

function show() {
  document.body.className = !status ? 'loading' : lost ? 'lost' : '';
  byId('lost').hidden = !lost;
  setText(byId('lost'), lost ? text('lost', time(heardAt)) : '');
  for (const button of byId('languages').children) {
    button.setAttribute('aria-pressed', button.lang === document.documentElement.lang);
  }
  if (status) {
    for (const part of [showState, showTabs, showMemory, showCycle, showResponse, showNodes, showTags, showEvents, showClients]) {
      part(status, lost);
    }
    setText(byId('updated'), text('updated', time(heardAt)));
    setText(byId('version'), status.version);
    document.title = `${status.self.network}: ${byId('headline').textContent} – flnet-gateway`;
  }
}

function showTabs({networks, self}) {
  redraw(byId('networks'), [networks, self.network, lost], () => networks.map(({name, ringHeard}) => {
    const tab = element('button', lost ? 'idle' : ringHeard ? 'good' : 'bad', name);
    tab.setAttribute('aria-pressed', name === self.network);
    tab.title = text(lost ? 'state.LOST' : ringHeard ? 'tab.up' : 'tab.down');
    tab.onclick = () => {
      choose('network', name);
      turnTo(0);
    };
    return tab;
  }));
}

function choose(name, value) {
  choices.set(name, value);
  history.replaceState(null, '', `?${choices}`);
}

function turnTo(first, delayMillis) {
  offset = Math.max(0, first);
  byId('tags').parentElement.scrollTop = 0;
  pollSoon(delayMillis);
}

for (const button of byId('languages').children) {
  button.onclick = () => {
    choose('lang', button.lang);
    setLanguage(button.lang);
    show();
  };
}
byId('search').oninput = () => turnTo(0, TYPING_MILLIS);
byId('previous').onclick = () => turnTo(offset - status.tags.size);
byId('next').onclick = () => turnTo(offset + status.tags.size);
window.onresize = show;
// A tab that is shown again polls at once, since a browser slows a hidden tab's timers to one a minute.
document.onvisibilitychange = () => pollSoon();

setLanguage((choices.get('lang') ?? navigator.language).startsWith('ja') ? 'ja' : 'en');
poll();
