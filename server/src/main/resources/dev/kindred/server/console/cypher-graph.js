// The graph in Cypher's rows, and the statements that explore it. These are constant: ids and types go as parameters.
import { cypherText, hiddenType, postCypher } from './cypher-values.js';
import { captionOf, Subgraph } from './subgraph.js';

const NODES = 'MATCH (n) WHERE elementId(n) IN $ids RETURN n';
const AROUND = 'MATCH (n)-[r]-(m) WHERE elementId(n) = $id';
const GROUPS = `${AROUND} RETURN type(r) AS type, startNode(r) = n AS outgoing, count(*) ORDER BY outgoing DESC, type`;
const PAGE = 'RETURN r, m ORDER BY startNode(r) = n DESC, type(r), elementId(m), elementId(r) SKIP $offset LIMIT $limit';
const LINKS = `${AROUND} ${PAGE}`;
const LINKS_OF_GROUP = `${AROUND} AND type(r) = $type AND (startNode(r) = n) = $outgoing ${PAGE}`;

const propertiesOf = (entity) =>
  Object.entries(entity._properties).map(([name, typed]) => ({ name, text: cypherText(typed), note: hiddenType(typed) }));

function vertexOf(node) {
  const properties = propertiesOf(node);
  const id = node._element_id;
  return { id, caption: captionOf(id, node._labels, properties), labels: node._labels, properties };
}

const bare = (id) => ({ id, caption: captionOf(id, [], []), labels: [], properties: [], isBare: true });

const edgeOf = (relationship) => ({
  id: relationship._element_id,
  from: relationship._start_node_element_id,
  to: relationship._end_node_element_id,
  type: relationship._type,
  properties: propertiesOf(relationship),
});

async function rowsOf(statement, parameters, signal) {
  const { data } = await (await postCypher({ statement, parameters, accessMode: 'READ' }, signal)).json();
  return data.values.map((row) => row.map((typed) => typed._value));
}

const find = async (ids, signal) => (await rowsOf(NODES, { ids }, signal)).map(([node]) => vertexOf(node));

async function open(id, { group, offset, limit }, signal) {
  const [[vertex], groups, links] = await Promise.all([
    find([id], signal),
    rowsOf(GROUPS, { id }, signal),
    rowsOf(group ? LINKS_OF_GROUP : LINKS, { id, offset, limit, type: group?.type, outgoing: group?.outgoing }, signal),
  ]);
  return {
    vertex,
    groups: groups.map(([type, outgoing, count]) => ({ type, outgoing, count: Number(count) })),
    links: links.map(([relationship, node]) => ({ edge: edgeOf(relationship), other: vertexOf(node) })),
  };
}

/** One node, of which the store tells the rest. */
export function graphOfNode(id) {
  const graph = new Subgraph({ open, find });
  graph.addVertex(bare(id));
  return graph;
}

export function graphOfRows(rows) {
  const graph = new Subgraph({ open, find });
  function add({ $type: type, _value: value }) {
    if (type === 'Node') {
      graph.addVertex(vertexOf(value));
    } else if (type === 'Relationship') {
      const edge = edgeOf(value);
      graph.addEdge(edge, bare(edge.from), bare(edge.to));
    } else if (type === 'List' || type === 'Path' || type === 'Map') {
      Object.values(value).forEach(add);
    } else if (type !== 'Null') {
      graph.hasOtherValues = true;
    }
  }
  rows.forEach((row) => row.forEach(add));
  return graph;
}
