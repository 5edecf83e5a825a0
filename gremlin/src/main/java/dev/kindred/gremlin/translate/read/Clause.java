package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Slot;
import java.util.List;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.HasContainer;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.jspecify.annotations.Nullable;

/// One thing that is done to a stream of rows. A list of clauses is a *block*.
public sealed interface Clause {
  /// Each vertex, or those with some ids.
  record Vertices(Slot vertex, List<@Nullable Object> ids) implements Clause {}

  /// Each edge at `from` that has one of some labels, or any if there are none.
  record Hop(Slot from, Direction direction, List<String> labels, Arc edge, Slot to)
      implements Clause {}

  /// Each vertex that one or more runs of a block lead to, once. The block goes from `first` to
  /// `last`.
  record Reach(Slot from, Slot first, List<Clause> block, Slot last, Slot to) implements Clause {}

  /// The values of an element's property.
  record Values(Held element, String key, Amount amount, Slot value) implements Clause {}

  record Label(Held element, Slot label) implements Clause {}

  /// Keeps the rows in which an element's property has a value that passes a test.
  record Has(Held element, String key, Test test) implements Clause {}

  record HasLabel(Held element, P<?> predicate) implements Clause {}

  /// Keeps the rows in which a vertex has one of some ids, which `container` asks for.
  record HasId(Slot vertex, List<@Nullable Object> ids, HasContainer container) implements Clause {}

  /// Keeps the rows in which a value passes a test, whose operands may be slots.
  record Is(Slot value, Test test) implements Clause {}

  /// Keeps the rows in which two things of one kind are equal as Java objects.
  record Same(Held first, Held second) implements Clause {}

  /// Keeps the rows for which one of some blocks gives a row, or if `negated` none does.
  record Any(List<List<Clause>> blocks, boolean negated) implements Clause {}

  /// The rows of each branch, with what that ends at in `result`.
  record Union(List<Branch> branches, Held result) implements Clause {}

  /// The rows of a branch, with what it ends at in `result`. A row for which it gives none stays,
  /// with `otherwise` there, or with nothing if that is null.
  record Maybe(Branch branch, @Nullable Held otherwise, Held result) implements Clause {}

  /// The rows of a block that is run for each row alone.
  record Each(List<Clause> block) implements Clause {}

  /// A clause that works on the stream as a whole.
  sealed interface Whole extends Clause {}

  /// Keeps only some slots, and each combination of them once.
  record Distinct(List<Slot> slots) implements Whole {}

  record Sort(List<SortKey> keys) implements Whole {}

  record Range(long offset, long limit) implements Whole {}

  /// A row for each combination of keys, or one row if there are no keys.
  ///
  /// @param value what is reduced, where it is bound. Without it the rows are counted.
  record Reduce(List<Slot> keys, Reducer reducer, @Nullable Slot value, Slot result)
      implements Whole {}

  record Branch(List<Clause> block, Held end) {}

  record SortKey(Slot value, boolean descending) {}

  /// What is taken of a vertex's several values.
  enum Amount {
    ALL,
    FIRST,
    /// Having several is an error.
    ONLY
  }

  enum Reducer {
    COUNT,
    SUM,
    MIN,
    MAX,
    MEAN
  }
}
