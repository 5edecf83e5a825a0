// Turns the typed JSON of a reply to Cypher into text. Plain JSON would round a large integer, and
// would not tell 1.0 from 1, a date from a string, or a path from a list.
import { request } from './page.js';

/** Sends a request of the Query API, whose reply is typed. */
export function postCypher(fields, signal) {
  const headers = { 'Content-Type': 'application/json', Accept: 'application/vnd.neo4j.query' };
  return request('db/kindred/query/v2', { method: 'POST', headers, body: JSON.stringify(fields), signal });
}

const name = (text) => (/^[\p{L}_][\p{L}\d_]*$/u.test(text) ? text : `\`${text.replaceAll('`', '``')}\``);

const fields = (map) => `{${Object.entries(map).map(([key, each]) => `${name(key)}: ${literal(each)}`).join(', ')}}`;

function entity(labels, properties) {
  const names = labels.map((label) => `:${name(label)}`).join('');
  return `${names}${Object.keys(properties).length ? ` ${fields(properties)}` : ''}`.trim();
}

function path(parts) {
  return parts.map((part, place) => {
    if (place % 2 === 0) return literal(part);
    const forward = part._value._start_node_element_id === parts[place - 1]._value._element_id;
    return forward ? `-${literal(part)}->` : `<-${literal(part)}-`;
  }).join('');
}

function literal({ $type: type, _value: value }) {
  switch (type) {
    case 'String': return JSON.stringify(value);
    case 'List': return `[${value.map(literal).join(', ')}]`;
    case 'Map': return fields(value);
    case 'Node': return `(${entity(value._labels, value._properties)})`;
    case 'Relationship': return `[${entity([value._type], value._properties)}]`;
    case 'Path': return path(value);
    default: return String(value);
  }
}

/** A value as Cypher writes it, but a string without its quotes. */
export const cypherText = (typed) => (typed.$type === 'String' ? typed._value : literal(typed));

export const isNumber = ({ $type: type, _value: value }) => (type === 'Integer' || type === 'Float') && Number.isFinite(Number(value));

/** The name of a type that the value's text does not show, if it has one. */
export const hiddenType = (typed) => (/Date|Time|Duration|Base64/.test(typed.$type) ? typed.$type : undefined);

const plainFields = (map) => `{${Object.entries(map).map(([key, each]) => `${JSON.stringify(key)}:${plainJson(each)}`).join(',')}}`;

const plainEntity = (head, value) =>
  `${JSON.stringify({ elementId: value._element_id, ...head }).slice(0, -1)},"properties":${plainFields(value._properties)}}`;

/** The text of a value in plain JSON, with every digit of its numbers. */
export function plainJson(typed) {
  const value = typed._value;
  switch (typed.$type) {
    case 'List':
    case 'Path': return `[${value.map(plainJson).join(',')}]`;
    case 'Map': return plainFields(value);
    case 'Node': return plainEntity({ labels: value._labels }, value);
    case 'Relationship':
      return plainEntity({ startNodeElementId: value._start_node_element_id, endNodeElementId: value._end_node_element_id, type: value._type }, value);
    default: return isNumber(typed) ? value : JSON.stringify(value);
  }
}

/** A plan's rows, the last step first. Below a step stand its further inputs, indented, and then its first. */
export const planRows = (step, depth = 0) => [
  ['| '.repeat(depth) + step.operatorType, step.arguments.Details, Math.round(step.arguments.EstimatedRows), step.records ?? ''],
  ...step.children.map((child, place) => planRows(child, depth + Math.min(1, place))).reverse().flat(),
];
