// Queries to start from, drawn from the store's commonest classes and predicates.
import { cypherName, declared, gremlinName, isLiteral, localName, shorten } from './names.js';

function sparql(type, link, next) {
  return [
    ['Classes and their members', 'SELECT ?class (COUNT(*) AS ?members) { ?x a ?class }\nGROUP BY ?class ORDER BY DESC(?members) LIMIT 100'],
    ['Some triples', 'SELECT * { ?s ?p ?o } LIMIT 100'],
    type && [`What a ${localName(type)} has`,
      `SELECT ?p (COUNT(*) AS ?triples) { ?x a ${shorten(type)} ; ?p ?o }\nGROUP BY ?p ORDER BY DESC(?triples)`],
    link && [`The most ${localName(link)}`,
      `SELECT ?o (COUNT(*) AS ?links) { ?s ${shorten(link)} ?o }\nGROUP BY ?o ORDER BY DESC(?links) LIMIT 20`],
    next && ['Two predicates joined', `SELECT * {\n  ?x ${shorten(link)} ?y .\n  ?z ${shorten(next)} ?y .\n} LIMIT 100`],
    link && [`Draw some ${localName(link)}`, `CONSTRUCT WHERE { ?s ${shorten(link)} ?o } LIMIT 25`],
    type && [`Describe a ${localName(type)}`, `DESCRIBE ?x { ?x a ${shorten(type)} } LIMIT 1`],
  ].filter(Boolean).map(([title, query]) => [title, declared(query)]);
}

function cypher(type, link) {
  return [
    type && [`Some of ${localName(type)}`, `MATCH (n:${cypherName(type)})\nRETURN n LIMIT 25`],
    link && [`The most ${localName(link)}`,
      `MATCH ()-[:${cypherName(link)}]->(n)\nRETURN n, count(*) AS links\nORDER BY links DESC LIMIT 20`],
    ['Some relationships', 'MATCH (a)-[r]->(b)\nRETURN a, r, b LIMIT 25'],
  ].filter(Boolean);
}

function gremlin(type, link) {
  return [
    ['Labels and their vertices', 'g.V().groupCount().by(label)'],
    type && [`Some of ${localName(type)}`, `g.V().hasLabel(${gremlinName(type)}).limit(25)`],
    link && [`The most ${localName(link)}`,
      `g.V().out(${gremlinName(link)}).groupCount().unfold()\n  .order().by(values, desc).limit(20)\n  .project('vertex', 'links').by(keys).by(values)`],
    ['Some paths', 'g.V().outE().inV().limit(25).path()'],
  ].filter(Boolean);
}

/** Pairs of a title and a query. */
export function examples(language, schema) {
  const type = schema.classes.find((iri) => /^[a-z]+:/i.test(iri) && iri !== 'urn:kindred:Node');
  const links = schema.flows.filter((flow) => !isLiteral(schema.kinds[flow.objects[0].kind]));
  const meets = (flow) => flow.objects.some((share) => share.kind === links[0].objects[0].kind);
  return { sparql, cypher, gremlin }[language](type, links[0]?.predicate, links.slice(1).find(meets)?.predicate);
}
