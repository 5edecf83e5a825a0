package dev.kindred.gremlin.translate.read;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GraphStep;
import org.jspecify.annotations.Nullable;

/// What a run of steps means, and how its rows become the traversers that those steps would give.
///
/// @param steps how many steps it stands for
/// @param visits what happens to each traverser, which ends up holding the last that it moves to
/// @param grouping how all rows make one map for the visits to move to, or null if each row makes a
///   traverser
/// @param names the label by which a plan may call a slot
/// @param used all that some clause or the result may read
/// @param bulk how many traversers a row stands for, if the block has counted them
/// @param mayBulk whether equal traversers may be given as one
/// @param isChain whether nothing before a hop is read after it
/// @param isUnordered whether it has a `match`, whose written order must not show in the plan
public record Reading(
    int steps,
    List<Clause> block,
    List<Visit> visits,
    @Nullable Grouping grouping,
    Map<Held.Slot, String> names,
    Set<Held> used,
    Held.@Nullable Slot bulk,
    boolean mayBulk,
    boolean isChain,
    boolean isUnordered) {

  /// A traverser moves to something, or stays where it is if `moves` is not set, and takes labels.
  public record Visit(Held held, boolean moves, Set<String> labels) {}

  /// Each row has a key, and in `reduced` the key's value. With a `member`, the value is instead a
  /// list, in which each row puts that as many times as `reduced` says.
  public record Grouping(Held key, @Nullable Held member, Held.Slot reduced) {}

  /// The longest run of steps from a `V` or an `E` on that can be translated.
  ///
  /// @param mayHoldMaps whether a key may have a map as a value, whose entries would hide labels
  public static Optional<Reading> from(GraphStep<?, ?> first, Predicate<String> mayHoldMaps) {
    return new Reader(first).read(mayHoldMaps);
  }

  /// The slots that a row must have.
  public List<Held.Slot> columns() {
    Stream<Held> read =
        grouping == null
            ? Stream.concat(visits.stream().map(Visit::held), Stream.ofNullable(bulk))
            : Stream.concat(
                Stream.of(grouping.key(), grouping.reduced()),
                Stream.ofNullable(grouping.member()));
    return read.flatMap(each -> each.slots().stream()).distinct().toList();
  }

  /// Whether it gives a single traverser, once it has seen all the rows.
  public boolean reduces() {
    return bulk == null && block.getLast() instanceof Clause.Reduce;
  }

  /// The edges that a row has gone along, where a branch or a search counts as several.
  public int hops() {
    return block.stream()
        .mapToInt(
            clause ->
                switch (clause) {
                  case Clause.Hop _ -> 1;
                  case Clause.Reach _, Clause.Union _, Clause.Maybe _, Clause.Each _ -> 2;
                  default -> 0;
                })
        .sum();
  }
}
