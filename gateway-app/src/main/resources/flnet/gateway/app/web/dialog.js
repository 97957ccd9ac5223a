// Dialogs and their parts. The browser's own dialog element keeps the keyboard's focus inside, and
// closes on Escape.

import {byId, element, make, setText} from './dom.js';
import {count, text} from './texts.js';

const TOAST_MILLIS = 6000;
let toastTimer;
let lastId = 0;

/**
 * Opens a dialog. `submit` is the label of its main button, which Enter presses too. `run` does that
 * button's work: the dialog closes with its result, or stays open and shows its failure.
 */
export function openDialog({id, title, content, submit, run, danger = false, wide = false}) {
  const heading = make('h2', {id: `dialog-${++lastId}`}, title);
  const report = make('div', {className: 'report', role: 'alert'});
  const cancel = make('button', {type: 'button', className: 'cancel'}, text(submit ? 'cancel' : 'close'));
  const main = submit && make('button', {type: 'submit', className: danger ? 'danger' : 'primary'}, submit);
  const form = make('form', {}, heading, make('div', {className: 'content'}, content), report,
    make('div', {className: 'buttons'}, cancel, main));
  const dialog = make('dialog', {id, className: wide ? 'broad' : ''}, form);
  let result;
  let working = false;
  const handle = {
    closed: new Promise(resolve => dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(result);
    })),
    close(value) {
      result = value;
      dialog.close();
    },
    /** Does some work, one at a time, and shows its failure in the dialog. */
    async attempt(work) {
      if (working) return;
      working = true;
      form.setAttribute('aria-busy', true);
      report.replaceChildren();
      try {
        await work();
      } catch (failure) {
        // The browser lets a second Escape close even a busy dialog, and the outcome must not be lost.
        if (!dialog.open) showFailure(failure);
        report.replaceChildren(...failureParts(failure));
        report.scrollIntoView({block: 'nearest'});
      }
      working = false;
      form.removeAttribute('aria-busy');
    },
  };
  dialog.setAttribute('aria-labelledby', heading.id);
  dialog.oncancel = event => {
    if (working && event.target === dialog) event.preventDefault();
  };
  cancel.onclick = () => working || dialog.close();
  form.oninput = () => report.replaceChildren();
  form.onsubmit = event => {
    event.preventDefault();
    if (run) handle.attempt(async () => handle.close(await run() ?? true));
  };
  document.body.append(dialog);
  dialog.showModal();
  // A key that is held down must not confirm something that cannot be undone.
  if (danger) cancel.focus();
  return handle;
}

/** Does some work outside any dialog, with its button marked busy, and shows its failure in one. */
export async function attempt(work, button) {
  if (button?.hasAttribute('aria-busy')) return;
  button?.setAttribute('aria-busy', true);
  try {
    await work();
  } catch (failure) {
    showFailure(failure);
  }
  button?.removeAttribute('aria-busy');
}

export function onPress(id, work) {
  byId(id).onclick = () => attempt(work, byId(id));
}

function showFailure(failure) {
  openDialog({id: 'failure', title: text('failure'), content: failureParts(failure)});
}

function failureParts({message, answer}) {
  return [element('p', 'note bad', message), problemList(answer?.problems ?? [], 'bad')];
}

/** Lists errors or warnings, each with its row and column if it has them. */
export function problemList(problems, tone) {
  return make('ul', {className: `problems ${tone}`, tabIndex: problems.length > 5 ? 0 : -1},
    problems.map(({row, column, message}) => make('li', {},
      row > 0 && element('b', '', column ? text('problem.cell', count(row), column) : text('problem.row', count(row))),
      message)));
}

export function field(label, control, hint) {
  return make('label', {className: control.type === 'checkbox' ? 'field tick' : 'field'},
    element('span', '', label), control, hint && element('small', '', hint));
}

export const input = (name, properties = {}) =>
  make('input', {name, autocomplete: 'off', autocapitalize: 'off', spellcheck: false, ...properties});

/** Makes a list to choose from. Each option is its value and its label. */
export const select = (name, options) =>
  make('select', {name}, options.map(([value, label]) => make('option', {value}, label)));

export const button = (label, onclick, className = '') => make('button', {type: 'button', className, onclick}, label);

/** Makes a list of labels and their values, without those that have no value. */
export const facts = pairs => make('dl', {className: 'facts'},
  pairs.filter(([, value]) => value).map(([label, value]) => make('div', {}, element('dt', '', label), make('dd', {}, value))));

/** Shows a text with a button that copies it. */
export function copyable(value) {
  const code = element('code', '', value);
  const copy = button(text('copy'), async () => {
    getSelection().selectAllChildren(code);
    // A page in plain HTTP from another machine has no clipboard object.
    const done = await navigator.clipboard?.writeText(value).then(() => true, () => false) || document.execCommand('copy');
    setText(copy, text(done ? 'copy.done' : 'copy.selected'));
    setTimeout(() => setText(copy, text('copy')), 2000);
  });
  copy.setAttribute('aria-live', 'polite');
  return make('div', {className: 'copyable'}, code, copy);
}

/** Tells of a success for a few seconds. */
export function toast(message) {
  setText(byId('toast'), message);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => setText(byId('toast'), ''), TOAST_MILLIS);
}
