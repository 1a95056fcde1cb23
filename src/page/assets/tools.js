// Verifying and comparing, which need no open project.

import { act, ask, button, dialog, el, nameOf, say, tell, verdict } from './core.js';
import { pick } from './picker.js';

export function changesTable({ rows, more }) {
  if (!rows.length) return el('p', { class: 'hint' }, say('no_changes'));
  const head = el('tr', null, ['sheet', 'item', 'before', 'after'].map(key => el('th', null, say(key))), el('th'));
  const row = cells => el('tr', null, cells.map(cell => el('td', null, cell)));
  return el(
    'div',
    { class: 'changes' },
    el('table', null, head, rows.map(row)),
    more && el('p', { class: 'hint' }, say('more', { count: more })),
  );
}

export async function verify() {
  const path = await pick(say('verify'), ['issued']);
  if (!path) return;
  const { refused, said, is_whole, design } = await ask('verify', { path });
  if (refused) return tell(say('not_verified'), refused, 'failed');
  const ofDesign = [el('h2', null, say('its_design')), verdict(design)];
  tell(say(is_whole ? 'verified' : 'half_verified'), said, is_whole ? 'met' : 'reserved', ofDesign);
}

/** Compares an earlier revision with `file`, or else with another that the user chooses. */
export async function compare(file) {
  const sorts = ['workbook', 'issued'];
  const old = await pick(say('choose_older'), sorts, file?.slice(0, -nameOf(file).length));
  const later = old && (file ?? (await pick(say('choose_newer'), sorts)));
  const changes = later && (await act('compare', { old, new: later }));
  if (!changes) return;
  const close = el('footer', null, button('close', () => box.close()));
  const box = dialog(`${nameOf(old)} → ${nameOf(later)}`, changesTable(changes), close);
}
