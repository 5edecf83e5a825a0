// The queries that were run, newest first. They stay in this browser.
import { byId, counted, element } from './page.js';

const MAX_QUERIES = 100;
const MAX_CHARACTERS = 20_000;

// Servers behind one proxy share an origin, and so its storage.
const KEY = `kindred.history:${location.pathname}`;

/** Stands in for the storage, where the browser has none to give. */
let unsaved;

const languageName = (language) => [...byId('language').options].find((option) => option.value === language)?.text;

function load() {
  try {
    return unsaved ?? JSON.parse(localStorage.getItem(KEY) ?? '[]').filter((query) => typeof query.text === 'string' && languageName(query.language));
  } catch {
    return [];
  }
}

function save(queries) {
  try {
    localStorage.setItem(KEY, JSON.stringify(queries));
    unsaved = undefined;
  } catch {
    unsaved = queries;
  }
}

export function remember({ language, text, infer }) {
  if (!text.trim() || text.length > MAX_CHARACTERS) return;
  const others = load().filter((query) => query.language !== language || query.text !== text);
  save([{ language, text, infer, time: Date.now() }, ...others].slice(0, MAX_QUERIES));
}

/** Lists the queries in `parent`. `edit` and `run` are called with one of them. */
export function drawHistory(parent, edit, run) {
  const queries = load();
  if (!queries.length) {
    parent.replaceChildren(element('p', { class: 'note' }, 'The queries that you run are kept here, in this browser only.'));
    return;
  }
  const clear = () => {
    save([]);
    drawHistory(parent, edit, run);
  };
  const row = (query) => element('li', {},
    element('div', {}, element('b', {}, languageName(query.language)),
      element('time', {}, new Date(query.time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }))),
    element('pre', {}, query.text),
    element('button', { click: () => edit(query) }, 'Edit'),
    element('button', { click: () => run(query) }, 'Run again'));
  parent.replaceChildren(
    element('div', { class: 'bar' }, counted(queries.length, 'query', 'queries'),
      element('span', { class: 'hint' }, 'Kept in this browser only'), element('button', { click: clear }, 'Clear')),
    element('ol', {}, queries.map(row)));
}
