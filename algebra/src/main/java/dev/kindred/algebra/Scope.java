package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The graphs in which an [Edge] is matched. A null list stands for all named graphs.
public sealed interface Scope {
  Scope DEFAULT = new Merged(true, List.of());

  /// The merge of some graphs: an edge that several hold matches once.
  record Merged(boolean defaultGraph, @Nullable List<Term> named) implements Scope {}

  /// Each of some named graphs, whose name is bound to `graph`.
  record Each(Variable graph, @Nullable List<Term> named) implements Scope {}
}
