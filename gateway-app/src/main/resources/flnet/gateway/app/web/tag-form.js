// The dialog that adds or edits one tag, with the value that the tag would have.

import {ask, choices, get, poller, post} from './api.js';
import {field, input, openDialog, select} from './dialog.js';
import {element, make, setText} from './dom.js';
import {as, need} from './login.js';
import {liveValue} from './tables.js';
import {fieldsOf, keysOf} from './tag-keys.js';
import {text} from './texts.js';

const TRIAL_MILLIS = 700;
const TYPING_MILLIS = 200;
const TYPES = ['bool', 'uint16', 'int16', 'uint32', 'int32', 'uint64', 'int64', 'float32', 'float64', 'bcd16', 'bcd32', 'string'];

const isText = type => type === 'string';
const isNumber = type => type !== 'string' && type !== 'bool';

/** The fields that only some types have. */
const ONLY_FOR = {
  length: isText, charset: isText, 'byte-order': isText, scale: isNumber, offset: isNumber, low: isNumber, high: isNumber,
};

const MAIN_FIELDS = ['address', 'type', 'length', 'word-order', 'unit', 'description', 'writable'];
const MORE_FIELDS = ['count', 'scale', 'offset', 'low', 'high', 'charset', 'byte-order', 'poll', 'initial', 'retain', 'write-via'];
const HINTED = ['address', 'count', 'poll', 'initial', 'write-via'];

/** The name by which the routes know a tag of the chosen network. */
export const fullName = path => `${choices.get('network')}/Tags/${path}`;

/** Opens the form for a new tag at an address such as 2:16, in the PLC's own form if it has one. */
export async function addTagAt(address, keys) {
  if (!await need('engineer')) return;
  const {at, area, word, bit} = await get('address', {find: address});
  const name = (at?.replace(':', '/') ?? `Area${area}/Word${word}${bit === undefined ? '' : `.${bit}`}`).replace('.', '_');
  await addTag(name, {...at ? {at} : {area, word, bit}, ...keys});
}

export async function addTag(name = '', keys = {type: 'uint16'}) {
  if (await need('engineer')) openForm({name, keys, revision: (await get('tags')).revision});
}

/** Opens the form for a tag as its dialog showed it. */
export function editTag({row, keys, revision}) {
  openForm({name: row.path, keys, revision, replaces: row.path});
}

function controlFor(key) {
  if (key === 'type') return select(key, TYPES.map(type => [type, type]));
  if (key.endsWith('-order')) return select(key, [['', text(`${key}.low`)], ['high-first', text(`${key}.high`)]]);
  if (key === 'description' || key === 'initial') return make('textarea', {name: key, rows: 1});
  return input(key, {required: key === 'address', type: key === 'writable' || key === 'retain' ? 'checkbox' : 'text'});
}

/** Makes the fields, and gives them with a function that returns their keys. */
function makeFields(keys) {
  const given = fieldsOf(keys);
  const parts = new Map([...MAIN_FIELDS, ...MORE_FIELDS].map(key => {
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
  parts.get('address').control.onchange = ({target}) => {
    if (type.value === 'uint16' && /\.\w{1,2}$/.test(target.value)) {
      type.value = 'bool';
      type.onchange();
    }
  };
  const labels = list => list.map(key => parts.get(key).label);
  return {
    content: [
      make('div', {className: 'fields'}, labels(MAIN_FIELDS)),
      make('details', {open: MORE_FIELDS.some(key => given[key])},
        element('summary', '', text('form.more')), make('div', {className: 'fields'}, labels(MORE_FIELDS)))],
    read: () => keysOf(Object.fromEntries([...parts].map(([key, {value}]) => [key, applies(key) ? value() : '']))),
    mark: problems => parts.forEach(({control}, key) => control.setAttribute('aria-invalid',
      problems.some(({column}) => (/^(at|area|word|bit|node|\w+-block)$/.test(column) ? 'address' : column) === key))),
  };
}

function openForm({name, keys, revision, replaces}) {
  const nameControl = input('name', {required: true, value: name});
  const fields = makeFields(keys);
  const live = liveValue();
  const advice = element('p', 'note warn');
  const form = () => ({name: nameControl.value, keys: fields.read(), replaces, revision});
  const trials = poller(TRIAL_MILLIS, () => ask('tags/try', {...form(), name: nameControl.value || '_'}), (trial, failure) => {
    const problems = Object.keys(fields.read()).some(key => /^(at|area|node)$/.test(key)) && failure?.answer?.problems || [];
    live.show(trial?.row);
    fields.mark(problems);
    setText(advice, trial?.output ? text('form.output') : problems.map(problem => problem.message).join('\n'));
  });
  const content = make('div', {oninput: () => trials.soon(TYPING_MILLIS)},
    field(text('field.name'), nameControl, text('hint.name')), fields.content);

  /** Takes up the present revision, unless it has changed the very tag that is being edited. */
  async function catchUp() {
    const now = replaces ? await get('tag', {tag: fullName(replaces)}).catch(() => null) : await get('tags');
    if (replaces && JSON.stringify(now?.keys) !== JSON.stringify(keys)) throw new Error(text('form.outdated'));
    revision = now.revision;
  }

  const dialog = openDialog({
    id: 'tag-form',
    title: text(replaces ? 'form.edit' : 'form.add'),
    content: [live.element, content, advice],
    submit: text('save'),
    run: () => as('engineer', () => post('tags/save', form())).catch(async failure => {
      if (failure.status === 409) await catchUp();
      throw failure;
    }),
  });
  nameControl.setSelectionRange(name.lastIndexOf('/') + 1, name.length);
  trials.soon();
  dialog.closed.then(saved => {
    trials.stop();
    const path = nameControl.value.split('/').map(part => part.trim().normalize('NFC')).join('/');
    if (saved) dispatchEvent(new CustomEvent('tagsaved', {detail: {path, warnings: saved.warnings}}));
  });
}
