package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;

/// What one run of a plan gives its functions.
public final class Context {
  /// The graph of the run that asks.
  public static final GraphSource EACH_RUN = evaluation -> of(evaluation).graph;

  private final PropertyGraph graph;
  private final List<BiPredicate<Term, Evaluation>> tests;
  private final List<Object> kept = Collections.synchronizedList(new ArrayList<>());

  /// @param tests those that differ from run to run of one plan, for [Passes]
  public Context(PropertyGraph graph, List<BiPredicate<Term, Evaluation>> tests) {
    this.graph = graph;
    this.tests = tests;
  }

  static Context of(Evaluation evaluation) {
    return (Context) Objects.requireNonNull(evaluation.context());
  }

  static Schema schema(Evaluation evaluation) {
    return of(evaluation).graph.schema();
  }

  BiPredicate<Term, Evaluation> test(Term number) {
    return tests.get(index(number));
  }

  /// A term that stands for any object, until the run ends.
  Term keep(Object value) {
    synchronized (kept) {
      kept.add(value);
      return Term.Literal.integer(kept.size() - 1L);
    }
  }

  public Object kept(Term number) {
    return kept.get(index(number));
  }

  private static int index(Term number) {
    return Integer.parseInt(((Term.Literal) number).lexicalForm());
  }
}
