// The dialog that adds or edits one tag, with the value that the tag would have.

import {ask, choices, get, poller, post} from './api.js';
import {field, input, openDialog, select} from './dialog.js';
import {element, make, setText} from './dom.js';
import {as, need} from './login.js';
import {liveValue} from './tables.js';
import {fieldsOf, keysOf, slipIn} from './tag-keys.js';
import {text} from './texts.js';

const TRIAL_MILLIS = 700;
const TYPING_MILLIS = 200;
const TYPES = ['bool', 'uint16', 'int16', 'uint32', 'int32', 'uint64', 'int64', 'float32', 'float64', 'bcd16', 'bcd32', 'string'];

const isText = type => type === 'string';
const isNumber = type => type !== 'string' && type !== 'bool';

/** The fields that only some types have. */
const ONLY_FOR = {
  length: isText, charset: isText, 'byte-order': isText, scale: isNumber, offset: isNumber, low: isNumber, high: isNumber,
  'history-deadband': isNumber, 'alarm.when': type => type === 'bool',
  ...Object.fromEntries(['low-low', 'low', 'high', 'high-high', 'deadband'].map(key => [`alarm.${key}`, isNumber])),
  ...Object.fromEntries(['delay', 'severity', 'message'].map(key => [`alarm.${key}`, type => !isText(type)])),
};

const MAIN_FIELDS = ['address', 'type', 'length', 'word-order', 'unit', 'description', 'writable'];
const MORE_FIELDS = ['count', 'scale', 'offset', 'low', 'high', 'charset', 'byte-order', 'poll', 'initial', 'retain',
  'revert-after', 'write-via'];
const WATCH_FIELDS = ['history', 'history-deadband',
  ...['when', 'low', 'high', 'low-low', 'high-high', 'deadband', 'delay', 'severity', 'message'].map(key => `alarm.${key}`)];
const HINTED = ['address', 'count', 'poll', 'initial', 'revert-after', 'write-via', 'history-deadband', 'alarm.deadband',
  'alarm.delay', 'alarm.severity'];
const TICKED = ['writable', 'retain', 'history'];

/** The name by which the routes know a tag of the chosen network. */
export const fullName = path => `${choices.get('network')}/Tags/${path}`;

/** Opens the form for a new tag at an address such as 2:16, in the PLC's own form if it has one. */
export async function addTagAt(address, keys) {
  if (!await need('engineer')) return;
  const {at, area, word, bit} = await get('address', {find: address});
  const name = (at?.replace(':', '/') ?? `Area${area}_Word${word}${bit === undefined ? '' : `.${bit}`}`).replace('.', '_');
  await addTag(name, {...at ? {at} : {area, word, bit}, ...keys});
}

export async function addTag(name = '', keys = {type: 'uint16'}) {
  if (await need('engineer')) await openForm(name, keys);
}

/** Opens the form for a tag as its dialog showed it. */
export const editTag = tag => openForm(tag.row.path, tag.keys, tag);

/**
 * Acts on a tag as it was shown, or on none. The action gets the present revision, provided that this very
 * tag has not changed since. A change of other tags is no reason to refuse it.
 */
export async function onSameTag(shown, action) {
  const now = await (shown ? get('tag', {tag: shown.nodeId}) : get('tags')).catch(failure => {
    if (failure.status !== 404) throw failure;
  });
  if (JSON.stringify(now?.keys) !== JSON.stringify(shown?.keys)) throw new Error(text('form.outdated'));
  return action(now.revision);
}

function controlFor(key) {
  if (key === 'type') return select(key, TYPES.map(type => [type, type]));
  if (key.endsWith('-order')) return select(key, [['', text(`${key}.low`)], ['high-first', text(`${key}.high`)]]);
  if (key === 'alarm.when') return select(key, [['', text('alarm.never')], ['true', 'true (1)'], ['false', 'false (0)']]);
  if (['description', 'initial', 'alarm.message'].includes(key)) return make('textarea', {name: key, rows: 1});
  return input(key, {required: key === 'address', type: TICKED.includes(key) ? 'checkbox' : 'text'});
}

/** Makes the fields, and gives them with a function that returns their keys. */
function makeFields(keys, plcs) {
  const given = fieldsOf(keys);
  const parts = new Map([...MAIN_FIELDS, ...MORE_FIELDS, ...WATCH_FIELDS].map(key => {
    const control = controlFor(key);
    const property = control.type === 'checkbox' ? 'checked' : 'value';
    control[property] = given[key] ?? '';
    const first = control[property];
    // A field cannot hold every character, so one that was left alone gives what it was given.
    const value = () => control[property] === first ? given[key] ?? first : control[property];
    return [key, {control, value, label: field(text(`field.${key}`), control, HINTED.includes(key) && text(`hint.${key}`))}];
  }));
  const type = parts.get('type').control;
  const applies = key => ONLY_FOR[key]?.(type.value) ?? true;
  type.onchange = () => parts.forEach(({label}, key) =>
    label.hidden = !applies(key) || (key === 'word-order' && !/32|64/.test(type.value)));
  type.onchange();
  // The type follows each key. On leaving the field it would move the others, under a click that has begun.
  let guessed = false;
  parts.get('address').control.oninput = ({target}) => {
    if (type.value === (guessed ? 'bool' : 'uint16')) {
      guessed = /\.\w{1,2}$/.test(target.value);
      type.value = guessed ? 'bool' : 'uint16';
      type.onchange();
    }
  };
  const labels = list => list.map(key => parts.get(key).label);
  const folded = (title, list) => make('details', {open: list.some(key => given[key])},
    element('summary', '', title), make('div', {className: 'fields'}, labels(list)));
  return {
    content: [
      make('div', {className: 'fields'}, labels(MAIN_FIELDS)),
      folded(text('form.more'), MORE_FIELDS),
      folded(text('form.watch'), WATCH_FIELDS)],
    read: () => keysOf(Object.fromEntries([...parts].map(([key, {value}]) => [key, applies(key) ? value() : ''])),
      plcs.length === 1 && plcs[0]),
    mark: problems => parts.forEach(({control}, key) => control.setAttribute('aria-invalid',
      problems.some(({column}) => (/^(at|area|word|bit|node|\w+-block)$/.test(column) ? 'address' : column) === key))),
  };
}

async function openForm(name, keys, edited) {
  const {plcs} = await get('tags');
  const replaces = edited?.row.path;
  const nameControl = input('name', {required: true, value: name});
  const fields = makeFields(keys, plcs);
  const live = liveValue();
  const advice = element('p', 'note warn advice');
  const caution = element('p', 'note warn');

  function form() {
    const typed = fields.read();
    if (slipIn(typed)) throw new Error(text(slipIn(typed)));
    return {name: nameControl.value, keys: typed, replaces};
  }

  const trials = poller(TRIAL_MILLIS, async () => ask('tags/try', {...form(), name: nameControl.value || '_'}), (trial, failure) => {
    // A form that has no address yet is not wrong, only unfinished.
    const begun = Object.keys(fields.read()).some(key => /^(at|area|node)$/.test(key));
    const problems = begun && failure ? failure.answer?.problems ?? [{message: failure.message}] : [];
    live.show(trial?.row);
    fields.mark(problems);
    setText(advice, problems.map(problem => problem.message).join('\n'));
    setText(caution, [trial?.start && text('form.start', trial.start), (trial?.output ?? edited?.output) && text('form.output')]
      .filter(Boolean).join('\n'));
  });
  const content = make('div', {oninput: () => trials.soon(TYPING_MILLIS)},
    field(text('field.name'), nameControl, text('hint.name')), fields.content);

  const dialog = openDialog({
    id: 'tag-form',
    title: text(replaces ? 'form.edit' : 'form.add'),
    content: [live.element, content, advice, caution],
    submit: text('save'),
    run: () => as('engineer', () => onSameTag(edited, revision => post('tags/save', {...form(), revision}))),
  });
  nameControl.setSelectionRange(name.lastIndexOf('/') + 1, name.length);
  trials.soon();
  dialog.closed.then(saved => {
    trials.stop();
    const path = nameControl.value.split('/').map(part => part.trim().normalize('NFC')).join('/');
    if (saved) dispatchEvent(new CustomEvent('tagsaved', {detail: {path, warnings: saved.warnings}}));
  });
}
