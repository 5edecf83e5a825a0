// Runs SPARQL and shows its first rows. Only http and https IRIs become links.
import { csvCell, csvLines } from './csv.js';
import { iriName, literalNote } from './names.js';
import { element, request } from './page.js';
import { MAX_ROWS, read, table } from './results.js';
import { graphOfTriples } from './sparql-graph.js';
import { parseTerm } from './terms.js';

const NUMERIC = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(decimal|float|double|(\w+I|i)nteger|(unsigned)?(long|int|short|byte))$/i;
const ROW_FORMATS = ['tsv', 'json', 'xml'];
const GRAPH_FORMATS = ['ttl', 'nt', 'jsonld', 'rdf'];

/** A term in N-Triples as the content of a cell. */
function term(written) {
  const { iri, blank, ...literal } = parseTerm(written);
  if (blank) return written;
  if (iri !== undefined) {
    return /^https?:\/\//i.test(iri) ? element('a', { href: iri, target: '_blank', rel: 'noopener noreferrer' }, iriName(iri)) : iriName(iri);
  }
  const note = literalNote(literal);
  return [literal.text, ...(note ? [element('small', {}, note)] : [])];
}

function csvTerm(written) {
  const { iri, text, datatype } = parseTerm(written);
  return csvCell(iri ?? text ?? written, NUMERIC.test(datatype));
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

export async function runSparql(query, isUpdate, infer, signal) {
  const post = (fields, options) =>
    request('sparql', { method: 'POST', body: new URLSearchParams({ ...fields, ...(infer && { infer }) }), ...options });
  if (isUpdate) {
    await post({ update: query }, { signal });
    return [element('p', { class: 'note' }, 'The update is committed.')];
  }
  const reply = await post({ query }, { signal, headers: { Accept: 'text/tab-separated-values, application/n-triples' } });
  const lines = (await read(reply, (text) => text.split('\n', MAX_ROWS + 3).length > MAX_ROWS + 2)).split('\n').slice(0, -1);
  const downloads = (formats) =>
    Object.fromEntries(formats.map((format) => [format, async () => (await post({ query, format })).blob()]));
  if (!reply.headers.get('Content-Type').startsWith('text/')) {
    const triples = lines.map((line) => line.match(/^([^ ]+) ([^ ]+) (.*) \.$/s).slice(1));
    return table(['subject', 'predicate', 'object'], triples, term, downloads(GRAPH_FORMATS), graphOfTriples(triples));
  }
  if (/^(true|false)$/.test(lines[0])) lines.unshift('answer');
  const [columns, ...rows] = lines.map((line) => line.split('\t'));
  const csv = async () => csvOf(await post({ query, format: 'tsv' }));
  return table(columns.map((name) => name.replace(/^\?/, '')), rows, term, { csv, ...downloads(ROW_FORMATS) });
}
