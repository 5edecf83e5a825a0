// Reads Gremlin's results from GraphSON 3, and writes them as text. A number stays the digits that came, since
// JavaScript would round a large one.
import { request } from './page.js';

// A quote inside a string is escaped, so this matches nothing there.
const NUMBER = /([,{]"@value":)(-?\d[\d.eE+-]*)/g;
const NUMERIC = /^gx?:(Int\d+|Byte|Float|Double|BigInteger|BigDecimal)$/;

export function postGremlin(gremlin, bindings, signal) {
  const headers = { 'Content-Type': 'application/json', Accept: 'application/vnd.gremlin-v3.0+json' };
  return request('gremlin', { method: 'POST', headers, body: JSON.stringify({ gremlin, bindings }), signal });
}

const pairs = (flat) => Array.from({ length: flat.length / 2 }, (_, place) => flat.slice(2 * place, 2 * place + 2));

const fields = (object) => ({ type: 'Map', entries: Object.entries(object).map(([key, each]) => [decode(key), decode(each)]) });

const elementOf = (type, id, label, properties) => ({
  type,
  id: decode(id).text,
  label,
  properties: properties && Object.entries(properties).flatMap(([name, each]) => [each].flat().map((one) => [name, decode(one['@value'].value)])),
});

/** A value as `{ type }` and one of `text`, `items`, `entries`, or an element's `id`, `label` and `properties`. */
function decode(json) {
  if (json === null) return { type: 'Null', text: 'null' };
  if (typeof json !== 'object') return { type: typeof json === 'string' ? 'String' : 'Plain', text: String(json) };
  if (Array.isArray(json)) return { type: 'List', items: json.map(decode) };
  const { '@type': name, '@value': value } = json;
  if (typeof name !== 'string') return fields(json);
  switch (name) {
    case 'g:Map': return { type: 'Map', entries: pairs(value.map(decode)) };
    case 'g:BulkSet': return { type: 'List', items: pairs(value.map(decode)).flatMap(([item, bulk]) => Array(Number(bulk.text)).fill(item)) };
    case 'g:Tree': return { type: 'Tree', entries: value.map((branch) => [decode(branch.key), decode(branch.value)]) };
    case 'g:Path': return { type: 'Path', items: decode(value.objects).items };
    case 'g:Vertex': return elementOf('Vertex', value.id, value.label, value.properties);
    case 'g:Edge':
      return { ...elementOf('Edge', value.id, value.label, value.properties), from: elementOf('Vertex', value.outV, value.outVLabel), to: elementOf('Vertex', value.inV, value.inVLabel) };
    case 'g:VertexProperty':
    case 'g:Property': return { type: 'Map', entries: [[decode(value.key ?? value.label), decode(value.value)]] };
    default: return typeof value === 'object' ? decode(value) : { type: NUMERIC.test(name) ? 'Number' : name.replace(/^\w+:/, ''), text: String(value) };
  }
}

/** The results in the text of a reply. */
export const resultsOf = (text) => decode(JSON.parse(text.replace(NUMBER, '$1"$2"')).result.data).items ?? [];

const entriesText = (entries) => `{${entries.map(([key, each]) => `${gremlinText(key)}: ${literal(each)}`).join(', ')}}`;

const propertiesText = ({ properties }) => (properties?.length ? ` {${properties.map(([name, each]) => `${name}: ${literal(each)}`).join(', ')}}` : '');

function literal(value) {
  switch (value.type) {
    case 'String': return JSON.stringify(value.text);
    case 'List': return `[${value.items.map(literal).join(', ')}]`;
    case 'Path': return `path[${value.items.map(literal).join(', ')}]`;
    case 'Map':
    case 'Tree': return entriesText(value.entries);
    case 'Vertex': return `v[${value.id}] ${value.label}${propertiesText(value)}`;
    case 'Edge': return `e[${value.from.id}-${value.label}->${value.to.id}]${propertiesText(value)}`;
    default: return value.text;
  }
}

/** A value as text, and a string without its quotes. */
export const gremlinText = (value) => (value.type === 'String' ? value.text : literal(value));

/** The name of a type that the value's text does not show, if it has one. */
export const hiddenType = ({ type }) => (/Date|Time|Duration|UUID|ByteBuffer/.test(type) ? type : undefined);
