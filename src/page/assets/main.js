// Shows what the address names, and keeps a question waiting with the program, which is how it knows that a tab is open.

import { act, addressOf, ask, el, fill, known, say } from './core.js';
import { chooseWorkbook, home } from './home.js';
import { Project } from './project.js';

const main = document.querySelector('main');
const language = document.getElementById('language');
let leaving = new AbortController();

async function watch(project, signal) {
  let failures = 0;
  for (let seen = 0; !signal.aborted; ) {
    try {
      const news = await ask('watch', { file: project?.file, seen }, signal);
      failures = 0;
      if (news?.refused) return project.show({ errors: news.refused });
      if (news) project.show(news.summary);
      seen = news?.version ?? seen;
    } catch {
      // A computer that wakes up drops its connections once.
      if (!signal.aborted && ++failures > 2) return fill(main, el('p', { class: 'banner plain' }, say('ended')));
      await new Promise(resolve => setTimeout(resolve, 400));
    }
  }
}

async function route() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  Object.assign(known, await ask('start'));
  document.documentElement.lang = known.language;
  document.title = 'memoria';
  language.textContent = say('other_language');
  if (!location.hash && known.file) return location.replace(addressOf(known.file));
  const file = new URLSearchParams(location.hash.slice(1)).get('file');
  const reading = file && (await act('open', { file }));
  if (signal.aborted) return;
  if (file && !reading) return location.replace('#home');
  const project = file ? new Project(file, reading) : null;
  fill(main, project?.element ?? home(route));
  if (!location.hash && known.folder) chooseWorkbook();
  watch(project, signal);
}

language.onclick = () => ask('set_language', { language: known.language === 'es' ? 'en' : 'es' }).then(route);
window.onhashchange = route;
// A tab that holds a lock is not put to sleep while the user is in Excel.
navigator.locks?.request(`memoria-${Math.random()}`, () => new Promise(() => {}));
route();
