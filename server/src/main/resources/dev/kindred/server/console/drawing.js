// Draws vertices and edges with Cytoscape.js. Captions go on a canvas, and the library gets ids of our own making, so
// that no name in the store is read as HTML or as a selector.
import { layOut, placesAround } from './layout.js';

const MAX_CAPTION = 22;
const MAX_FIT_ZOOM = 1.25;
const PADDING = 24;
const FONT_SIZE = 13;
/** Among more edges than this, their captions wait for the pointer or for a closer look. */
const FEW_EDGES = 45;

const TEXT = { label: 'data(caption)', 'font-family': 'system-ui, sans-serif', 'min-zoomed-font-size': 6 };
const STYLE = [
  {
    selector: 'node',
    style: {
      ...TEXT, width: 28, height: 28, 'background-color': 'data(colour)', 'border-width': 2, 'border-color': '#fff', color: '#1d2433',
      'font-size': FONT_SIZE, 'text-valign': 'bottom', 'text-margin-y': 3, 'text-outline-color': '#fcfdff', 'text-outline-width': 2, 'text-events': 'yes',
    },
  },
  {
    selector: 'edge',
    style: {
      ...TEXT, width: 1.4, 'curve-style': 'bezier', 'control-point-step-size': 36, 'line-color': '#b4bdd1', 'target-arrow-color': '#939fb9',
      'target-arrow-shape': 'triangle', color: '#5b657c', 'font-size': FONT_SIZE - 2, 'text-rotation': 'autorotate',
      'text-background-color': '#fcfdff', 'text-background-opacity': 1, 'text-background-padding': 1, 'text-events': 'yes',
    },
  },
  { selector: 'edge:loop', style: { 'control-point-step-size': 46, 'loop-direction': '0deg', 'loop-sweep': '60deg', 'text-rotation': 'none' } },
  { selector: 'edge.crowded', style: { 'min-zoomed-font-size': 12 } },
  { selector: 'edge.step', style: { 'line-style': 'dashed', 'target-arrow-shape': 'none' } },
  { selector: 'node.chosen', style: { 'border-color': '#1d2433', 'border-width': 3, 'font-weight': 'bold', 'min-zoomed-font-size': 0, 'z-index': 1 } },
  { selector: 'edge.chosen, edge.pointed', style: { 'min-zoomed-font-size': 0, 'z-index': 1, width: 2.5, 'line-color': '#2457d6', 'target-arrow-color': '#2457d6', color: '#2457d6' } },
];

/** A page has one drawing at a time. The library would keep an earlier one alive. */
let current;

function short(text) {
  const letters = [...text.slice(0, 4 * MAX_CAPTION).replace(/\s+/g, ' ')];
  return letters.length > MAX_CAPTION ? `${letters.slice(0, MAX_CAPTION - 1).join('')}…` : letters.join('');
}

/** @param actions what a click on a `vertex`, an `edge` or `nothing` does */
export async function createDrawing(container, actions) {
  const { default: cytoscape } = await import('./cytoscape.min.js');
  current?.destroy();
  const cy = (current = cytoscape({ container, style: STYLE, minZoom: 0.05, maxZoom: 4, autounselectify: true, boxSelectionEnabled: false }));
  const nodes = new Map();
  const lines = new Map();
  let serial = 0;
  let enlargement = 1;

  cy.on('tap', ({ target }) => {
    if (target === cy) actions.nothing();
    else if (target.isNode()) actions.vertex(target.scratch('_shown').id);
    else actions.edge(target.scratch('_shown'));
  });
  cy.on('mouseover mouseout', '*', ({ type, target }) => {
    container.style.cursor = type === 'mouseover' ? 'pointer' : '';
    target.toggleClass('pointed', type === 'mouseover');
  });
  // From afar the captions shrink less than the rest, so that they can still be read.
  cy.on('zoom', () => enlargeCaptions(Math.max(1, Math.min(1.5, Math.round(3.6 / cy.zoom()) / 4))));
  // The library remembers where the canvas is, and does not notice when something above it grows.
  container.addEventListener('pointerenter', () => cy.resize());

  function enlargeCaptions(factor) {
    if (factor === enlargement) return;
    enlargement = factor;
    cy.style([...STYLE, { selector: 'node', style: { 'font-size': FONT_SIZE * factor } }, { selector: 'edge', style: { 'font-size': (FONT_SIZE - 2) * factor } }]);
  }

  function fit(part) {
    cy.fit(part, PADDING);
    if (cy.zoom() > MAX_FIT_ZOOM) cy.zoom(MAX_FIT_ZOOM).center(part);
  }

  function arrange() {
    enlargeCaptions(1);
    layOut(cy);
    fit(cy.elements());
  }

  function keepOnly(drawn, wanted) {
    const ids = new Set(wanted.map((each) => each.id));
    for (const [id, each] of drawn) {
      if (ids.has(id)) continue;
      each.remove();
      drawn.delete(id);
    }
  }

  /** Draws exactly these. Vertices that stay keep their places, and new ones go around the one whose id is `near`. */
  function show(vertices, edges, near) {
    const isFirst = !nodes.size;
    const added = vertices.filter((vertex) => !nodes.has(vertex.id));
    cy.batch(() => {
      keepOnly(lines, edges);
      keepOnly(nodes, vertices);
      const centre = nodes.get(near)?.position();
      const places = centre ? placesAround(centre, cy.nodes().map((node) => node.position()), added.length) : [];
      added.forEach(({ id, colour }, place) =>
        nodes.set(id, cy.add({ group: 'nodes', data: { id: `v${serial++}`, caption: '', colour }, position: places[place] })));
      vertices.forEach((vertex) => nodes.get(vertex.id).data({ caption: short(vertex.caption), colour: vertex.colour }).scratch('_shown', vertex));
      for (const edge of edges) {
        if (!lines.has(edge.id)) {
          const data = { id: `e${serial++}`, source: nodes.get(edge.from).id(), target: nodes.get(edge.to).id(), caption: short(edge.caption ?? edge.type ?? '') };
          lines.set(edge.id, cy.add({ group: 'edges', data, classes: edge.type === undefined ? 'step' : '' }));
        }
        lines.get(edge.id).scratch('_shown', edge).toggleClass('crowded', edges.length > FEW_EDGES);
      }
    });
    if (isFirst) arrange();
    else if (added.length && nodes.has(near)) bringIntoView(nodes.get(near).closedNeighborhood());
  }

  function bringIntoView(part) {
    const [box, view] = [part.boundingBox(), cy.extent()];
    if (box.x1 < view.x1 || box.x2 > view.x2 || box.y1 < view.y1 || box.y2 > view.y2) fit(part);
  }

  function select(id) {
    cy.elements('.chosen').removeClass('chosen');
    (nodes.get(id) ?? lines.get(id))?.addClass('chosen');
  }

  const zoom = (factor) => cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });

  return { show, select, zoom, arrange, fit: () => fit(cy.resize().elements()) };
}
