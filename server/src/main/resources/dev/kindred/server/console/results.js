// Shows a result's first rows as a table, or as a graph if it holds one.
import { explore } from './explorer.js';
import { counted, element, number } from './page.js';

export const MAX_ROWS = 1000;
const MAX_CHARACTERS = 100e6;

/** The form that the user chose last, if any. */
let chosenForm;

/** The start of a reply's text, which is read only until it is enough. */
export async function read(reply, isEnough) {
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (isEnough(text)) {
      await reader.cancel();
      break;
    }
  }
  return text;
}

/** All of a reply's text, unless that is too much for a page. */
export async function readWhole(reply, advice) {
  const text = await read(reply, (sofar) => sofar.length > MAX_CHARACTERS);
  if (text.length > MAX_CHARACTERS) throw new Error(`The result is too large to show. ${advice}`);
  return text;
}

export const grid = (columns, rows, cell) =>
  element('div', { class: 'scroll' }, element('table', {},
    element('thead', {}, element('tr', {}, columns.map((name) => element('th', {}, name)))),
    element('tbody', {}, rows.map((row) => element('tr', {}, row.map((each) => element('td', {}, cell(each))))))));

/** Buttons that each show one of some forms. */
function switcher(forms, first) {
  const buttons = Object.keys(forms).map((name) => element('button', { click: () => show((chosenForm = name)) }, name));
  function show(shown) {
    buttons.forEach((button) => button.setAttribute('aria-pressed', button.textContent === shown));
    Object.entries(forms).forEach(([name, form]) => (form.hidden = name !== shown));
  }
  show(chosenForm ?? first);
  return element('span', { class: 'switch' }, buttons);
}

/** @param graph the `Subgraph` that the rows hold */
export function table(columns, rows, cell, downloads, graph) {
  const count = rows.length > MAX_ROWS ? `The first ${number(MAX_ROWS)} rows` : counted(rows.length, 'row');
  const buttons = Object.entries(downloads).map(([format, content]) =>
    element('button', { click: (event) => save(format, content, event.target) }, format.toUpperCase()));
  const forms = { Table: grid(columns, rows.slice(0, MAX_ROWS), cell), ...(graph?.vertices.size && { Graph: explore(graph) }) };
  const choice = forms.Graph ? switcher(forms, graph.hasOtherValues ? 'Table' : 'Graph') : [];
  return [element('div', { class: 'bar' }, choice, count, element('span', { class: 'hint' }, 'Download'), buttons), ...Object.values(forms)];
}

async function save(format, content, button) {
  try {
    const href = URL.createObjectURL(new Blob([await content()], { type: 'application/octet-stream' }));
    element('a', { href, download: `results.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    button.parentElement.after(element('p', { class: 'error' }, `The download failed: ${error.message}`));
  }
}
