package dev.kindred.cypher.path;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// A path pattern as states and the moves between them. Each match has exactly one sequence of
/// moves from the first state to the last.
///
/// A lone segment is a ring with a state for each leg, and its repetitions are bounded through the
/// path's length. Where there are several, each is written out as often as it has to be counted.
final class Automaton {
  private static final int MOVE_BYTES = 128;

  /// The bounds on a path's length.
  final int shortest;

  final int longest;

  final List<Way> ways = new ArrayList<>();

  private final List<List<Move>> leaving = new ArrayList<>();
  private final List<List<Move>> entering = new ArrayList<>();
  private final Predicate<Long> isMixed;
  private final Predicate<Long> hasParallels;
  private final Map<Variable, PathQuery.Property> properties;
  private final int last;
  private int checks;

  Automaton(
      PathQuery query,
      Predicate<Long> isMixed,
      Predicate<Long> hasParallels,
      Evaluation evaluation) {
    List<Segment> segments = query.segments();
    this.properties = query.properties();
    this.isMixed = isMixed;
    this.hasParallels = hasParallels;
    this.shortest = length(segments, Segment::min);
    this.longest = length(segments, Segment::max);
    int state = newState();
    if (segments.size() == 1) {
      addUnit(segments.getFirst(), 0, legs(segments.getFirst()), state, state);
    } else {
      evaluation.checkRoom(
          MOVE_BYTES
              * segments.stream()
                  .mapToLong(
                      each ->
                          (long) copies(each)
                              * each.legs().stream().mapToInt(leg -> 2 + leg.size()).sum())
                  .sum());
      for (int index = 0; index < segments.size(); index++) {
        state = addSegment(segments.get(index), index, state);
      }
    }
    this.last = state;
  }

  /// The state at the left end of a path, or at the right one for a search that goes `backward`.
  int first(boolean backward) {
    return backward ? last : 0;
  }

  int last(boolean backward) {
    return first(!backward);
  }

  List<Move> moves(int state, boolean backward) {
    return (backward ? entering : leaving).get(state);
  }

  boolean hasJunctions() {
    return last != 0;
  }

  /// Whether it repeats one relationship. A shortest walk between two nodes is then a trail.
  boolean isPlain() {
    return leaving.size() == 1;
  }

  /// Whether a plain automaton may follow a relationship either way.
  boolean isUndirected() {
    return ways.stream().anyMatch(way -> ways.contains(way.reverse()));
  }

  /// Whether some condition of a plain automaton reads a node.
  boolean checksNodes() {
    return leaving.getFirst().stream()
        .map(Move::leg)
        .flatMap(leg -> Stream.of(leg.left(), leg.right(), leg.step()))
        .flatMap(List::stream)
        .anyMatch(Check::readsNodes);
  }

  private static int length(List<Segment> segments, ToIntFunction<Segment> repetitions) {
    return (int)
        Math.min(
            Integer.MAX_VALUE,
            segments.stream()
                .mapToLong(each -> (long) repetitions.applyAsInt(each) * each.legs().size())
                .sum());
  }

  private static int copies(Segment segment) {
    return segment.max() == Integer.MAX_VALUE ? segment.min() : segment.max();
  }

  private int addSegment(Segment segment, int index, int entry) {
    List<Move.Leg> legs = legs(segment);
    List<Check> atJunction =
        segment.junctionConditions().stream()
            .map(each -> new Check(checks++, each, List.of(segment.junction()), true))
            .toList();
    Move.Leg junction = new Move.Leg(0, 0, atJunction, List.of(), List.of(), List.of());
    int exit = newState();
    int state = entry;
    for (int done = 0; ; done++) {
      if (done >= segment.min()) {
        add(new Move(state, exit, index, junction, null, 0, false, false, false));
      }
      if (done == copies(segment)) {
        break;
      }
      int next = newState();
      addUnit(segment, index, legs, state, next);
      state = next;
    }
    if (segment.max() == Integer.MAX_VALUE) {
      addUnit(segment, index, legs, state, state);
    }
    return exit;
  }

  private void addUnit(Segment segment, int index, List<Move.Leg> legs, int entry, int exit) {
    int from = entry;
    for (Move.Leg leg : legs) {
      int to = leg.index() == legs.size() - 1 ? exit : newState();
      List<Way> own = segment.legs().get(leg.index());
      for (Way way : own) {
        if (!ways.contains(way)) {
          ways.add(way);
        }
        add(
            new Move(
                from,
                to,
                index,
                leg,
                way,
                ways.indexOf(way),
                way.direction() == Direction.BACKWARD && own.contains(way.reverse()),
                isMixed.test(way.predicate()),
                hasParallels.test(way.predicate())));
      }
      from = to;
    }
  }

  /// Gives each condition to the leg at which it can be decided.
  private List<Move.Leg> legs(Segment segment) {
    int size = segment.legs().size();
    List<Check> unit = new ArrayList<>();
    List<Move.Leg> legs =
        IntStream.range(0, size)
            .mapToObj(
                index ->
                    new Move.Leg(
                        index, size, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), unit))
            .toList();
    for (Expr condition : segment.conditions()) {
      int[] read =
          condition.variables().stream()
              .map(
                  each ->
                      properties.containsKey(each)
                          ? Objects.requireNonNull(properties.get(each)).element()
                          : each)
              .mapToInt(segment.elements()::indexOf)
              .filter(place -> place >= 0)
              .distinct()
              .sorted()
              .toArray();
      Check check =
          new Check(
              checks++,
              condition,
              segment.elements(),
              Arrays.stream(read).anyMatch(place -> place % 2 == 0));
      int low = read.length == 0 ? 1 : read[0];
      int high = read.length == 0 ? 1 : read[read.length - 1];
      Move.Leg leg = legs.get(Math.min(low / 2, size - 1));
      if (low == high && low % 2 == 0) {
        (low < 2 * size ? leg.left() : leg.right()).add(check);
      } else {
        (high <= 2 * leg.index() + 2 ? leg.step() : unit).add(check);
      }
    }
    return legs;
  }

  private int newState() {
    leaving.add(new ArrayList<>());
    entering.add(new ArrayList<>());
    return leaving.size() - 1;
  }

  private void add(Move move) {
    leaving.get(move.from()).add(move);
    entering.get(move.to()).add(move);
  }
}
