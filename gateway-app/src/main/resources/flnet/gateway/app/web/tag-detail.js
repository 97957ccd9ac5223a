// The dialog of one tag: its value and NodeId, and what can be done with it.

import {get, poller, post} from './api.js';
import {button, copyable, facts, field, input, openDialog, problemList, select, toast} from './dialog.js';
import {element, make, redraw, setText} from './dom.js';
import {as, need} from './login.js';
import {liveValue} from './tables.js';
import {editTag, fullName, onSameTag} from './tag-form.js';
import {elementsOf, typedOf} from './tag-keys.js';
import {text, time} from './texts.js';

const POLL_MILLIS = 500;

/** Opens the dialog. `warnings` is given for a tag that has just been saved. */
export async function openTag(path, warnings) {
  const request = () => get('tag', {tag: fullName(path)});
  let tag = await request();
  const live = liveValue();
  const about = make('div');
  const outcome = make('p', {className: 'note good', role: 'status'}, warnings ? text('tag.saved') : '');
  const dialog = openDialog({
    id: 'tag', title: path, content: [live.element, about, outcome, problemList(warnings ?? [], 'warn')],
  });
  const action = (role, work) => () => dialog.attempt(async () => {
    // The action concerns the tag as it was shown when its button was pressed.
    const shown = tag;
    setText(outcome, '');
    if (await need(role)) await work(shown);
  });

  let refill = () => {};

  function show(answer, failure) {
    live.show(answer?.row, failure?.status === 404 ? text('tag.gone') : failure?.message);
    // While the gateway is silent the tag stays, and its value does not.
    tag = answer ?? {...tag, row: {...tag.row, value: undefined, quality: 'UNKNOWN'}, values: undefined};
    redraw(about, [tag.keys, tag.own], () => [
      element('h3', '', text('tag.nodeId')),
      copyable(tag.nodeId),
      facts([
        [text('column.address'), [tag.row.at, tag.row.address].filter(Boolean).join(' = ')],
        [text('column.type'), tag.row.type],
        [text('tag.range'), tag.keys.range?.join(' – ')],
        [text('field.revert-after'), tag.keys['revert-after']],
        [text('field.history'), tag.keys.history && '✓'],
        ...Object.entries(tag.keys.alarm ?? {}).map(([key, value]) => [text(`field.alarm.${key}`), value]),
        [text('column.description'), tag.row.description]]),
      ...tag.row.writable ? [entry()] : [],
      make('div', {className: 'toolbar'},
        tag.message && button(text('tag.read'), action('viewer', shown => read(shown, outcome)), 'read'),
        tag.own && button(text('tag.edit'), action('engineer', shown => {
          dialog.close();
          return editTag(shown);
        }), 'edit'),
        tag.own && button(text('tag.remove'), action('engineer', async shown => await remove(shown) && dialog.close()), 'remove'),
        !tag.own && element('small', '', text('tag.kept')))]);
    refill();
  }

  function entry() {
    const controls = writeControls(tag, typed => action('operator', shown => write(shown, typed, outcome))());
    refill = () => controls.follow(tag.values);
    return controls.element;
  }

  show(tag);
  about.querySelector('button').focus();
  const requests = poller(POLL_MILLIS, request, show);
  requests.soon(POLL_MILLIS);
  dialog.closed.then(requests.stop);
}

/** Makes the field for a new value. An array's field follows the present values until it is touched. */
function writeControls({keys: {type, count}, values = []}, onWrite) {
  const control = count ? make('textarea', {name: 'value', rows: 3})
    : type === 'bool' ? select('value', [['true', 'true (1)'], ['false', 'false (0)']]) : input('value');
  let touched = !count;
  if (!count && type === 'bool') control.value = String(values[0] !== 'true');
  const press = () => onWrite(count ? elementsOf(control.value, type) : control.value);
  control.onfocus = () => touched = true;
  control.onkeydown = event => {
    // With a Japanese input method, the first Enter only ends the composing.
    if (event.key === 'Enter' && !count && !event.isComposing) {
      event.preventDefault();
      press();
    }
  };
  return {
    element: make('div', {className: 'entry'},
      field(text('tag.newValue'), control, count && text(type === 'string' ? 'tag.lines' : 'tag.elements', count)),
      button(text('tag.write'), press, 'write')),
    follow(present = []) {
      if (!touched) control.value = typedOf(present, type);
    },
  };
}

/** Lists the elements that a write would change, also those that a client has written since the field was filled. */
const changedElements = (values, typed) =>
  typed.flatMap((element, index) => element === values[index] ? [] : `[${index}] ${values[index] ?? '–'} → ${element}`);

async function write(tag, typed, outcome) {
  const {row, nodeId, values} = tag;
  const value = [typed].flat().join(', ');
  const written = await openDialog({
    id: 'confirm',
    title: text('write.title'),
    content: [
      facts([
        [text('column.tag'), row.path],
        [text('column.address'), row.at || row.address],
        [text('write.from'), `${row.value ?? '–'} ${row.unit} (${text(`quality.${row.quality}`)})`],
        [text('write.to'), element('b', '', `${value || '""'} ${row.unit}`)],
        [text('write.elements'), values && Array.isArray(typed) && changedElements(values, typed).join(', ')]]),
      element('p', 'note warn', text('write.warning')),
      tag.keys['revert-after'] && element('p', '', text('write.reverts', tag.keys['revert-after']))],
    submit: text('write.confirm'),
    danger: true,
    run: () => as('operator', () => onSameTag(tag, revision => post('write', {tag: nodeId, text: typed, revision}))),
  }).closed;
  if (written?.error) throw new Error(`${written.error} (${written.result})`);
  if (written) setText(outcome, text('write.done', time(Date.now())));
}

async function read({nodeId}, outcome) {
  const {result, error, row} = await as('viewer', () => post('read', {tag: nodeId}));
  if (row?.value === undefined) throw new Error(`${error ?? text(`meaning.${row.quality}`)} (${result})`);
  setText(outcome, text('read.done', `${row.value} ${row.unit}`.trim(), time(Date.now()), text(`quality.${row.quality}`)));
}

async function remove(tag) {
  const {row, output} = tag;
  const removed = await openDialog({
    id: 'confirm',
    title: text('remove.title', row.path),
    content: [element('p', '', text('remove.warning')), output && element('p', 'note warn', text('remove.output'))],
    submit: text('remove.confirm'),
    danger: true,
    run: () => as('engineer', () => onSameTag(tag, revision => post('tags/remove', {name: row.path, revision}))),
  }).closed;
  if (removed) toast(text('remove.done', row.path));
  return removed;
}
