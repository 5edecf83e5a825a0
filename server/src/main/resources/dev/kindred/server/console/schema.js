// Draws the schema as three columns: subjects' kinds, predicates, objects' kinds. Labels have a row
// each and so never collide, and what does not fit is summed up in one box.
import { isLiteral, kindName, shorten } from './names.js';
import { brief, element, number, shape } from './page.js';

const MAX_KINDS = 15;
const WIDTH = 1100;
const BOX = 250;
const ROW = 30;
const REST = -1;

/** The kinds at one end of the flows, each placed near its predicates, and the lines to them. */
function side(flows, end) {
  const totals = new Map();
  flows.forEach((flow) => flow[end].forEach(({ kind, edges }) => totals.set(kind, (totals.get(kind) ?? 0) + edges / flow.edges)));
  const kept = new Set([...totals].sort((a, b) => b[1] - a[1]).slice(0, MAX_KINDS).map(([kind]) => kind));
  const lines = flows.flatMap((flow, row) => {
    const shown = flow[end].filter((share) => kept.has(share.kind));
    const rest = flow.edges - shown.reduce((sum, share) => sum + share.edges, 0);
    return [...shown, ...(rest > 0 ? [{ kind: REST, edges: rest }] : [])].map((share) => ({ ...share, row }));
  });
  const middle = (kind) => {
    const rows = lines.filter((line) => line.kind === kind).map((line) => line.row);
    return kind === REST ? Infinity : rows.reduce((sum, row) => sum + row) / rows.length;
  };
  return { lines, kinds: [...new Set(lines.map((line) => line.kind))].sort((a, b) => middle(a) - middle(b)) };
}

function box(x, y, style, name, count, lines, actions = {}) {
  const light = (on) => () => lines.forEach((line) => line.classList.toggle('lit', on));
  return shape('g', { class: style, transform: `translate(${x} ${y - 12})`, pointerenter: light(true), pointerleave: light(false), ...actions },
    shape('title', {}, count === null ? name : `${name}: ${number(count)}`),
    shape('rect', { width: BOX, height: 24, rx: style === 'predicate' ? 12 : 4 }),
    shape('text', { x: 10, y: 16.5 }, name.length > 29 ? `${name.slice(0, 28)}…` : name),
    shape('text', { class: 'count', x: BOX - 10, y: 16.5, 'text-anchor': 'end' }, count === null ? '' : brief(count)));
}

/** The picture of a schema. `focus` is called with the kind to look at, or with nothing for all. */
export function drawSchema(schema, isFocused, focus) {
  const { flows } = schema;
  if (!flows.length) return [element('p', { class: 'note' }, 'The store has no predicates to draw yet.')];
  const sides = [side(flows, 'subjects'), side(flows, 'objects')];
  const height = ROW * Math.max(flows.length, ...sides.map((each) => each.kinds.length)) + 10;
  const y = (place, count) => 5 + (height - 10) * (place + 0.5) / count;
  const middle = (WIDTH - BOX) / 2;
  const most = flows[0].edges;
  const boxes = sides.flatMap(({ lines, kinds }, right) => {
    const [from, to] = right ? [WIDTH - 12 - BOX, middle + BOX] : [12 + BOX, middle];
    for (const line of lines) {
      const [start, end] = [y(kinds.indexOf(line.kind), kinds.length), y(line.row, flows.length)];
      const d = `M${from} ${start} C${(from + to) / 2} ${start} ${(from + to) / 2} ${end} ${to} ${end}`;
      line.path = shape('path', { d, 'stroke-width': 0.8 + 9 * Math.sqrt(line.edges / most) }, shape('title', {}, `${number(line.edges)} triples`));
    }
    return kinds.map((id, place) => {
      const at = [right ? from : 12, y(place, kinds.length)];
      const paths = lines.filter((line) => line.kind === id).map((line) => line.path);
      if (id === REST) return box(...at, 'rest', 'other kinds', null, paths);
      const kind = schema.kinds[id];
      const actions = { tabindex: 0, click: () => focus(id), keydown: (event) => event.key === 'Enter' && focus(id) };
      return box(...at, isLiteral(kind) ? 'literal' : 'kind', kindName(kind), kind.size, paths, actions);
    });
  });
  const lines = sides.flatMap((each) => each.lines);
  const predicates = flows.map((flow, row) => box(middle, y(row, flows.length), 'predicate', shorten(flow.predicate), flow.edges,
    lines.filter((line) => line.row === row).map((line) => line.path)));
  const caption = isFocused
    ? ['The largest predicates at one kind. ', element('button', { click: () => focus() }, 'Show all')]
    : [`The ${flows.length} largest of ${number(schema.predicateCount)} predicates, from subjects to objects. Click a kind to see its own.`];
  return [
    element('p', { class: 'note' }, caption),
    element('div', { class: 'scroll' }, shape('svg', { viewBox: `0 0 ${WIDTH} ${height}` }, lines.map((line) => line.path), boxes, predicates)),
  ];
}
