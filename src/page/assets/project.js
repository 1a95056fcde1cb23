// An open project: its verdict, its buttons and its three tabs.

import { act, button, el, fill, known, nameOf, placeOf, say, select, verdict } from './core.js';
import { results } from './results.js';
import { SheetView } from './sheet.js';
import { compare, verify } from './tools.js';

/** Errors at cells are counted. Any other is about the file itself, and is told whole. */
function refusal(errors) {
  const count = errors.filter(placeOf).length;
  return count
    ? { standing: 'error', headline: say('to_correct', { count }), counts: `${say('to_correct_hint')} ${say('earlier_dossier')}` }
    : { standing: 'error', headline: say('not_calculated'), counts: `${errors[0]} ${say('earlier_dossier')}` };
}

export class Project {
  #tab = 'tab_results';
  #summary;

  constructor(file, reading) {
    this.file = file;
    this.sheets = new SheetView(file, reading.kind);
    this.title = el('h1', null, nameOf(file));
    this.status = el('div', { role: 'status' }, el('p', { class: 'banner plain' }, say('calculating')));
    this.tabs = el('nav', { class: 'tabs' });
    this.panel = el('div');
    this.archive = button('archive', () => act('archive', { file }));
    const languages = [['', say('as_workbook')], ['es', 'Español'], ['en', 'English']];
    const language = select(languages, reading.language, language => act('open', { file, language }));
    this.element = [
      this.title,
      el('p', { class: 'path' }, file),
      el(
        'div',
        { class: 'row' },
        button('open_in_excel', () => act('show_workbook', { file }), { class: 'primary' }),
        button('open_dossier', () => act('show_dossier', { file })),
        this.archive,
        button('compare', () => compare(file)),
        button('verify', verify),
        el('label', { class: 'end' }, say('output_language'), language),
      ),
      this.status,
      this.tabs,
      this.panel,
    ];
  }

  show(summary) {
    // What cannot be read is best seen on the sheet.
    if (!this.#summary && summary.errors) this.#tab = 'tab_sheet';
    this.#summary = summary;
    const { errors, unsaved } = summary;
    const design = errors ? refusal(errors) : summary.design;
    this.title.textContent = summary.name || nameOf(this.file);
    document.title = `${design.headline ?? say('no_checks')} · ${nameOf(this.file)}`;
    this.archive.disabled = Boolean(errors || unsaved?.passing);
    fill(
      this.status,
      verdict(design, 'verdict'),
      unsaved &&
        el(
          'div',
          { class: 'banner plain', id: 'unsaved' },
          el('p', null, say('unsaved')),
          el('p', null, unsaved.passing ? `${unsaved.why.join(' ')} ${say('retrying')}` : say('kept_dossier')),
          !unsaved.passing && button('set_aside', () => act('set_aside', { file: this.file })),
        ),
      el('p', { class: 'hint' }, say('watching', { time: new Date().toLocaleTimeString(known.language) })),
    );
    this.#open(this.#tab);
  }

  /** `place` is a cell to bring into view on the sheet's tab. */
  #open(tab, place) {
    this.#tab = tab;
    const keys = ['tab_results', 'tab_sheet', 'tab_report'];
    fill(this.tabs, keys.map(key => button(key, () => this.#open(key), { 'aria-current': key === tab && 'page' })));
    const [summary, reveal] = [this.#summary, place => this.#open('tab_sheet', place)];
    if (tab === 'tab_results') return fill(this.panel, results(summary, reveal));
    if (tab === 'tab_sheet') {
      if (this.panel.firstChild !== this.sheets.element) fill(this.panel, this.sheets.element);
      return this.sheets.load(summary, place);
    }
    const src = `report.pdf?file=${encodeURIComponent(this.file)}#navpanes=0&view=FitH`;
    fill(this.panel, summary.errors ? el('p', { class: 'hint' }, say('no_report')) : el('iframe', { src, title: say(tab) }));
  }
}
