// Elements, words and requests. Text only ever enters the page as text nodes, so none of it can run.

/** What the program said at the start: the words, the kinds, the recent projects. */
export const known = {};

export function el(name, attributes, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith('on')) element[key] = value;
    else if (value !== false && value != null) element.setAttribute(key, value);
  }
  return fill(element, children);
}

/** Replaces an element's children. Anything false or empty among them is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export const say = (key, values = {}) => known.texts[key].replace(/{(\w+)}/g, (_, name) => values[name]);
export const button = (key, onclick, more) => el('button', { type: 'button', 'data-do': key, onclick, ...more }, say(key));
export const nameOf = path => path.split(/[\\/]/).pop();
export const addressOf = file => `#file=${encodeURIComponent(file)}`;

export function select(options, chosen, onchange) {
  const option = ([value, label]) => el('option', { value, selected: value === chosen }, label);
  return el('select', { onchange: onchange && (event => onchange(event.target.value)) }, options.map(option));
}

/** The sheet, the cell and the rest of a text that starts with `'Sheet'!B2`. */
export function placeOf(text) {
  const found = /^'((?:[^']|'')*)'!([A-Z]+\d+)(?:: )?(.*)$/s.exec(text ?? '');
  return found && { sheet: found[1].replaceAll("''", "'"), at: found[2], rest: found[3] };
}

/** The program's answer, which has `refused` if it could not be done. */
export async function ask(action, details, signal) {
  const response = await fetch('ask', { method: 'POST', body: JSON.stringify({ do: action, ...details }), signal });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

/** The same, telling the user of a refusal or of anything that was said. Null if it was refused. */
export async function act(action, details) {
  const answer = await ask(action, details);
  if (answer.refused) tell(say('not_done'), answer.refused, 'failed');
  else if (answer.said) tell(say(action), answer.said, 'plain');
  return answer.refused ? null : answer;
}

export function dialog(title, ...content) {
  const box = el('dialog', { onclose: () => box.remove() }, el('h2', null, title), content);
  document.body.append(box);
  box.showModal();
  return box;
}

export const verdict = ({ standing, headline, counts }, id) =>
  el('div', { id, class: `banner ${standing}` }, el('strong', null, headline ?? say('no_checks')), counts && el('p', null, counts));

export function tell(title, lines, standing, more) {
  const said = el('div', { class: `banner ${standing}` }, lines.map(line => el('p', null, line)));
  const box = dialog(title, said, more, el('footer', null, button('close', () => box.close())));
}
