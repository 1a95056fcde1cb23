// Where a project starts: a workbook on the disk, a new one, a recent one or a sample.

import { act, addressOf, ask, button, dialog, el, known, nameOf, say, select, tell } from './core.js';
import { pick } from './picker.js';
import { compare, verify } from './tools.js';

export async function chooseWorkbook() {
  const file = await pick(say('open_workbook'), ['workbook']);
  if (file) location.hash = addressOf(file);
}

function newProject() {
  const name = el('input', { name: 'name', required: '', maxlength: 100 });
  const folder = el('span', { class: 'path' }, known.projects);
  const units = select(['si', 'metric', 'us'].map(code => [code, say(`units_${code}`)]), 'si');
  const boxes = known.kinds.map(([key]) => el('input', { type: 'checkbox', value: key }));
  const tick = keys => boxes.forEach(one => (one.checked = keys.includes(one.value)));
  const warning = el('span', { class: 'wrong', role: 'alert' });

  async function changeFolder() {
    folder.textContent = (await pick(say('folder'), ['folder'], folder.textContent)) ?? folder.textContent;
  }

  async function create(event) {
    event.preventDefault();
    const kinds = boxes.filter(one => one.checked).map(one => one.value);
    if (!kinds.length) return void (warning.textContent = say('tick_one'));
    const made = await act('new', { name: name.value, folder: folder.textContent, kinds, units: units.value });
    if (!made) return;
    box.close();
    location.hash = addressOf(made.file);
    const shown = await ask('show_workbook', made);
    if (shown.refused) tell(say('new_project'), shown.refused, 'plain');
  }

  const box = dialog(
    say('new_project'),
    el(
      'form',
      { onsubmit: create },
      el('div', { class: 'row' }, el('label', { class: 'wide' }, say('file_name'), name), el('label', null, say('units'), units)),
      el('div', { class: 'row' }, say('folder'), folder, button('change', changeFolder)),
      el('div', { class: 'row' }, say('usual_sets'), known.types.map(([key, kinds]) => button(key, () => tick(kinds)))),
      el('div', { class: 'kinds' }, boxes.map((one, at) => el('label', null, one, known.kinds[at][1]))),
      el('footer', null, warning, button('cancel', () => box.close()), button('create', null, { type: 'submit', class: 'primary' })),
    ),
  );
}

/** `redraw` is called when a setting has changed. */
export function home(redraw) {
  const tile = (key, hint, onclick) =>
    el('button', { class: 'tile', 'data-do': key, onclick }, el('strong', null, say(key)), el('span', null, say(hint)));
  const recent = file =>
    el('li', null, el('a', { href: addressOf(file) }, nameOf(file)), el('span', { class: 'path' }, file));
  const sample = name =>
    button(`sample_${name}`, async () => {
      const made = await act('sample', { name });
      if (made) location.hash = addressOf(made.file);
    });
  const useMap = path => act('choose_map', { path }).then(done => done && redraw());
  const chooseMap = () => pick(say('office_map'), ['workbook']).then(path => path && useMap(path));
  return [
    el('h1', null, say('tagline')),
    el(
      'div',
      { class: 'tiles' },
      tile('open_workbook', 'open_hint', chooseWorkbook),
      tile('new_project', 'new_hint', newProject),
      tile('verify', 'verify_hint', verify),
      tile('compare', 'compare_hint', () => compare()),
    ),
    known.recent.length && el('section', null, el('h2', null, say('recent')), el('ul', { class: 'recent' }, known.recent.map(recent))),
    el('section', null, el('h2', null, say('samples')), el('div', { class: 'row' }, known.samples.map(sample))),
    el(
      'section',
      null,
      el('h2', null, say('office_map')),
      el('p', { class: 'hint' }, say('map_hint')),
      el(
        'div',
        { class: 'row' },
        el('span', { class: 'path' }, known.map),
        button('open_in_excel', () => act('show_map')),
        button('choose_map', chooseMap),
        known.is_map_chosen && button('usual_map', () => useMap(null)),
      ),
    ),
  ];
}
