package dev.kindred.propertygraph.pattern;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.Holders;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The holder of each relationship that a subject, a predicate and an object stand for, or `false`
/// where there is not exactly one.
///
/// @param marked the predicates that have parallel relationships
public record Parallels(GraphSource graph, Set<Long> marked) implements TableFunction {
  @Override
  public Optional<OnIds> onIds(Evaluation evaluation) {
    Graph stored = graph.in(evaluation).graph();
    Holders holders = new Holders(stored);
    return Optional.of(
        (triple, rows) -> {
          for (long holder :
              holders.of(triple[0], triple[1], triple[2], marked.contains(triple[1]))) {
            if (holder == Dictionary.NONE) {
              rows.set(0, Term.FALSE);
            } else {
              rows.setStored(0, holder);
            }
            if (!rows.emit()) {
              return;
            }
          }
        });
  }

  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    PropertyGraph now = graph.in(evaluation);
    onIds(evaluation)
        .orElseThrow()
        .apply(
            Arrays.stream(arguments)
                .mapToLong(term -> now.id(Objects.requireNonNull(term)))
                .toArray(),
            rows);
  }

  @Override
  public double expectedRows() {
    return 1.5;
  }

  @Override
  public boolean isTotal() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "parallels " + String.join(" ", arguments);
  }
}
