// Short names for the store's IRIs.

const WELL_KNOWN = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  foaf: 'http://xmlns.com/foaf/0.1/',
};
const MAX_PREFIXES = 60;

/** The namespace of each prefix. */
export const prefixes = new Map(Object.entries(WELL_KNOWN));

const namespaceOf = (iri) => iri.match(/^.*[#/:]/)?.[0] ?? '';

export const localName = (iri) => iri.slice(namespaceOf(iri).length) || iri;

/** Gives the namespaces of some IRIs prefixes, each made of its last word. */
export function learn(iris) {
  const known = new Set(prefixes.values());
  for (const namespace of new Set(iris.filter((iri) => /^[a-z]+:[^\s<>"]+$/i.test(iri)).map(namespaceOf))) {
    if (known.has(namespace) || prefixes.size >= MAX_PREFIXES) continue;
    const word = namespace.replace(/\.(owl|rdf|org|com)\b/g, '').match(/[a-z]+/gi).at(-1).toLowerCase();
    prefixes.set(prefixes.has(word) ? word + prefixes.size : word, namespace);
  }
}

export function shorten(iri) {
  const found = [...prefixes].find(([, namespace]) => namespace === namespaceOf(iri));
  return found && /^\w([\w-]*\w)?$/.test(localName(iri)) ? `${found[0]}:${localName(iri)}` : `<${iri}>`;
}

/** A query with the declarations of the prefixes that it uses. */
export const declared = (query) =>
  [...prefixes]
    .filter(([prefix]) => query.includes(` ${prefix}:`))
    .map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>\n`)
    .join('') + query;

/** A label, a type or a key as Cypher writes it. */
export function cypherName(iri) {
  const name = iri.startsWith('urn:kindred:') ? decodeURIComponent(localName(iri)) : localName(iri);
  return /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

export const isLiteral = (kind) => !['TYPED', 'UNTYPED', 'GENERIC', 'RECENT'].includes(kind.category);

export function kindName(kind) {
  const names = kind.signature.map(localName);
  const more = kind.signatureSize > names.length ? ', …' : '';
  const fixed = { GENERIC: 'rare kinds', RECENT: 'recently added', TAGGED: 'tagged string', TRIPLE_TERM: 'triple term' };
  if (kind.category === 'TYPED') return names.join(' & ') + more;
  if (kind.category === 'UNTYPED') return names.length ? `has ${names.join(', ')}${more}` : 'has no predicates';
  return fixed[kind.category] ?? (kind.datatype ? shorten(kind.datatype) : 'literal');
}
