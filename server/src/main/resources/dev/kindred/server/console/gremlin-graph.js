// The graph in Gremlin's results, and the traversals that explore it. These are constant: ids and types go as bindings.
import { gremlinText, hiddenType, postGremlin, resultsOf } from './gremlin-values.js';
import { captionOf, Subgraph } from './subgraph.js';

const VERTICES = 'g.V(vertexIds)';
/** A loop counts as outgoing only. */
const SIDES = [
  { outgoing: true, edges: 'g.V(vertexId).outE()', other: 'inV()' },
  { outgoing: false, edges: 'g.V(vertexId).inE().not(outV().hasId(vertexId))', other: 'outV()' },
];
const counting = ({ edges }) => `${edges}.groupCount().by(label).unfold().order().by(keys)`;
const paging = ({ edges, other }, isOfType) =>
  `${edges}${isOfType ? '.hasLabel(edgeType)' : ''}.order().by(label).by(${other}.id()).by(id).range(low, high).project('edge', 'other').by().by(${other})`;

const propertiesOf = ({ properties = [] }) => properties.map(([name, value]) => ({ name, text: gremlinText(value), note: hiddenType(value) }));

function vertexOf(vertex) {
  const { id, label } = vertex;
  const properties = propertiesOf(vertex);
  const labels = label === 'vertex' ? [] : label.split('::');
  return { id, caption: captionOf(id.replace(/^<(.*)>$/s, '$1'), labels, properties), labels, properties, isBare: !vertex.properties };
}

const edgeOf = (edge) => ({ id: `edge ${edge.id}`, from: edge.from.id, to: edge.to.id, type: edge.label, properties: propertiesOf(edge) });

const results = async (traversal, bindings, signal) => resultsOf(await (await postGremlin(traversal, bindings, signal)).text());

const find = async (vertexIds, signal) => (await results(VERTICES, { vertexIds }, signal)).map(vertexOf);

async function groupsOf(side, vertexId, signal) {
  const counts = await results(counting(side), { vertexId }, signal);
  return counts.map(({ entries: [[type, count]] }) => ({ type: type.text, outgoing: side.outgoing, count: Number(count.text) }));
}

async function open(vertexId, { group, offset, limit }, signal) {
  const [[vertex], ...sides] = await Promise.all([find([vertexId], signal), ...SIDES.map((side) => groupsOf(side, vertexId, signal))]);
  const groups = sides.flat();
  const wanted = groups.filter((each) => !group || (each.type === group.type && each.outgoing === group.outgoing));
  const links = [];
  let before = 0;
  for (const side of SIDES) {
    const count = wanted.filter((each) => each.outgoing === side.outgoing).reduce((sum, each) => sum + each.count, 0);
    const [low, high] = [Math.max(0, offset - before), Math.min(count, offset + limit - before)];
    before += count;
    if (low >= high) continue;
    for (const { entries: [[, edge], [, other]] } of await results(paging(side, group), { vertexId, edgeType: group?.type, low, high }, signal)) {
      links.push({ edge: edgeOf(edge), other: vertexOf(other) });
    }
  }
  return { vertex, groups, links };
}

export function graphOfResults(all) {
  const graph = new Subgraph({ open, find });

  /** A path or a tree that goes from a vertex straight to another does not say by which edge. */
  function addStep(from, to) {
    if (from?.type !== 'Vertex' || to.type !== 'Vertex' || from.id === to.id) return;
    graph.addEdge({ id: `step ${JSON.stringify([from.id, to.id].sort())}`, from: from.id, to: to.id, properties: [] }, vertexOf(from), vertexOf(to));
  }

  function add(value) {
    if (value.type === 'Vertex') {
      graph.addVertex(vertexOf(value));
    } else if (value.type === 'Edge') {
      graph.addEdge(edgeOf(value), vertexOf(value.from), vertexOf(value.to));
    } else if (value.items) {
      value.items.forEach(add);
      if (value.type === 'Path') value.items.forEach((item, place) => addStep(value.items[place - 1], item));
    } else if (value.entries) {
      for (const [key, each] of value.entries) {
        if (key.type !== 'String') add(key);
        add(each);
        if (value.type === 'Tree') each.entries.forEach(([child]) => addStep(key, child));
      }
    } else if (value.type !== 'Null') {
      graph.hasOtherValues = true;
    }
  }

  all.forEach(add);
  return graph;
}
