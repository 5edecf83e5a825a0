// The graph in some triples. Types become labels, and literals properties. The server's /vertex explores it.
import { iriName, literalNote, localName } from './names.js';
import { number, request } from './page.js';
import { MAX_ROWS } from './results.js';
import { Subgraph } from './subgraph.js';
import { parseTerm } from './terms.js';

const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const NAMING = /[#/:](label|prefLabel|name|title)$/;

const isBlank = (id) => id.startsWith('_:');

export const idName = (id) => (isBlank(id) ? id : iriName(id));

const vertexOf = ({ id, types = [], name }, properties) =>
  ({ id, caption: name ?? (isBlank(id) ? '[ ]' : localName(id)), isNamed: name !== undefined, labels: types.map(idName), properties });

const bare = (id) => ({ ...vertexOf({ id }, []), isBare: true });

const edgeOf = (from, predicate, to) =>
  ({ id: JSON.stringify([from, predicate, to]), from, to, type: iriName(predicate), caption: localName(predicate), properties: [] });

/** Where a triple is, unless that is the default graph alone. */
function placeOf({ count, names }) {
  if (count === 1 && names[0] === '') return undefined;
  const more = count > names.length ? [`${number(count - names.length)} more`] : [];
  return `in ${[...names.map((name) => (name ? idName(name) : 'the default graph')), ...more].join(', ')}`;
}

function propertiesOf({ predicate, count, values }) {
  const name = iriName(predicate);
  const shown = values.map((value) => ({ name, text: value.text, note: [literalNote(value), placeOf(value.graphs)].filter(Boolean).join(' ') }));
  return count > values.length ? [...shown, { name, text: '', note: `and ${number(count - values.length)} more` }] : shown;
}

async function open(id, { group, offset, limit }, signal) {
  const body = new URLSearchParams({ id, offset, limit, ...(group && { [group.outgoing ? 'out' : 'in']: group.predicate }) });
  const found = await (await request('vertex', { method: 'POST', body, signal })).json();
  const linkOf = ({ predicate, outgoing, other, graphs }) => {
    const [from, to] = outgoing ? [id, other.id] : [other.id, id];
    const note = placeOf(graphs);
    return { edge: { ...edgeOf(from, predicate, to), note }, other: vertexOf(other) };
  };
  return {
    vertex: found.vertex && vertexOf(found.vertex, found.properties.flatMap(propertiesOf)),
    groups: found.groups.map((each) => ({ ...each, type: iriName(each.predicate) })),
    links: found.links.map(linkOf),
  };
}

async function find(ids) {
  const body = new URLSearchParams(ids.map((id) => ['brief', id]));
  return (await (await request('vertex', { method: 'POST', body })).json()).map((vertex) => vertexOf(vertex));
}

/** One resource, of which the store tells the rest. */
export function graphOfResource(id) {
  const graph = new Subgraph({ open, find });
  graph.addVertex(bare(id));
  return graph;
}

/** @param triples arrays of three terms in N-Triples */
export function graphOfTriples(triples) {
  const graph = new Subgraph({ open, find, mayInvent: true });
  if (triples.length > MAX_ROWS) graph.extent = `the first ${number(MAX_ROWS)} triples`;
  for (const triple of triples.slice(0, MAX_ROWS)) {
    const [subject, { iri: predicate }, object] = triple.map(parseTerm);
    const vertex = graph.addVertex(bare(subject.iri ?? subject.blank));
    const to = object.iri ?? object.blank;
    if (to === undefined) {
      vertex.properties.push({ name: iriName(predicate), text: object.text, note: literalNote(object) });
      if (NAMING.test(predicate) && (!vertex.isNamed || /^(en(-.*)?)?$/.test(object.language ?? ''))) {
        Object.assign(vertex, { caption: object.text, isNamed: true });
      }
    } else if (predicate === TYPE) {
      vertex.labels.push(idName(to));
    } else {
      graph.addEdge(edgeOf(vertex.id, predicate, to), vertex, bare(to));
    }
  }
  return graph;
}
