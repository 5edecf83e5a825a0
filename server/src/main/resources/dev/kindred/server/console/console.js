import { watchCluster } from './cluster.js';
import { runCypher } from './cypher.js';
import { createEditor } from './editor.js';
import { examples } from './examples.js';
import { runGremlin } from './gremlin.js';
import { drawHistory, remember } from './history.js';
import { linkedQuery, shareLink } from './link.js';
import { learn } from './names.js';
import { byId, duration, element, failure, number, request } from './page.js';
import { explain } from './plan.js';
import { drawSchema } from './schema.js';
import { createSearch, drawHit } from './search.js';
import { runSparql } from './sparql.js';

const RUNNERS = new Map([
  ['sparql', (text, signal) => runSparql(text, editor.getQueryMode() === 'update', current().infer, signal)],
  ['cypher', runCypher],
  ['gremlin', runGremlin],
]);

let schema = { classes: [], predicates: [], flows: [] };
let running = new AbortController();
let spoken = 'sparql';
const drafts = {};
const editor = createEditor(byId('editor'), () => schema, run);

/** The query in the editor. Its `infer` is empty for the server's own choice, and for a language that has no inference. */
const current = () => ({ language: spoken, text: editor.getValue(), infer: spoken === 'sparql' ? byId('inference').value : '' });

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
  const content = await work(mine.signal).catch((error) => [failure(mine.signal.aborted ? new Error('Cancelled.') : error)]);
  if (running !== mine) return;
  byId(view).replaceChildren(...content);
  byId('status').textContent = duration(1000 * (performance.now() - start));
  byId('cancel').hidden = true;
}

function run() {
  const text = editor.getValue();
  remember(current());
  byId('link').hidden = true;
  fill('results', (signal) => RUNNERS.get(spoken)(text, signal));
}

const runExplain = () => fill('plan', (signal) => explain(current(), signal));

async function loadSchema(kind) {
  try {
    const found = await (await request(kind === undefined ? 'schema' : `schema?kind=${kind}`)).json();
    learn(found.prefixes, [...found.predicates, ...found.classes]);
    if (kind === undefined) schema = found;
    byId('summary').textContent = `${number(found.triples)} triples, ${number(found.kindCount)} kinds, ${number(found.predicateCount)} predicates`;
    byId('schema').replaceChildren(...drawSchema(found, kind !== undefined, loadSchema));
  } catch (error) {
    byId('summary').textContent = error.message;
    byId('schema').replaceChildren(failure(error));
  }
}

function listExamples() {
  const all = examples(spoken, schema);
  const options = all.map(([title, query]) => element('option', { value: query }, title));
  byId('examples').replaceChildren(element('option', { value: '' }, 'Examples from this store'), ...options);
  return all;
}

function speak() {
  drafts[spoken] = editor.getValue();
  spoken = byId('language').value;
  byId('inference').hidden = spoken !== 'sparql';
  const all = listExamples();
  editor.speak(spoken);
  editor.setValue(drafts[spoken] || all[0][1]);
}

/** Puts a query in the editor. */
function edit({ language, text, infer = '' }) {
  if (language === 'sparql') byId('inference').value = infer;
  byId('language').value = language;
  speak();
  editor.setValue(text);
}

function tell(...content) {
  byId('link').replaceChildren(...content);
  byId('link').hidden = false;
}

/** Whoever made the link is not the user, so its query waits for the user to run it. */
function openLink() {
  const query = linkedQuery();
  if (!query) return;
  if (!RUNNERS.has(query.language)) {
    tell(failure(new Error(`The link's language '${query.language}' is not supported.`)));
    return;
  }
  if (query.infer && ![...byId('inference').options].some((option) => option.value === query.infer)) {
    tell(failure(new Error(`The link's inference '${query.infer}' is not supported.`)));
    return;
  }
  edit(query);
  tell(element('span', {}, 'This query came from a link, and has not run. Read it, then press Run.'));
}

function runAgain(query) {
  edit(query);
  run();
}

/** A page that opens on a server in trouble shows why, and gets the schema when that is over. */
function noteTrouble(isInTrouble, wasInTrouble) {
  if (isInTrouble && wasInTrouble === undefined) show('cluster');
  if (wasInTrouble) loadSchema().then(listExamples);
}

const refreshCluster = watchCluster(document.querySelector('[data-view=cluster]'), byId('cluster'), noteTrouble);
createSearch(byId('search'), byId('found'), (hit) => fill('results', async () => drawHit(hit)));
window.addEventListener('hashchange', openLink);
byId('share').addEventListener('click', () => tell(...shareLink(current())));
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
byId('token').addEventListener('change', refreshCluster);
for (const tab of document.querySelectorAll('[role=tab]')) {
  tab.addEventListener('click', () => {
    show(tab.dataset.view);
    if (tab.dataset.view === 'schema') loadSchema();
    if (tab.dataset.view === 'plan') runExplain();
    if (tab.dataset.view === 'history') drawHistory(byId('history'), edit, runAgain);
  });
}
show('results');
openLink();
await loadSchema();
speak();
