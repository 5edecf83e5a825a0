// Everything from the store enters the page through these, and so only ever as text.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat());
  return node;
}

export const element = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export const number = (value) =>
  value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : 0, notation: value < 1e12 ? 'standard' : 'scientific' });

export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

export const failure = (error) => element('p', { class: 'error', role: 'alert' }, error.message);

export const brief = (value) => value.toLocaleString('en', { notation: 'compact' });

export function duration(micros) {
  if (micros < 1000) return `${micros.toFixed(micros < 10 ? 1 : 0)} µs`;
  return micros < 1e6 ? `${(micros / 1000).toFixed(1)} ms` : `${(micros / 1e6).toFixed(2)} s`;
}

/** Sends a request with the token, and throws the server's own words if it is refused. */
export async function request(path, options = {}) {
  const token = byId('token').value.trim();
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const reply = await fetch(path, { ...options, headers });
  if (reply.ok) return reply;
  if (reply.headers.get('Content-Type')?.startsWith('application/')) {
    const { errors, message } = await reply.json();
    throw new Error(errors ? `${errors[0].message}\n${errors[0].code}` : message);
  }
  throw new Error(await reply.text());
}
