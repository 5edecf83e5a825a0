package dev.kindred.cypher.syntax;

import java.util.List;
import java.util.function.Predicate;

/// A query: the clauses of each part of its union, and whether the union keeps repeated rows.
public record QueryTree(List<List<Clause>> parts, boolean keepsRepeats) {
  public static QueryTree of(Clause... clauses) {
    return new QueryTree(List.of(List.of(clauses)), true);
  }

  public boolean writes() {
    return has(Clause::writes);
  }

  /// Whether it has `CALL { … } IN TRANSACTIONS`.
  public boolean hasTransactions() {
    return has(Clause::hasTransactions);
  }

  /// Whether it is no single plan, since it writes, reads a file or has transactions of its own.
  public boolean needsSteps() {
    return has(Clause::needsSteps);
  }

  private boolean has(Predicate<Clause> test) {
    return parts.stream().flatMap(List::stream).anyMatch(test);
  }
}
