import { createEditor } from './editor.js';
import { examples } from './examples.js';
import { learn } from './names.js';
import { byId, duration, element, number, request } from './page.js';
import { explain } from './plan.js';
import { runCypher, runSparql } from './results.js';
import { drawSchema } from './schema.js';

let schema = { classes: [], predicates: [], flows: [] };
let running = new AbortController();
let spoken = 'sparql';
const drafts = {};
const editor = createEditor(byId('editor'), () => schema, run);
const failure = (error) => [element('p', { class: 'error', role: 'alert' }, error.message)];

function show(view) {
  for (const tab of document.querySelectorAll('[role=tab]')) {
    tab.setAttribute('aria-selected', tab.dataset.view === view);
    byId(tab.dataset.view).hidden = tab.dataset.view !== view;
  }
}

/** Fills a view with what some work gives, in place of any work that is under way. */
async function fill(view, work) {
  running.abort();
  const mine = (running = new AbortController());
  const start = performance.now();
  show(view);
  byId('status').textContent = 'Running…';
  byId('cancel').hidden = false;
  const content = await work(mine.signal).catch((error) => failure(mine.signal.aborted ? new Error('Cancelled.') : error));
  if (running !== mine) return;
  byId(view).replaceChildren(...content);
  byId('status').textContent = duration(1000 * (performance.now() - start));
  byId('cancel').hidden = true;
}

function run() {
  const text = editor.getValue();
  fill('results', (signal) => (spoken === 'cypher' ? runCypher(text, signal) : runSparql(text, editor.getQueryMode() === 'update', signal)));
}

const runExplain = () => fill('plan', (signal) => explain(editor.getValue(), spoken, signal));

async function loadSchema(kind) {
  try {
    const found = await (await request(kind === undefined ? 'schema' : `schema?kind=${kind}`)).json();
    learn(found.prefixes, [...found.predicates, ...found.classes]);
    if (kind === undefined) schema = found;
    byId('summary').textContent = `${number(found.triples)} triples, ${number(found.kindCount)} kinds, ${number(found.predicateCount)} predicates`;
    byId('schema').replaceChildren(...drawSchema(found, kind !== undefined, loadSchema));
  } catch (error) {
    byId('summary').textContent = error.message;
    byId('schema').replaceChildren(...failure(error));
  }
}

function speak() {
  drafts[spoken] = editor.getValue();
  spoken = byId('language').value;
  const all = examples(spoken, schema);
  const options = all.map(([title, query]) => element('option', { value: query }, title));
  byId('examples').replaceChildren(element('option', { value: '' }, 'Examples from this store'), ...options);
  editor.speak(spoken);
  editor.setValue(drafts[spoken] || all[0][1]);
}

byId('run').addEventListener('click', run);
byId('explain').addEventListener('click', runExplain);
byId('cancel').addEventListener('click', () => running.abort());
byId('language').addEventListener('change', speak);
byId('examples').addEventListener('change', ({ target }) => {
  editor.setValue(target.value);
  target.value = '';
  run();
});
byId('unlock').addEventListener('submit', (event) => event.preventDefault());
byId('token').addEventListener('change', () => loadSchema().then(speak));
for (const tab of document.querySelectorAll('[role=tab]')) {
  tab.addEventListener('click', () => {
    show(tab.dataset.view);
    if (tab.dataset.view === 'schema') loadSchema();
    if (tab.dataset.view === 'plan') runExplain();
  });
}
show('results');
await loadSchema();
speak();
