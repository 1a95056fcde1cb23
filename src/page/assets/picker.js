// Choosing a file or a folder of the disk.

import { ask, button, dialog, el, fill, known, say } from './core.js';

let last;

/** The path of something of one of `sorts`: workbook, issued or folder. Null if the user gives up. */
export function pick(title, sorts, start) {
  return new Promise(resolve => {
    const [places, list] = [el('nav'), el('ul', { class: 'entries' })];
    const path = el('input', { 'aria-label': say('path'), placeholder: say('path'), spellcheck: 'false' });
    const choose = chosen => (resolve(chosen), box.close());
    let here;

    async function go(to) {
      here = await ask('browse', { path: to ?? '' });
      if (here.file && !sorts.includes('folder')) return choose(here.file);
      path.value = last = here.folder;
      const entry = ({ sort, name, path }) =>
        el('li', null, el('button', { class: sort, onclick: () => (sort === 'folder' ? go : choose)(path) }, name));
      const entries = here.entries.filter(({ sort }) => sort === 'folder' || sorts.includes(sort));
      fill(list, entries.length ? entries.map(entry) : el('li', { class: 'hint' }, say('nothing_here')));
      fill(places, here.places.map(place => el('button', { onclick: () => go(place.path) }, place.name)));
    }

    path.onkeydown = event => event.key === 'Enter' && go(path.value);
    const box = dialog(
      title,
      el('div', { class: 'row' }, button('up', () => go(here.up ?? here.folder)), path),
      el('div', { class: 'picker' }, places, list),
      el(
        'footer',
        null,
        button('cancel', () => box.close()),
        sorts.includes('folder') && button('this_folder', () => choose(here.folder), { class: 'primary' }),
      ),
    );
    box.addEventListener('close', () => resolve(null));
    go(start ?? last ?? known.folder);
  });
}
