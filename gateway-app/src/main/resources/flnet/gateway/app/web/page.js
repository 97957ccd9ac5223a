// Asks the gateway for its status every second, and keeps the chosen view, network and language in the URL.

import {showState} from './advice.js';
import {alarmsView, showAlarmCount} from './alarms.js';
import {choices, get, keepChoices, poller} from './api.js';
import {connectView} from './connect.js';
import {attempt} from './dialog.js';
import {byId, element, redraw, setText} from './dom.js';
import {finderView} from './finder.js';
import {noteUser, showLogin} from './login.js';
import {memoryView} from './memory.js';
import {showCycle, showMemory} from './pictures.js';
import {showResponse} from './response.js';
import {showSlaves} from './slaves.js';
import {supportView} from './support.js';
import {showAdapter, showBroker, showClients, showEvents, showNodes, showTags} from './tables.js';
import {openTag} from './tag-detail.js';
import './tag-lists.js';
import {count, setLanguage, text, time} from './texts.js';
import {trendView} from './trend.js';

const POLL_MILLIS = 1000;
const TYPING_MILLIS = 150;

const tags = (status, lost) => showTags(status, lost, path => attempt(() => openTag(path)));

/** Each view has the parts that show the status. One that asks for more has `open` and `close`. */
const VIEWS = new Map(Object.entries({
  status: {parts: [showMemory, showCycle, showResponse, showNodes, showSlaves, tags, showEvents, showClients, showBroker, showAdapter]},
  memory: {...memoryView, parts: [memoryView.show]},
  changes: {...finderView, parts: [finderView.show]},
  tags: {parts: [tags]},
  alarms: {...alarmsView, parts: [alarmsView.show, showEvents]},
  trend: {...trendView, parts: [trendView.show]},
  connect: {...connectView, parts: [connectView.show, showClients, showBroker, showAdapter]},
  support: {...supportView, parts: [supportView.show, showEvents]},
}));

const viewName = () => VIEWS.has(choices.get('view')) ? choices.get('view') : 'status';

let offset = 0;
let status;
let heardAt = Date.now();
let lost = false;
let locked = false;

/** The view that has been opened. None is until there is a status, nor while the page is locked. */
let opened;

const requests = poller(POLL_MILLIS, () => get('status', {search: byId('search').value, offset}), (answer, failure) => {
  locked = failure?.status === 401;
  lost = !answer && !locked;
  if (!lost) {
    status = answer;
    heardAt = Date.now();
    noteUser(answer?.user);
  }
  if (answer) {
    offset = answer.tags.offset;
    choices.set('network', answer.self.network);
  }
  show();
});

function show() {
  const name = viewName();
  const view = status && !document.hidden ? VIEWS.get(name) : undefined;
  if (view !== opened) {
    opened?.close?.();
    view?.open?.();
    opened = view;
  }
  document.body.className = `${!status ? 'loading' : lost ? 'lost' : ''} ${name === 'status' ? '' : 'working'}`;
  // The button that had the focus goes with the lock, so the keyboard starts at the views.
  if (!locked && !byId('locked').hidden) byId('views').firstElementChild.focus();
  byId('locked').hidden = !locked;
  byId('lost').hidden = !lost;
  setText(byId('lost'), lost ? text('lost', time(heardAt)) : '');
  showLogin();
  for (const button of byId('languages').children) {
    button.setAttribute('aria-pressed', button.lang === document.documentElement.lang);
  }
  for (const button of byId('views').children) button.setAttribute('aria-pressed', button.value === name);
  for (const section of document.querySelectorAll('[data-views]')) {
    section.classList.toggle('elsewhere', !section.dataset.views.split(' ').includes(name));
  }
  if (status) {
    for (const part of [showState, showTabs, showAlarmCount, ...VIEWS.get(name).parts]) part(status, lost);
    setText(byId('updated'), text('updated', time(heardAt)));
    setText(byId('version'), status.version);
  }
  document.title = status ? `${status.self.network}: ${byId('headline').textContent} – flnet-gateway` : 'flnet-gateway';
}

function showTabs({networks, self}) {
  redraw(byId('networks'), [networks, self.network, lost], () => networks.map(({name, ringHeard, unacknowledged}) => {
    const tab = element('button', lost ? 'idle' : ringHeard ? 'good' : 'bad', name);
    tab.setAttribute('aria-pressed', name === self.network);
    tab.dataset.count = unacknowledged && name !== self.network ? count(unacknowledged) : '';
    tab.title = text(lost ? 'state.LOST' : ringHeard ? 'tab.up' : 'tab.down');
    tab.onclick = () => {
      // Nothing of the earlier network stays on show, where it could be taken for the new one's.
      VIEWS.forEach(view => view.forget?.());
      status = undefined;
      choose('network', name);
      turnTo(0);
    };
    return tab;
  }));
}

function choose(name, value) {
  choices.set(name, value);
  keepChoices();
  show();
}

function turnTo(first, delayMillis) {
  offset = Math.max(0, first);
  byId('tags').parentElement.scrollTop = 0;
  requests.soon(delayMillis);
}

for (const button of byId('languages').children) {
  button.onclick = () => {
    setLanguage(button.lang);
    choose('lang', button.lang);
    requests.soon();
    opened?.open?.();
  };
}
for (const button of byId('views').children) button.onclick = () => choose('view', button.value);
byId('search').oninput = () => turnTo(0, TYPING_MILLIS);
byId('previous').onclick = () => turnTo(offset - status.tags.size);
byId('next').onclick = () => turnTo(offset + status.tags.size);
addEventListener('tagsaved', ({detail: {path, warnings}}) => attempt(() => openTag(path, warnings)));
window.onresize = show;
// A tab that is shown again polls at once, since a browser slows a hidden tab's timers to one a minute.
document.onvisibilitychange = () => requests.soon();

setLanguage((choices.get('lang') ?? navigator.language).startsWith('ja') ? 'ja' : 'en');
show();
requests.soon();
