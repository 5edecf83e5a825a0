package dev.kindred.sparql.search;

/// A part of a hit, in the order of `text:query`'s subject list.
public enum Field {
  SUBJECT,
  SCORE,
  LITERAL,
  GRAPH,
  PREDICATE
}
