// The tab of results: errors, or else what moved, the reservations and a card for each calculation.

import { el, placeOf, say } from './core.js';
import { changesTable } from './tools.js';

const MARKS = { met: '✓', reserved: '?', failed: '✕' };

/** A text, after a link to its cell if it has one. */
export function placed(place, text, reveal) {
  const link = place && el('button', { class: 'place', onclick: () => reveal(place) }, `${place.sheet} ${place.at}`);
  return el('li', null, link, text);
}

export function errorList(errors, reveal) {
  const item = error => placed(placeOf(error), placeOf(error)?.rest ?? error, reveal);
  return el('ul', { class: 'list errors' }, errors.map(item));
}

function card({ tag, title, description, standing, results, checks, warnings }) {
  const check = ({ label, figures, standing }) =>
    el('li', { class: standing }, el('b', null, MARKS[standing]), el('span', null, label), el('span', { class: 'figure' }, figures));
  return el(
    'article',
    null,
    el('h3', null, el('span', null, `${tag} · ${title}`), MARKS[standing] && el('span', { class: `chip ${standing}` }, say(standing))),
    description && el('p', { class: 'hint' }, description),
    el('dl', null, results.map(([label, value]) => [el('dt', null, label), el('dd', null, value)])),
    checks.length && el('ul', { class: 'checks' }, checks.map(check)),
    warnings.map(warning => el('p', { class: 'warning' }, warning)),
  );
}

export function results({ errors, changes, chapters, notes }, reveal) {
  if (errors) return errorList(errors, reveal);
  const section = (key, ...content) => el('section', { id: key }, el('h2', null, say(key)), content);
  const reservations = chapters.flatMap(({ tag, reservations }) =>
    reservations.map(({ place, text, handle }) => placed(placeOf(place), [text, ' ', el('span', { class: 'hint' }, `[${tag} | ${handle}]`)], reveal)),
  );
  const order = ({ standing }) => ({ failed: 0, reserved: 1 })[standing] ?? 2;
  const shown = chapters.filter(({ results, checks, warnings }) => results.length + checks.length + warnings.length);
  return [
    changes && section('moved', changesTable(changes)),
    reservations.length &&
      section('reservations', el('ul', { class: 'list doubts' }, reservations), el('p', { class: 'hint' }, say('how_to_accept'))),
    el('div', { class: 'cards' }, shown.sort((a, b) => order(a) - order(b)).map(card)),
    notes.length && section('notes', el('ul', { class: 'list' }, notes.map(note => el('li', null, note)))),
  ];
}
