// Short names for the store's IRIs.

const WELL_KNOWN = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  foaf: 'http://xmlns.com/foaf/0.1/',
};
const MAX_MADE_UP = 55;
const PREFIX = /^(\p{L}([\p{L}\d_.-]*[\p{L}\d_-])?)?$/u;

/** The namespace of each prefix. */
export const prefixes = new Map(Object.entries(WELL_KNOWN));

const namespaceOf = (iri) => iri.match(/^.*[#/:]/)?.[0] ?? '';

export const localName = (iri) => iri.slice(namespaceOf(iri).length) || iri;

/** Takes the store's own prefixes, then the well-known ones, and names any other namespace of some IRIs by its last word. */
export function learn(stored, iris) {
  prefixes.clear();
  for (const [prefix, namespace] of [...Object.entries(stored), ...Object.entries(WELL_KNOWN)]) {
    if (PREFIX.test(prefix) && !prefixes.has(prefix)) prefixes.set(prefix, namespace);
  }
  const most = prefixes.size + MAX_MADE_UP;
  const known = new Set(prefixes.values());
  for (const iri of iris) {
    const namespace = namespaceOf(iri);
    if (prefixes.size >= most || known.has(namespace) || !/^[a-z]+:[^\s<>"]+$/i.test(iri) || !shorten(iri).startsWith('<')) continue;
    let word = namespace.replace(/\.(owl|rdf|org|com)\b/g, '').match(/[a-z]+/gi).at(-1).toLowerCase();
    while (prefixes.has(word)) word += prefixes.size;
    prefixes.set(word, namespace);
    known.add(namespace);
  }
}

/** An IRI by the longest namespace that leaves a plain name. */
export function shorten(iri) {
  let best = null;
  for (const [prefix, namespace] of prefixes) {
    if (!iri.startsWith(namespace) || namespace.length <= (best?.length ?? 0)) continue;
    if (/^\w([\w-]*\w)?$/.test(iri.slice(namespace.length))) best = { prefix, length: namespace.length };
  }
  return best ? `${best.prefix}:${iri.slice(best.length)}` : `<${iri}>`;
}

/** An IRI for a reader, and not for a query. */
export const iriName = (iri) => shorten(iri).replace(/^<|>$/g, '');

/** What a literal's text does not show. */
export const literalNote = ({ language, datatype }) => (language ? `@${language}` : datatype && shorten(datatype));

/** A query with the declarations of the prefixes that it uses. */
export const declared = (query) =>
  [...prefixes]
    .filter(([prefix]) => query.includes(` ${prefix}:`))
    .map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>\n`)
    .join('') + query;

/** A label, a type or a key as a property graph has it. */
function plainName(iri) {
  try {
    return iri.startsWith('urn:kindred:') ? decodeURIComponent(localName(iri)) : localName(iri);
  } catch {
    return localName(iri);
  }
}

/** The same as Cypher writes it. */
export function cypherName(iri) {
  const name = plainName(iri);
  return /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** The same as a string of Gremlin. */
export const gremlinName = (iri) => `'${plainName(iri).replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}'`;

export const isLiteral = (kind) => !['TYPED', 'UNTYPED', 'GENERIC', 'RECENT'].includes(kind.category);

export function kindName(kind) {
  const names = kind.signature.map(localName);
  const more = kind.signatureSize > names.length ? ', …' : '';
  const fixed = { GENERIC: 'rare kinds', RECENT: 'recently added', TAGGED: 'tagged string', TRIPLE_TERM: 'triple term' };
  if (kind.category === 'TYPED') return names.join(' & ') + more;
  if (kind.category === 'UNTYPED') return names.length ? `has ${names.join(', ')}${more}` : 'has no predicates';
  return fixed[kind.category] ?? (kind.datatype ? shorten(kind.datatype) : 'literal');
}
