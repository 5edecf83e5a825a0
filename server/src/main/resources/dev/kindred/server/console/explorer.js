// Decides what a drawing shows: a bounded part of the result, and one page of links for each vertex that was opened.
import { createDrawing } from './drawing.js';
import { dot, edgePanel, vertexPanel } from './inspector.js';
import { counted, element, failure, number } from './page.js';

const MAX_VERTICES = 200;
const MAX_EDGES = 500;
const PAGE = 25;
const COLOURS = ['#4a7bea', '#f0982d', '#35ab78', '#e05a6b', '#9268d6', '#27aec4', '#c9b422', '#e07ac0', '#96694c', '#7fb83a'];
const UNLABELLED = '#a3adc2';

const labelsOf = (vertex) => vertex.labels.toSorted().join(' & ');

class Explorer {
  /** All that is known of each vertex that is drawn, or was. */
  vertices = new Map();
  /** By a vertex's id: `{ group, offset, groups, links, kept, isStored }`. */
  pages = new Map();
  colours = new Map([['', UNLABELLED]]);
  reading = new AbortController();
  canvas = element('div', { class: 'canvas', role: 'img', 'aria-label': 'The result as a graph' });
  legend = element('div', { class: 'legend' });
  panel = element('aside', { class: 'inspector' });

  constructor(graph) {
    this.graph = graph;
    this.result = graph.bounded(MAX_VERTICES, MAX_EDGES);
    this.result.vertices.forEach((vertex) => this.vertices.set(vertex.id, vertex));
    const button = (text, title, click) => element('button', { title, 'aria-label': title, click }, text);
    const zoom = element('div', { class: 'zoom' },
      button('+', 'Zoom in', () => this.drawing?.zoom(1.4)),
      button('−', 'Zoom out', () => this.drawing?.zoom(1 / 1.4)),
      button('Fit', 'Fit the whole graph', () => this.drawing?.fit()),
      button('Arrange', 'Lay the graph out again', () => this.drawing?.arrange()),
      document.fullscreenEnabled ? button('Full screen', 'Enter or leave the full screen', () => this.toggleFullScreen()) : []);
    const stage = element('div', { class: 'stage' }, this.canvas, element('div', { class: 'tools' }, this.legend, zoom));
    this.frame = element('div', { class: 'explorer', fullscreenchange: () => this.drawing?.fit() }, stage, this.panel);
    this.root = element('div', {}, this.bound(), this.frame);
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.frame.requestFullscreen();
  }

  /** Says how much of the result is left out. */
  bound() {
    const { graph, result } = this;
    if (!graph.extent && result.vertices.length === graph.vertices.size && result.edges.length === graph.edges.size) return [];
    return element('div', { class: 'bound' },
      `This draws ${number(result.vertices.length)} of ${counted(graph.vertices.size, 'vertex', 'vertices')} and `
      + `${number(result.edges.length)} of ${counted(graph.edges.size, 'edge')}${graph.extent ? ` in ${graph.extent}` : ''}.`);
  }

  async start(opened) {
    const bare = this.result.vertices.filter((vertex) => vertex.isBare).map((vertex) => vertex.id);
    const actions = { vertex: (id) => this.open(id), edge: (edge) => this.showEdge(edge), nothing: () => this.showAll() };
    // Without their labels the vertices can still be drawn, and a click on one tells what is wrong.
    const [drawing, found] = await Promise.all([createDrawing(this.canvas, actions), bare.length ? this.graph.source.find(bare).catch(() => []) : []]);
    this.drawing = drawing;
    found.forEach((vertex) => this.learn(vertex));
    this.draw();
    if (opened === undefined) this.showAll();
    else await this.turn(opened, undefined, 0).then(() => this.drawing.fit());
  }

  colourOf = (vertex) => {
    const labels = labelsOf(vertex);
    const place = this.colours.size - 1;
    if (!this.colours.has(labels)) this.colours.set(labels, COLOURS[place] ?? `hsl(${Math.round(place * 137.5) % 360}, 45%, 58%)`);
    return this.colours.get(labels);
  };

  /** @param near the id of the vertex around which new ones go */
  draw(near) {
    const linked = [...this.pages.values()].flatMap((page) => [...page.kept, ...page.links.map((link) => link.edge)]);
    const edges = [...new Map([...this.result.edges, ...linked].map((edge) => [edge.id, edge])).values()];
    const ids = new Set([...this.result.vertices.map((vertex) => vertex.id), ...this.pages.keys(), ...edges.flatMap((edge) => [edge.from, edge.to])]);
    this.drawn = [...ids].map((id) => this.vertices.get(id));
    this.drawing.show(this.drawn.map((vertex) => ({ ...vertex, colour: this.colourOf(vertex) })), edges, near);
    const byLabels = new Map();
    this.drawn.forEach((vertex) => byLabels.set(labelsOf(vertex), (byLabels.get(labelsOf(vertex)) ?? 0) + 1));
    this.legend.replaceChildren(...[...byLabels].map(([labels, count]) =>
      element('span', {}, dot(this.colours.get(labels)), labels || 'No label', element('small', {}, number(count)))));
  }

  /** Fills the panel, in place of anything that is being read for it. */
  inspect(id, content) {
    this.reading.abort();
    this.reading = new AbortController();
    this.drawing.select(id);
    this.panel.replaceChildren(...content);
  }

  showAll() {
    const item = (vertex) => element('li', {}, element('button', { click: () => this.open(vertex.id) }, dot(this.colourOf(vertex)), vertex.caption));
    this.inspect(undefined, [
      element('p', { class: 'note' }, 'Click a vertex to see its properties and neighbours.'),
      element('ul', {}, this.drawn.map(item)),
    ]);
  }

  showEdge(edge) {
    this.inspect(edge.id, edgePanel(edge, this.vertices.get(edge.from), this.vertices.get(edge.to)));
  }

  showVertex(id, state) {
    const inResult = this.graph.source.mayInvent ? this.graph.vertices.get(id)?.properties ?? [] : [];
    this.inspect(id, vertexPanel(this.vertices.get(id), { inResult, size: PAGE, ...state }, {
      colourOf: this.colourOf,
      open: (other) => this.open(other),
      turn: (group, offset) => this.turn(id, group, offset),
      close: () => {
        this.pages.delete(id);
        this.draw();
        this.showAll();
      },
    }));
  }

  open(id) {
    const page = this.pages.get(id);
    if (page) this.showVertex(id, { page });
    else this.turn(id, undefined, 0);
  }

  /** Draws a page of a vertex's links in place of the one before. Links to opened vertices stay. */
  async turn(id, group, offset) {
    const before = this.pages.get(id);
    const focused = this.panel.contains(document.activeElement) && document.activeElement.getAttribute('aria-label');
    this.showVertex(id, { page: before, isReading: true });
    const { signal } = this.reading;
    try {
      const { vertex, groups, links } = await this.graph.source.open(id, { group, offset, limit: PAGE }, signal);
      if (signal.aborted) return;
      if (vertex) this.learn(vertex);
      links.forEach((link) => this.learn(link.other));
      const earlier = before ? [...before.kept, ...before.links.map((link) => link.edge)] : [];
      const kept = [...new Set(earlier)].filter((edge) => this.pages.has(edge.from) && this.pages.has(edge.to));
      const page = { group, offset, groups, links, kept, isStored: Boolean(vertex) };
      this.pages.set(id, page);
      this.draw(id);
      this.showVertex(id, { page });
      [...this.panel.querySelectorAll('[aria-label]')].find((control) => control.getAttribute('aria-label') === focused)?.focus();
    } catch (error) {
      if (!signal.aborted) this.showVertex(id, { page: before, error });
    }
  }

  /** Takes the store's word on a vertex, but for the caption and the labels that a query made up. */
  learn(vertex) {
    const known = this.vertices.get(vertex.id);
    const given = this.graph.source.mayInvent ? this.graph.vertices.get(vertex.id) : undefined;
    this.vertices.set(vertex.id, {
      ...vertex,
      ...(given?.isNamed && { caption: given.caption }),
      ...(given?.labels.length && { labels: given.labels }),
      properties: vertex.properties ?? known?.properties,
    });
  }
}

/**
 * The element that draws a `Subgraph`. It does no work, and loads no library, until it is visible.
 * @param opened the id of a vertex whose properties and neighbours are shown at once, if any
 */
export function explore(graph, opened) {
  const explorer = new Explorer(graph);
  const observer = new ResizeObserver(() => {
    if (!explorer.canvas.clientWidth) return;
    observer.disconnect();
    explorer.start(opened).catch((error) => explorer.root.replaceChildren(failure(error)));
  });
  observer.observe(explorer.canvas);
  return explorer.root;
}
