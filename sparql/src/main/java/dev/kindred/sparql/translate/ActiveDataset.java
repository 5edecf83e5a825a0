package dev.kindred.sparql.translate;

import dev.kindred.algebra.Scope;
import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The graphs that a query sees.
///
/// @param named the graphs that GRAPH may choose, or null for all
public record ActiveDataset(Scope defaultScope, @Nullable List<Term> named) {
  /// The dataset of some FROM and FROM NAMED clauses, or the store's own if there are none.
  public static ActiveDataset of(
      List<String> from, List<String> fromNamed, boolean unionDefaultGraph) {
    if (from.isEmpty() && fromNamed.isEmpty()) {
      return new ActiveDataset(
          unionDefaultGraph ? new Scope.Merged(true, null) : Scope.DEFAULT, null);
    }
    return new ActiveDataset(new Scope.Merged(false, iris(from)), iris(fromNamed));
  }

  private static List<Term> iris(List<String> iris) {
    return iris.stream().distinct().<Term>map(Term.Iri::new).toList();
  }
}
