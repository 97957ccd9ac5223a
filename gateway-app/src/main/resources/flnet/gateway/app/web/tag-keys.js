// Turns a tag's keys into the texts of the form's fields, and back.

const CYCLIC = /^([12]):(\d+|0x[\da-f]+)(?:\.(\d+|[a-f]))?$/i;
const BLOCK = /^#(\d+)\s*([WB])\s*(\w+?)(?:\.(\d+))?$/i;

/** The fields of an alarm's keys have this before their names, as the columns of a tag list do. */
const ALARM = 'alarm.';

/** Writes an address as the table of tags does: 2:16, 1:0.3, #1 W 0x04000063, or in a PLC's form. */
function addressText(keys) {
  const bit = keys.bit === undefined ? '' : `.${keys.bit}`;
  if (keys.area) return `${keys.area}:${keys.word}${bit}`;
  if (keys.node) return `#${keys.node} ${keys['byte-block'] ? `B ${keys['byte-block']}` : `W ${keys['word-block']}`}${bit}`;
  return keys.at ?? '';
}

/** Reads an address. One in a PLC's form that names no PLC is `onlyPlc`'s, if that is given. */
function addressKeys(typed, onlyPlc) {
  const address = typed.normalize('NFKC').trim();
  const [, area, word, bit] = CYCLIC.exec(address) ?? [];
  if (area) return {area, word, bit: bit?.length === 1 ? String(parseInt(bit, 16)) : bit};
  const [, node, space, block, blockBit] = BLOCK.exec(address) ?? [];
  if (node) return {node, [space.toUpperCase() === 'W' ? 'word-block' : 'byte-block']: block, bit: blockBit};
  return {at: onlyPlc && /^[^:]+$/.test(address) ? `${onlyPlc}:${address}` : address};
}

/** Splits what was typed for an array. Texts are one to a line, since they may have commas. */
export const elementsOf = (typed, type) =>
  type === 'string' ? typed.split('\n') : typed.normalize('NFKC').split(/[,、\s]+/).filter(Boolean);

export const typedOf = (elements, type) => elements.join(type === 'string' ? '\n' : ', ');

/** Returns the fields' values for these keys. */
export function fieldsOf(keys) {
  const {range = [], initial = '', 'write-via': via, alarm = {}} = keys;
  return {
    ...keys,
    ...Object.fromEntries(Object.entries(alarm).map(([key, value]) => [ALARM + key, value])),
    address: addressText(keys),
    low: range[0],
    high: range[1],
    initial: Array.isArray(initial) ? typedOf(initial, keys.type) : initial,
    'write-via': via && addressText(via),
    writable: keys.writable === 'true',
    retain: keys.retain === 'true',
    history: keys.history === 'true',
  };
}

/** Returns the keys for the fields' values. An empty field gives no key. */
export function keysOf({address, low, high, initial, 'write-via': via, ...others}, onlyPlc) {
  const given = Object.entries(others).filter(([, value]) => value);
  const plain = Object.fromEntries(given.filter(([key]) => !key.startsWith(ALARM)));
  const alarm = given.filter(([key]) => key.startsWith(ALARM)).map(([key, value]) => [key.slice(ALARM.length), value]);
  return Object.fromEntries(Object.entries({
    ...addressKeys(address, onlyPlc),
    ...plain,
    range: (low || high) && [low, high],
    initial: initial && plain.count ? elementsOf(initial, plain.type) : initial,
    'write-via': via && addressKeys(via),
    alarm: alarm.length && Object.fromEntries(alarm),
  }).filter(([, value]) => value));
}

/** Returns the text's key for a slip that the gateway could only tell in the configuration's words. */
export function slipIn({at, range, 'write-via': via, type, alarm}) {
  if (/^[12][:.]/.test(at) && !/^\d\.\d\d$/.test(at)) return 'slip.address';
  if (range?.includes('')) return 'slip.range';
  if (alarm && type === 'bool' && !alarm.when) return 'slip.alarm';
  return via && !via.node ? 'slip.via' : undefined;
}
