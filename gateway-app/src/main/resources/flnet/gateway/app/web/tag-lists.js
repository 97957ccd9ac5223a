// Changes of many tags at once: an upload, or a return to an earlier version. Each shows its
// difference before it is applied.

import {download, get, poller, post, upload} from './api.js';
import {button, field, input, onPress, openDialog, problemList, select, toast} from './dialog.js';
import {element, fillTable, make, setText} from './dom.js';
import {as, need} from './login.js';
import {quality} from './tables.js';
import {addTag} from './tag-form.js';
import {count, headings, text, time} from './texts.js';

const POLL_MILLIS = 1000;

async function chooseUpload() {
  const {plcs, maxUploadBytes, own} = await get('tags');
  const file = input('file', {type: 'file', required: true});
  const plc = select('plc', [['', text('upload.noPlc')], ...plcs.map(name => [name, name])]);
  const sheet = select('sheet', []);
  const sheetField = Object.assign(field(text('upload.sheet'), sheet), {hidden: true});
  const mode = select('replace', [['false', text('upload.merge')], ['true', text('upload.replace', count(own))]]);
  const offerSheets = names => {
    const chosen = sheet.value;
    sheet.replaceChildren(...['', ...names].map(value =>
      make('option', {value, selected: value === chosen}, value || text('upload.anySheet'))));
    sheetField.hidden = names.length < 2;
  };
  if (plcs.length === 1) plc.value = plcs[0];
  file.onchange = () => offerSheets([]);
  const draft = await openDialog({
    id: 'upload',
    title: text('upload'),
    content: [
      field(text('upload.file'), file, text('upload.hint', maxUploadBytes >> 20)),
      plcs.length > 0 && field(text('upload.plc'), plc), sheetField, field(text('upload.mode'), mode)],
    submit: text('upload.check'),
    async run() {
      const [chosen] = file.files;
      if (chosen.size > maxUploadBytes) throw new Error(text('upload.large', maxUploadBytes >> 20));
      // A browser cannot read a file that has been saved again since it was chosen.
      const content = await chosen.arrayBuffer().catch(() => {
        file.value = '';
        throw new Error(text('upload.changed'));
      });
      const query = {name: chosen.name, plc: plc.value, sheet: sheet.value, replace: mode.value};
      return as('engineer', () => upload('tags/upload', query, content)).catch(failure => {
        offerSheets(failure.answer?.sheets ?? []);
        throw failure;
      });
    },
  }).closed;
  if (draft) await review(draft);
}

async function chooseVersion() {
  const {version, earlier} = await get('tags');
  const table = make('table', {className: 'cards'});
  const dialog = openDialog({
    id: 'versions', title: text('versions'), wide: true, content: [element('p', '', text('versions.hint')), table],
  });
  const cells = (number, {atMillis, user, action, subject, tags}) => [
    {text: number, style: 'lead'},
    {text: atMillis ? time(atMillis) : '', style: 'faint'},
    user,
    {text: text(`versions.${action || 'unknown'}`, subject), style: 'wrap'},
    atMillis ? count(tags) : '',
  ];
  const back = number => () => dialog.attempt(async () =>
    dialog.close(await as('engineer', () => post('tags/back', {version: number}))));
  fillTable(table, headings('version', 'time', 'user', 'change', 'tags', ''), [
    [...cells(text('versions.present'), version), ''],
    ...earlier.map(({number, version: old}) =>
      [...cells(number, old), {text: text('versions.choose'), style: 'actions', action: back(number)}])]);
  const draft = await dialog.closed;
  if (draft) await review(draft);
}

function differenceCells({before, after, output, start, keys}, lost) {
  const tag = after ?? before;
  const kind = !before ? 'added' : after ? 'changed' : 'removed';
  const value = row => lost ? '–' : `${row.value ?? '–'} ${row.unit}`.trim();
  return [
    {text: tag.path, style: 'wrap lead'},
    {text: text(`draft.${kind}`) + (output ? text('draft.output') : ''), style: `mark ${{added: 'good', changed: 'warn', removed: 'bad'}[kind]}`},
    {text: (start ? [value(before ?? after), `${start} ${after.unit}`] : [before, after].filter(Boolean).map(value)).join(' → '), style: 'value'},
    quality(tag.quality, lost, tag.failure),
    {
      text: kind === 'changed'
        ? Object.entries(keys).map(([key, [from, to]]) => `${key}: ${from || '–'} → ${to || '–'}`).join('\n')
        : `${tag.at || tag.address} ${tag.type}`,
      style: 'code wrap',
    },
  ];
}

/** Shows what a draft would change, with live values, and applies it if the user says so. */
async function review(first) {
  const {draft, counts: {added, changed, removed}, outputs, warnings, notes, listed, size} = first;
  const total = added + changed + removed;
  const table = make('table', {className: 'cards'});
  const range = make('span');
  const trouble = element('p', 'note bad');
  const turn = (label, key, step) => Object.assign(button(label, () => {
    offset = Math.min(Math.max(0, offset + step), Math.floor((listed - 1) / size) * size);
    requests.soon();
  }), {ariaLabel: text(key)});
  let offset = 0;
  let page = first;
  const show = (answer, failure) => {
    setText(trouble, failure?.message ?? '');
    page = answer ?? page;
    setText(range, text('tags.found', count(page.offset + 1), count(page.offset + page.rows.length), count(total)));
    fillTable(table, headings('tag', 'change', 'value', 'quality', 'detail'),
      page.rows.map(row => differenceCells(row, !answer)), text('draft.none'));
  };
  const requests = poller(POLL_MILLIS, () => get('tags/draft', {draft, offset}), show);
  show(first);
  requests.soon(POLL_MILLIS);
  const applied = await openDialog({
    id: 'draft',
    title: text('draft.title', count(added), count(changed), count(removed)),
    wide: true,
    content: [
      trouble,
      outputs > 0 && element('p', 'note warn', text('draft.outputs', count(outputs))),
      notes.map(note => element('p', '', note)),
      problemList(warnings, 'warn'),
      listed > size && make('div', {className: 'toolbar'}, range, turn('‹', 'tags.previous', -size), turn('›', 'tags.next', size)),
      table,
      listed < total && element('small', '', text('draft.cut', count(listed)))],
    submit: total > 0 && text('draft.apply'),
    danger: removed + outputs > 0,
    run: () => as('engineer', () => post('tags/apply', {draft})),
  }).closed;
  requests.stop();
  if (applied) toast(text('draft.done', count(added), count(changed), count(removed)));
}

function chooseDownload() {
  const format = select('format', [['xlsx', text('download.xlsx')], ['csv', text('download.csv')]]);
  openDialog({
    id: 'download',
    title: text('tags.download'),
    content: [field(text('download.format'), format, text('download.hint'))],
    submit: text('download'),
    run: () => as('viewer', () => download('tags/download', {format: format.value})),
  });
}

async function reload() {
  const report = await openDialog({
    id: 'confirm',
    title: text('reload'),
    content: [element('p', '', text('reload.hint'))],
    submit: text('reload'),
    run: () => as('engineer', () => post('reload')),
  }).closed;
  if (report) {
    openDialog({
      id: 'reloaded',
      title: text('reload'),
      content: [report.changes.map(line => element('p', '', line)), problemList(report.warnings.map(message => ({message})), 'warn')],
    });
  }
}

const after = (role, open) => async () => await need(role) && open();

onPress('tag-add', addTag);
onPress('tag-upload', after('engineer', chooseUpload));
onPress('tag-versions', after('engineer', chooseVersion));
onPress('tag-reload', after('engineer', reload));
onPress('tag-download', after('viewer', chooseDownload));
