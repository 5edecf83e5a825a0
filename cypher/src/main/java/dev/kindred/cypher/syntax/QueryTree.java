package dev.kindred.cypher.syntax;

import java.util.List;

/// A query: the clauses of each part of its union, and whether the union keeps repeated rows.
public record QueryTree(List<List<Clause>> parts, boolean keepsRepeats) {
  public static QueryTree of(Clause... clauses) {
    return new QueryTree(List.of(List.of(clauses)), true);
  }

  public boolean writes() {
    return parts.stream().flatMap(List::stream).anyMatch(Clause.Update.class::isInstance);
  }
}
