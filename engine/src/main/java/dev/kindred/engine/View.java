package dev.kindred.engine;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// What a [Statement] reads in place of a store's own quads, such as those and all that follows
/// from them.
public interface View {
  /// What it shows of a state of the store, for one run.
  Graph of(Graph stored, Evaluation limits);

  /// For each term of a plan that stands for more than itself here, what it stands for.
  Map<String, List<String>> describe(
      Plan plan, Graph stored, Evaluation limits, Function<Term, String> names);
}
