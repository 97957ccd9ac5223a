// Both languages are loaded at once, so that the reader can still switch while the gateway does not answer.

const load = async name => (await fetch(`${name}.json`)).json();
const [en, ja] = await Promise.all([load('en'), load('ja')]);
const language = () => document.documentElement.lang;

/** The text for a key, with {0}, {1} and so on filled in. */
export function text(key, ...values) {
  const pattern = (language() === 'ja' ? ja : en)[key] ?? key;
  return pattern.replace(/\{(\d)\}/g, (_, index) => values[index]);
}

/** Returns the headings of a table's columns. An empty key gives an empty heading. */
export const headings = (...keys) => keys.map(key => key && text(`column.${key}`));

export function setLanguage(name) {
  document.documentElement.lang = name;
  for (const target of document.querySelectorAll('[data-text]')) {
    target.textContent = text(target.dataset.text);
  }
  for (const target of document.querySelectorAll('[data-label]')) {
    target.setAttribute('aria-label', text(target.dataset.label));
    if ('placeholder' in target) target.placeholder = text(target.dataset.label);
  }
}

export const count = number => number.toLocaleString('en');

export const hex = word => `0x${Number(word).toString(16).toUpperCase().padStart(4, '0')}`;

export const millis = number => `${number.toFixed(number < 100 ? 2 : 0)} ms`;

export const words = ({start, size}) =>
  size === 0 ? '–' : size === 1 ? `${start}` : `${start}–${start + size - 1}`;

/** The browser's local time, with the date unless that is today's. */
export function time(epochMillis) {
  const at = new Date(epochMillis);
  const two = number => String(number).padStart(2, '0');
  const clock = [at.getHours(), at.getMinutes(), at.getSeconds()].map(two).join(':');
  return at.toDateString() === new Date().toDateString()
    ? clock
    : `${at.getFullYear()}-${two(at.getMonth() + 1)}-${two(at.getDate())} ${clock}`;
}

/** Returns the same with milliseconds, which tell the order of events. */
export const exactTime = epochMillis => `${time(epochMillis)}.${String(Math.floor(epochMillis % 1000)).padStart(3, '0')}`;

/** Joins the first eight items with commas, and says how many more there are. */
export function list(items) {
  const shown = items.slice(0, 8).join(', ');
  return items.length > 8 ? text('more', shown, items.length - 8) : shown;
}
