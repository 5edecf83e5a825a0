// Reads terms as N-Triples writes them.

const ESCAPES = { t: '\t', n: '\n', r: '\r', b: '\b', f: '\f' };
const IRI = /^<([^<>]*)>$/;
const LITERAL = /^"(.*)"(?:(@[\w-]+)|\^\^<([^<>]*)>)?$/s;

const unescaped = (text) =>
  text.replace(/\\(u.{4}|U.{8}|.)/g, (_, code) =>
    (code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : ESCAPES[code] ?? code));

/** The store's own label of a blank node. One that a syntax could not hold comes in hex. */
function blankLabel(written) {
  if (!written.startsWith('x.0')) return written;
  return new TextDecoder().decode(Uint8Array.from(written.slice(3).match(/../g) ?? [], (pair) => parseInt(pair, 16)));
}

/** One of `{iri}`, `{blank}` and `{text, language, datatype}`. A triple term is its text. */
export function parseTerm(written) {
  const iri = written.match(IRI)?.[1];
  if (iri !== undefined) return { iri: unescaped(iri) };
  if (written.startsWith('_:')) return { blank: `_:${blankLabel(written.slice(2))}` };
  const [, text, tag, datatype] = written.match(LITERAL) ?? [];
  return text === undefined ? { text: written } : { text: unescaped(text), language: tag?.slice(1), datatype };
}
