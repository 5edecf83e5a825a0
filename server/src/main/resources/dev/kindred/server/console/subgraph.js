// The vertices and edges of a result, in one form for all languages. Ids are strings.
//
//   vertex    { id, caption, labels, properties }, and `isBare` if the result lacks its caption or labels. `isNamed` marks
//             a caption that is to be kept
//   edge      { id, from, to, type, properties, caption, note }, and no type if it is a step of a path that left its edge out
//   property  { name, text, note }
//
// A `source` reads more from the store:
//
//   open(id, { group, offset, limit }, signal)   gives { vertex, groups, links }, and no vertex if the store lacks it.
//     A group { type, outgoing, count } is the vertex's edges of one type and direction. A link is { edge, other }
//   find(ids)   gives the stored ones among some vertices, with their captions and labels at least
//   mayInvent   says that a result can tell things of a vertex which the store does not

const NAMING = ['name', 'title', 'label', 'code', 'firstname', 'displayname', 'username'];
const RANDOM_ID = /^urn:kindred:node:[^:]*$/;

/** The caption of a property graph's vertex: a value that seems to name it, or else the end of its id. */
export function captionOf(id, labels, properties) {
  const named = (wanted) => properties.find(({ name, text }) => text && name.toLowerCase() === wanted);
  const found = NAMING.map(named).find(Boolean) ?? properties.find(({ name, text }) => text && /name$/i.test(name)) ?? named('id');
  if (found) return found.text;
  return RANDOM_ID.test(id) ? properties[0]?.text ?? labels[0] ?? '' : id.match(/[^#/:]*$/)[0] || id;
}

export class Subgraph {
  vertices = new Map();
  edges = new Map();

  /** Whether the result holds values that a drawing does not show. */
  hasOtherValues = false;

  /** What was read, if that is less than the whole result. */
  extent;

  constructor(source) {
    this.source = source;
  }

  addVertex(vertex) {
    const known = this.vertices.get(vertex.id);
    if (!known || (known.isBare && !vertex.isBare)) this.vertices.set(vertex.id, vertex);
    return this.vertices.get(vertex.id);
  }

  /** Adds an edge between two vertices. */
  addEdge(edge, from, to) {
    this.addVertex(from);
    this.addVertex(to);
    this.edges.set(edge.id, edge);
  }

  /** The first edges that fit with their ends, and then the first other vertices. */
  bounded(maxVertices, maxEdges) {
    const ids = new Set();
    const edges = [];
    for (const edge of this.edges.values()) {
      if (edges.length === maxEdges) break;
      const added = [...new Set([edge.from, edge.to])].filter((id) => !ids.has(id));
      if (ids.size + added.length > maxVertices) continue;
      added.forEach((id) => ids.add(id));
      edges.push(edge);
    }
    for (const id of this.vertices.keys()) {
      if (ids.size < maxVertices) ids.add(id);
    }
    return { vertices: [...ids].map((id) => this.vertices.get(id)), edges };
  }
}
