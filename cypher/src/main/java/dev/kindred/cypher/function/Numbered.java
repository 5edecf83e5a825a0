package dev.kindred.cypher.function;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/// Takes a list apart into rows that have their positions, and puts such rows together again, in
/// whatever order the engine has left them.
public final class Numbered implements Aggregation.Accumulator {
  private final Evaluation evaluation;
  private final List<List<Value>> pairs = new ArrayList<>();

  private Numbered(Evaluation evaluation) {
    this.evaluation = evaluation;
  }

  /// The position and the value of each element of a list.
  public static Generator elements(Expr list, GraphSource graph) {
    return new Generator(
        "numbered",
        list,
        graph,
        Generator.elements(list, graph).expectedRows(),
        false,
        (value, _, rows) -> {
          List<Value> elements =
              value.isNull() ? List.of() : value.as(Value.Items.class, "IN").values();
          for (int position = 0; position < elements.size(); position++) {
            rows.set(0, Term.Literal.integer(position));
            rows.set(1, ValueTerms.toTermOrNull(elements.get(position)));
            if (!rows.emit()) {
              return;
            }
          }
        });
  }

  /// Makes a list of the values in lists of a position and a value.
  public static Aggregation.Aggregator inOrder() {
    return new Aggregation.Custom("in order", Numbered::new);
  }

  @Override
  public void add(Term term, long times) {
    Value.Items pair = (Value.Items) ValueTerms.toValue(term);
    evaluation.charge(Values.bytes(pair));
    // Each position has one row.
    pairs.add(pair.values());
  }

  @Override
  public void merge(Aggregation.Accumulator other) {
    pairs.addAll(((Numbered) other).pairs);
  }

  @Override
  public Term result() {
    pairs.sort(Comparator.comparingLong(pair -> ((Value.Whole) pair.getFirst()).value()));
    return ValueTerms.toTerm(Value.Items.of(pairs.stream().map(List::getLast)));
  }
}
