package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// One aggregate of a [Plan.Aggregate], bound to `output`.
///
/// @param arguments one expression; for [Counter#ROWS], the variables that make rows distinct
/// @param skipsErrors whether a row whose argument has no value is left out; otherwise such a row
///   leaves the output unbound
public record Aggregation(
    Variable output,
    Aggregator aggregator,
    boolean distinct,
    List<Expression> arguments,
    boolean skipsErrors) {

  /// The same aggregator over other arguments, bound to another variable.
  public Aggregation with(Variable newOutput, List<Expression> newArguments) {
    return new Aggregation(newOutput, aggregator, distinct, newArguments, skipsErrors);
  }

  /// Whether the nodes of a cluster can each compute it for their rows, to be merged afterwards.
  public boolean isPortable() {
    boolean merges =
        switch (aggregator) {
          case Picker _ -> true;
          case Counter _, Sum _ -> !distinct;
          case Concatenation _, Custom _ -> false;
        };
    return merges && arguments.stream().allMatch(Expressions::isPortable);
  }

  /// How the values of a group become one.
  public sealed interface Aggregator {}

  /// Counts, as an `xsd:integer`.
  public enum Counter implements Aggregator {
    ROWS,
    VALUES
  }

  /// Picks one of the values, by the query's [TermOrder]. Unbound for an empty group.
  public enum Picker implements Aggregator {
    MIN,
    MAX,
    SAMPLE
  }

  /// A sum or a mean. The engine adds up what numbers it can, and an accumulator gets the subtotals
  /// and the other values. A sum of integers alone, zero for an empty group, needs no accumulator.
  public record Sum(boolean averages, Function<Evaluation, Accumulator> accumulators)
      implements Aggregator {}

  /// Joins the texts of literals and IRIs into a string. Any other value leaves it unbound.
  public record Concatenation(String separator) implements Aggregator {}

  /// Any other aggregate, with one accumulator for each group.
  public record Custom(String name, Function<Evaluation, Accumulator> accumulators)
      implements Aggregator {}

  /// The front end's state for one group.
  public interface Accumulator {
    void add(Term value, long times);

    /// Takes in another thread's state for the same group.
    void merge(Accumulator other);

    /// The aggregate, or null for an error.
    @Nullable Term result();
  }
}
