// Runs a query and shows its first rows. Only http and https IRIs become links.
import { csvCell, csvLines } from './csv.js';
import { cypherText, hiddenType, isNumber, plainJson, planRows } from './cypher.js';
import { shorten } from './names.js';
import { element, number, request } from './page.js';

const MAX_ROWS = 1000;
const MAX_CYPHER_CHARACTERS = 100e6;
const ESCAPES = { t: '\t', n: '\n', r: '\r', b: '\b', f: '\f' };
const IRI = /^<([^<>]*)>$/;
const LITERAL = /^"(.*)"(?:(@[\w-]+)|\^\^<([^<>]*)>)?$/s;
const NUMERIC = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(decimal|float|double|(\w+I|i)nteger|(unsigned)?(long|int|short|byte))$/i;
const ROW_FORMATS = ['tsv', 'json', 'xml'];
const GRAPH_FORMATS = ['ttl', 'nt', 'jsonld', 'rdf'];

const unescaped = (text) =>
  text.replace(/\\(u.{4}|U.{8}|.)/g, (_, code) =>
    (code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : ESCAPES[code] ?? code));

/** A term in N-Triples as the content of a cell. */
function term(text) {
  const iri = text.match(IRI)?.[1];
  if (iri !== undefined) {
    const name = shorten(unescaped(iri)).replace(/^<|>$/g, '');
    return /^https?:\/\//i.test(iri) ? element('a', { href: unescaped(iri), target: '_blank', rel: 'noopener noreferrer' }, name) : name;
  }
  const [, value, language, datatype] = text.match(LITERAL) ?? [];
  if (value === undefined) return text;
  return [unescaped(value), ...(language || datatype ? [element('small', {}, language ?? shorten(datatype))] : [])];
}

function csvTerm(text) {
  const [, value, , datatype] = text.match(LITERAL) ?? text.match(IRI) ?? [];
  return value === undefined ? csvCell(text) : csvCell(unescaped(value), NUMERIC.test(datatype));
}

/** Makes CSV of a reply in TSV, which unlike the server's CSV tells the number -1 from the text. */
async function csvOf(reply) {
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  const parts = [];
  let rest = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split('\n');
    rest = lines.pop();
    // Only a column's name starts with a question mark.
    parts.push(new Blob([csvLines(lines.map((line) => line.split('\t').map((each) => csvTerm(each.replace(/^\?/, '')))))]));
  }
  return new Blob(parts);
}

/** The start of a reply's text, which is read only until it is enough. */
async function read(reply, isEnough) {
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

const grid = (columns, rows, cell) =>
  element('div', { class: 'scroll' }, element('table', {},
    element('thead', {}, element('tr', {}, columns.map((name) => element('th', {}, name)))),
    element('tbody', {}, rows.map((row) => element('tr', {}, row.map((each) => element('td', {}, cell(each))))))));

function table(columns, rows, cell, downloads) {
  const count = rows.length > MAX_ROWS ? `The first ${number(MAX_ROWS)} rows` : `${number(rows.length)} ${rows.length === 1 ? 'row' : 'rows'}`;
  const buttons = Object.entries(downloads).map(([format, content]) =>
    element('button', { click: (event) => save(format, content, event.target) }, format.toUpperCase()));
  return [
    element('div', { class: 'bar' }, count, element('span', { class: 'hint' }, 'Download'), buttons),
    grid(columns, rows.slice(0, MAX_ROWS), cell),
  ];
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

export async function runSparql(query, isUpdate, signal) {
  const post = (fields, options) => request('sparql', { method: 'POST', body: new URLSearchParams(fields), ...options });
  if (isUpdate) {
    await post({ update: query }, { signal });
    return [element('p', { class: 'note' }, 'The update is committed.')];
  }
  const reply = await post({ query }, { signal, headers: { Accept: 'text/tab-separated-values, application/n-triples' } });
  const lines = (await read(reply, (text) => text.split('\n', MAX_ROWS + 3).length > MAX_ROWS + 2)).split('\n').slice(0, -1);
  const downloads = (formats) =>
    Object.fromEntries(formats.map((format) => [format, async () => (await post({ query, format })).blob()]));
  if (!reply.headers.get('Content-Type').startsWith('text/')) {
    const triples = lines.map((line) => line.match(/^(\S+) (\S+) (.*) \.$/s).slice(1));
    return table(['subject', 'predicate', 'object'], triples, term, downloads(GRAPH_FORMATS));
  }
  if (/^(true|false)$/.test(lines[0])) lines.unshift('answer');
  const [columns, ...rows] = lines.map((line) => line.split('\t'));
  const csv = async () => csvOf(await post({ query, format: 'tsv' }));
  return table(columns.map((name) => name.replace(/^\?/, '')), rows, term, { csv, ...downloads(ROW_FORMATS) });
}

function cypherCell(typed) {
  const type = hiddenType(typed);
  return [cypherText(typed), ...(type ? [element('small', {}, type)] : [])];
}

export async function runCypher(statement, signal) {
  const body = JSON.stringify({ statement, includeCounters: true });
  const headers = { 'Content-Type': 'application/json', Accept: 'application/vnd.neo4j.query' };
  const reply = await request('db/kindred/query/v2', { method: 'POST', headers, body, signal });
  const text = await read(reply, (sofar) => sofar.length > MAX_CYPHER_CHARACTERS);
  if (text.length > MAX_CYPHER_CHARACTERS) throw new Error('The result is too large to show. Add a LIMIT.');
  const { data, counters, queryPlan, profiledQueryPlan } = JSON.parse(text);
  const plan = queryPlan ?? profiledQueryPlan;
  const steps = plan ? [grid(['operator', 'details', 'estimated rows', 'rows'], planRows(plan), String)] : [];
  if (queryPlan) return steps;
  const changes = Object.entries(counters).filter(([, count]) => count > 0 && count !== true).map(([name, count]) => `${name}: ${count}`);
  const cells = (row) => row.map((each) => csvCell(cypherText(each), isNumber(each)));
  const values = () => data.values.map((row) => `[${row.map(plainJson).join(',')}]`).join(',');
  const downloads = {
    csv: () => csvLines([data.fields.map((name) => csvCell(name)), ...data.values.map(cells)]),
    json: () => `{"data":{"fields":${JSON.stringify(data.fields)},"values":[${values()}]},"counters":${JSON.stringify(counters)}}\n`,
  };
  return [
    ...(changes.length || !data.fields.length ? [element('p', { class: 'note' }, changes.join(', ') || 'Nothing changed.')] : []),
    ...(data.fields.length ? table(data.fields, data.values, cypherCell, downloads) : []),
    ...steps,
  ];
}
