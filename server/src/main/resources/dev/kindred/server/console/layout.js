// Where the vertices of a drawing go.

/** The distance between the centres of two vertices, at which their captions rarely touch. */
const ROOM = 84;
const MAX_STRETCH = 1.8;

/** Lays out all of a Cytoscape graph by forces, in about the shape of its canvas. */
export function layOut(cy) {
  if (cy.edges().every((edge) => edge.isLoop())) {
    cy.layout({ name: 'grid', fit: false, condense: true, avoidOverlapPadding: ROOM / 3, nodeDimensionsIncludeLabels: true }).run();
    return;
  }
  // Forces do not untangle a graph, so they start from layers.
  cy.layout({ name: 'breadthfirst', fit: false, circle: cy.nodes().length > 20, spacingFactor: 1 }).run();
  cy.layout({
    name: 'cose', animate: false, fit: false, randomize: false, numIter: 300, coolingFactor: 0.98,
    idealEdgeLength: cy.nodes().length > 5 ? 90 : 170, nodeRepulsion: 200_000, edgeElasticity: 100, nodeOverlap: 20, componentSpacing: 70, gravity: 0.4,
  }).run();
  if (cy.elements().boundingBox().h > 1.1 * cy.elements().boundingBox().w) cy.nodes().positions((node) => ({ x: node.position('y'), y: node.position('x') }));
  const { w, h } = cy.elements().boundingBox();
  const stretch = Math.max(1, Math.min(MAX_STRETCH, (cy.width() / cy.height()) / (w / h)));
  cy.nodes().positions((node) => ({ x: stretch * node.position('x'), y: node.position('y') }));
}

/** Free places on rings around a centre, spread evenly where a ring has more than are needed. */
export function placesAround(centre, taken, count) {
  const places = [];
  for (let radius = Math.min(2.8 * ROOM, Math.max(1.6 * ROOM, count * ROOM / 7)); places.length < count; radius += 0.7 * ROOM) {
    const slots = Math.floor(2 * Math.PI * radius / (0.62 * ROOM));
    const free = Array.from({ length: slots }, (_, slot) => 2 * Math.PI * (slot + 0.5) / slots)
      .map((angle) => ({ x: centre.x + 1.7 * radius * Math.sin(angle), y: centre.y - 0.95 * radius * Math.cos(angle) }))
      .filter((place) => taken.every((other) => Math.hypot(place.x - other.x, place.y - other.y) > 0.7 * ROOM));
    const wanted = Math.min(free.length, count - places.length);
    places.push(...Array.from({ length: wanted }, (_, place) => free[Math.floor(place * free.length / wanted)]));
  }
  return places;
}
