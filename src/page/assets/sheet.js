// The sheet as it was read: each cell coloured by what it was taken for, and the labels that can be taught.

import { act, ask, button, el, fill, known, placeOf, say, select } from './core.js';
import { errorList } from './results.js';

const SORTS = ['input', 'compared', 'label', 'other', 'doubt', 'error'];
const split = at => /^([A-Z]+)(\d+)$/.exec(at).slice(1);

/** What the summary says of cells, as sheet, cell, text and sort. */
function remarks({ errors, chapters }) {
  const doubts = (chapters ?? []).flatMap(chapter => chapter.reservations);
  return [
    ...doubts.map(({ place, text }) => ({ ...placeOf(place), rest: text, sort: 'doubt' })),
    ...(errors ?? []).map(error => ({ ...placeOf(error), sort: 'error' })),
  ].filter(remark => remark.at);
}

/** Only the rows and columns that have something. */
function grid(cells, onclick) {
  const places = [...cells.keys()].map(split);
  const columns = [...new Set(places.map(([column]) => column))].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const rows = [...new Set(places.map(([, row]) => row))].sort((a, b) => a - b);
  const cell = at => {
    const { text, meaning, sort, said } = cells.get(at) ?? {};
    const title = sort && [`${at}: ${meaning ?? ''}`, ...(said ?? [])].join(' · ');
    const remark = said?.map(line => el('small', null, line));
    return el('td', { class: sort, title, 'data-at': at, onclick: sort && (() => onclick(title, cells.get(at))) }, el('div', null, text), remark);
  };
  const row = number => el('tr', null, el('th', null, number), columns.map(column => cell(column + number)));
  return el('table', { class: 'grid' }, el('tr', null, el('th'), columns.map(name => el('th', null, name))), rows.map(row));
}

function question({ at, label, about, found, candidates }, { meanings, ignore }) {
  const options = names => names.map(name => el('option', { value: name }, name));
  const means = el(
    'select',
    { required: '', 'aria-label': label },
    el('option', { value: '' }, say('choose')),
    el('optgroup', { label: say('likely') }, options([...candidates, ignore])),
    el('optgroup', { label: say('all_meanings') }, options(meanings)),
  );
  const unit = el('input', { placeholder: say('unit_if_none'), 'aria-label': say('unit_if_none') });
  const onsubmit = event => (event.preventDefault(), act('teach', { about, found, means: means.value, unit: unit.value.trim() }));
  const teach = button('teach', null, { type: 'submit' });
  return el('form', { class: 'row', onsubmit, 'data-at': at }, el('span', { class: 'asked' }, `${at} · ${label}`), means, unit, teach);
}

export class SheetView {
  element = el('div');
  #name = '';
  #asked = 0;

  constructor(file, kind) {
    Object.assign(this, { file, kind });
  }

  async load(summary, place) {
    const [asked, said] = [++this.#asked, remarks(summary)];
    this.#name = place?.sheet ?? (this.#name || said.find(remark => remark.sort === 'error')?.sheet || '');
    const { names, unread, shown, refused } = await ask('sheets', { file: this.file, sheet: this.#name });
    if (asked !== this.#asked) return;
    const reveal = place => this.load(summary, place);
    if (refused) return void fill(this.element, errorList(refused, reveal));
    const tab = name => {
      const count = said.filter(remark => remark.sheet === name).length;
      const attributes = { onclick: () => reveal({ sheet: name }), 'aria-current': name === shown.name && 'page' };
      return el('button', attributes, name, count && el('span', { class: 'count' }, `${count}`));
    };
    const elsewhere = (summary.errors ?? []).filter(error => !names.includes(placeOf(error)?.sheet));
    const scrolled = shown?.name === this.shown && this.element.querySelector('.scroll')?.scrollTop;
    this.shown = shown?.name;
    fill(
      this.element,
      (unread.length || this.kind) && this.#kindChooser(unread),
      elsewhere.length && errorList(elsewhere, reveal),
      shown && [el('nav', { class: 'row sheets' }, names.map(tab)), this.#sheet(shown, said)],
    );
    this.element.querySelector('.scroll')?.scrollTo(0, scrolled || 0);
    const target = place?.at && this.element.querySelector(`td[data-at="${place.at}"]`);
    target?.classList.add('sought');
    target?.scrollIntoView({ block: 'center', inline: 'nearest' });
  }

  #kindChooser(unread) {
    const choose = kind => act('open', { file: this.file, kind: (this.kind = kind) });
    return el(
      'div',
      { class: 'banner plain', id: 'kind' },
      unread.length && el('p', null, say('unread', { names: unread.join(', ') })),
      el('label', null, say('read_as'), select([['', say('leave_unread')], ...known.kinds], this.kind, choose)),
    );
  }

  #sheet(sheet, said) {
    const cells = new Map(sheet.cells.map(cell => [cell.at, cell]));
    for (const { at, rest, sort } of said.filter(remark => remark.sheet === sheet.name)) {
      cells.set(at, { ...cells.get(at), sort, said: [...(cells.get(at)?.said ?? []), rest] });
    }
    const pointed = el('div', { id: 'pointed' }, el('p', { class: 'hint' }, say('point_at')));
    // A label that was misread can be taught as well as one that was not read.
    const point = (title, { at, text, subject }) => {
      const [about, found] = subject ?? [];
      fill(pointed, el('p', { class: 'hint' }, title), found && question({ at, label: text, about, found, candidates: [] }, sheet));
    };
    return [
      sheet.questions.length &&
        el(
          'section',
          { id: 'questions' },
          el('h2', null, say('teach_title')),
          el('p', { class: 'hint' }, say('teach_hint')),
          sheet.questions.slice(0, 40).map(one => question(one, sheet)),
        ),
      el('div', { class: 'row legend' }, el('strong', null, sheet.kind), SORTS.map(sort => el('span', { class: sort }, say(`sort_${sort}`)))),
      pointed,
      el('div', { class: 'scroll' }, grid(cells, point)),
      sheet.more && el('p', { class: 'hint' }, say('more', { count: sheet.more })),
    ];
  }
}
