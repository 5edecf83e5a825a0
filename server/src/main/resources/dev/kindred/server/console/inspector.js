// The panel beside a drawing, which tells of one vertex or edge.
import { element, failure, number } from './page.js';

const MAX_CHARACTERS = 2000;

export const dot = (colour) => element('i', { class: 'dot', style: `background: ${colour}` });

const cut = (text) => (text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text);

const small = (note) => (note ? element('small', {}, note) : []);

const arrow = (outgoing) => (outgoing ? '→' : '←');

function propertyList(title, properties) {
  if (!properties.length) return [];
  const rows = properties.flatMap(({ name, text, note }, place) =>
    [element('dt', {}, name === properties[place - 1]?.name ? '' : name), element('dd', {}, cut(text), small(note))]);
  return [element('h3', {}, title), element('dl', {}, rows)];
}

export const edgePanel = (edge, from, to) => [
  element('h2', {}, edge.type ?? 'A step of a path', small(edge.note)),
  element('p', { class: 'note' }, `${cut(from.caption)} ${edge.type === undefined ? 'to' : '→'} ${cut(to.caption)}`),
  ...propertyList('Properties', edge.properties),
];

function linkList(id, { group, offset, groups, links }, size, actions) {
  const all = groups.reduce((sum, each) => sum + each.count, 0);
  if (!all) return [element('p', { class: 'note' }, 'It has no neighbours.')];
  const chosen = groups.findIndex((each) => each.type === group?.type && each.outgoing === group?.outgoing);
  const total = group ? groups[chosen]?.count ?? 0 : all;
  const last = Math.max(0, Math.ceil(total / size) - 1) * size;
  const filter = element('select', { 'aria-label': 'Edges to show', change: ({ target }) => actions.turn(groups[target.selectedIndex - 1], 0) },
    element('option', {}, `All edges (${number(all)})`),
    groups.map((each) => element('option', {}, `${arrow(each.outgoing)} ${each.type} (${number(each.count)})`)));
  filter.selectedIndex = chosen + 1;
  const turner = (text, title, to) => {
    const target = Math.max(0, Math.min(last, to));
    return element('button', { title, 'aria-label': title, click: () => actions.turn(group, target), ...(target === offset && { disabled: '' }) }, text);
  };
  const item = ({ edge, other }) => element('li', {}, element('button', { title: other.id, click: () => actions.open(other.id) },
    dot(actions.colourOf(other)), element('span', {}, cut(other.caption)), small(`${arrow(edge.from === id)} ${edge.type}`), small(edge.note)));
  return [
    element('h3', {}, 'Neighbours'),
    filter,
    element('div', { class: 'pager' },
      element('span', {}, `${links.length ? `${number(offset + 1)}–${number(offset + links.length)}` : 'None'} of ${number(total)}`),
      turner('«', 'First page', 0), turner('‹', 'Previous page', offset - size),
      turner('›', 'Next page', offset + size), turner('»', 'Last page', last),
      element('button', { title: 'Take these neighbours out of the drawing', click: actions.close }, 'Hide')),
    element('ul', {}, links.map(item)),
  ];
}

/** `page` is the one that is drawn, if any, and `inResult` the properties that the query may have made up. */
export function vertexPanel(vertex, { page, size, inResult, isReading, error }, actions) {
  const key = ({ name, text }) => JSON.stringify([name, cut(text)]);
  const properties = vertex.properties ?? [];
  const listed = new Set(properties.map(key));
  return [
    element('h2', {}, dot(actions.colourOf(vertex)), cut(vertex.caption)),
    element('p', { class: 'id' }, vertex.id),
    element('div', {}, vertex.labels.flatMap((label) => [element('span', { class: 'chip' }, label), ' '])),
    ...propertyList('Properties', properties),
    ...propertyList('Also in the result', inResult.filter((property) => !listed.has(key(property)))),
    ...(error ? [failure(error)] : []),
    ...(page?.isStored ? linkList(vertex.id, page, size, actions) : []),
    ...(page && !page.isStored ? [element('p', { class: 'note' }, 'The store does not have this vertex.')] : []),
    ...(isReading && !page ? [element('p', { class: 'note' }, 'Reading…')] : []),
  ];
}
