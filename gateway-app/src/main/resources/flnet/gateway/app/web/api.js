// Requests to the gateway. The login's token is kept for this tab alone, and travels in a header
// that no other site can make a browser send.

import {text} from './texts.js';

const TOKEN = 'flnet-gateway token';
const POLL_PATIENCE_MILLIS = 3000;

/** The page's choices, which are kept in its URL. */
export const choices = new URLSearchParams(location.search);

export const keepChoices = () => history.replaceState(null, '', `?${choices}`);

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;
export const keepToken = token => sessionStorage.setItem(TOKEN, token);
export const dropToken = () => sessionStorage.removeItem(TOKEN);

/** A request has failed. Its status is 0 if there was no answer, and `answer` is the JSON of a refusal. */
export class Failure extends Error {
  constructor(message, status = 0, answer = {}) {
    super(message);
    Object.assign(this, {status, answer});
  }
}

async function send(path, query, options, read) {
  const headers = {'Accept-Language': document.documentElement.lang, ...options.headers};
  if (hasToken()) headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN)}`;
  const url = `api/${path}?${new URLSearchParams({network: choices.get('network') ?? '', ...query})}`;
  let response;
  try {
    response = await fetch(url, {...options, headers});
    if (response.ok) return await read(response);
  } catch {
    throw new Failure(text(options.method === 'POST' ? 'failure.unknown' : 'failure.silent'));
  }
  const answer = await response.json().catch(() => ({}));
  throw new Failure(answer.error ?? text('failure.status', response.status), response.status, answer);
}

const json = response => response.json();

export const get = (path, query = {}) => send(path, query, {signal: AbortSignal.timeout(POLL_PATIENCE_MILLIS)}, json);

export const post = (path, body = {}) =>
  send(path, {}, {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(body)}, json);

/** Posts a request that changes nothing, and gives up on it as soon as on a `get`. */
export const ask = (path, body) =>
  send(path, {}, {method: 'POST', body: JSON.stringify(body), signal: AbortSignal.timeout(POLL_PATIENCE_MILLIS)}, json);

export const upload = (path, query, content) => send(path, query, {method: 'POST', body: content}, json);

/** Has the browser save a file. A plain link could not carry the token. */
export const download = (path, query = {}) => send(path, query, {}, async response => {
  const href = URL.createObjectURL(await response.blob());
  const name = decodeURIComponent(response.headers.get('Content-Disposition').split("''")[1]);
  Object.assign(document.createElement('a'), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

/**
 * Asks again and again, one request at a time, until `stop`. It gives `show` each answer, or else null
 * and the failure. `soon` drops the answer that is under way, because what is asked for has changed.
 */
export function poller(periodMillis, request, show) {
  let timer;
  let running = false;
  let asking = false;
  let outdated = false;
  async function poll() {
    asking = true;
    outdated = false;
    const [answer, failure] = await request().then(value => [value], reason => [null, reason]);
    asking = false;
    if (!running) return;
    timer = setTimeout(poll, outdated ? 0 : periodMillis);
    if (!outdated) show(answer, failure);
  }
  return {
    soon(delayMillis = 0) {
      running = true;
      outdated = true;
      clearTimeout(timer);
      if (!asking) timer = setTimeout(poll, delayMillis);
    },
    stop() {
      running = false;
      clearTimeout(timer);
    },
  };
}
