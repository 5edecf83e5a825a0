package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.engine.batch.Weights;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// How far one aggregate has come in each of some groups, in a form that can go to another node.
///
/// @param numbers columns with a place for each group, whose meaning is the aggregate's own
/// @param values what does not fit in those
public record Subtotals(List<long[]> numbers, List<Value> values) {
  /// A term that a group has had some times, or null if the group has failed.
  public record Value(int group, @Nullable Term term, long times) {}

  /// A sum that leaves to the node that was asked all that the engine cannot add up, so that a
  /// language's rules and errors need not travel.
  public static Aggregation.Sum sum(boolean averages) {
    return new Aggregation.Sum(averages, Collected::new);
  }

  static List<Value> failures(BitSet failed) {
    return failed.stream()
        .mapToObj(group -> new Value(group, null, 1))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /// The distinct values of one group, and how often each came.
  static final class Collected implements Aggregation.Accumulator {
    private static final int VALUE_BYTES = 192;

    final Map<Term, Long> times = new LinkedHashMap<>();
    private final Evaluation evaluation;

    Collected(Evaluation evaluation) {
      this.evaluation = evaluation;
    }

    @Override
    public void add(Term value, long more) {
      if (times.merge(value, more, Weights::add) == more) {
        evaluation.charge(
            VALUE_BYTES
                + (value instanceof Term.Literal literal
                    ? 2L * literal.lexicalForm().length()
                    : 0));
      }
    }

    @Override
    public void merge(Aggregation.Accumulator other) {
      ((Collected) other).times.forEach(this::add);
    }

    @Override
    public @Nullable Term result() {
      throw new IllegalStateException("Only the node that was asked finishes a sum");
    }
  }
}
