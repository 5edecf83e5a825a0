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
    idealEdgeLength: cy.nodes().length > 5 ? 90 : 170, nodeRepulsion: 200_000, edgeElasticity: 100, nodeOverlap: 20, gravity: 0.4,
  }).run();
  const parts = cy.elements().components();
  const shape = cy.width() / cy.height();
  parts.forEach((part) => widen(part, parts.length === 1 ? shape : Math.min(shape, 1.5)));
  pack(parts, shape);
}

/** Turns a connected part on its side if it is tall, and stretches it toward a ratio of width to height. */
function widen(part, shape) {
  const box = () => part.nodes().boundingBox({ includeLabels: false });
  if (box().h > box().w) part.nodes().positions((node) => ({ x: node.position('y'), y: node.position('x') }));
  const stretch = Math.max(1, Math.min(MAX_STRETCH, shape * box().h / box().w));
  part.nodes().positions((node) => ({ x: stretch * node.position('x'), y: node.position('y') }));
}

/** Puts connected parts in rows, the tallest first. */
function pack(parts, shape) {
  const gap = ROOM / 2.5;
  const boxes = parts.map((part) => ({ part, ...part.boundingBox() })).sort((a, b) => b.h - a.h);
  const width = 1.15 * Math.sqrt(shape * boxes.reduce((area, { w, h }) => area + (w + gap) * (h + gap), 0));
  let [x, y, bottom] = [0, 0, 0];
  for (const { part, x1, y1, w, h } of boxes) {
    if (x > 0 && x + w > width) [x, y] = [0, bottom];
    part.nodes().shift({ x: x - x1, y: y - y1 });
    x += w + gap;
    bottom = Math.max(bottom, y + h + gap);
  }
}

/** Free places on rings around a centre, as far apart as they can be. */
export function placesAround(centre, taken, count) {
  const places = [];
  for (let radius = Math.min(2.8 * ROOM, Math.max(1.6 * ROOM, count * ROOM / 7)); places.length < count; radius += 0.7 * ROOM) {
    const freeAmong = (slots) => Array.from({ length: slots }, (_, slot) => 2 * Math.PI * (slot + 0.3) / slots)
      .map((angle) => ({ x: centre.x + 1.7 * radius * Math.sin(angle), y: centre.y - 0.95 * radius * Math.cos(angle) }))
      .filter((place) => taken.every((other) => Math.hypot(place.x - other.x, place.y - other.y) > 0.7 * ROOM));
    const [wanted, most] = [count - places.length, Math.floor(2 * Math.PI * radius / (0.62 * ROOM))];
    let slots = Math.min(wanted, most);
    while (slots < most && freeAmong(slots).length < wanted) slots++;
    places.push(...freeAmong(slots).slice(0, wanted));
  }
  return places;
}
