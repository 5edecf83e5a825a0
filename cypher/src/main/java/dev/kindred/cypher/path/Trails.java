package dev.kindred.cypher.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/// Lists trails depth first, in the terrain's [Trail].
final class Trails {
  private final Terrain terrain;
  private final Automaton automaton;
  private final Trail trail;
  private final Effort effort;

  /// A cursor for each node on the trail, and one more for each junction that it has crossed.
  private final List<Steps> cursors = new ArrayList<>();

  private int depth;

  // The running search.
  private boolean backward;
  private @Nullable Ball goal;
  private int longest;
  private long beyond;

  private @Nullable Ball ahead;
  private @Nullable Ball behind;

  /// What a search does next.
  private enum Turn {
    DESCEND,
    SKIP,
    STOP
  }

  /// Is told of each node that the trail comes to, and of its state there.
  private interface Visitor {
    Turn visit(long node, int state);
  }

  Trails(Terrain terrain) {
    this.terrain = terrain;
    this.automaton = terrain.automaton();
    this.trail = terrain.trail();
    this.effort = terrain.effort();
  }

  /// Finds the trails of `shortest` to `most` steps from one end, while `taker` wants more.
  ///
  /// @param target the ball around the other end, or null if that may be any node
  /// @return a length that no longer trail to the target is below
  long list(
      long from,
      boolean goesBackward,
      @Nullable Ball target,
      int shortest,
      int most,
      BooleanSupplier taker) {
    int last = automaton.last(goesBackward);
    search(
        from,
        goesBackward,
        target,
        most,
        (node, state) ->
            state == last
                    && trail.length() >= shortest
                    && (target == null || node == target.origin())
                    && terrain.conditions().allowPath()
                    && !taker.getAsBoolean()
                ? Turn.STOP
                : Turn.DESCEND);
    return beyond;
  }

  /// A length from `least` on, up to which there is no trail to a ball's origin. It tries ever
  /// wider ranges while each costs little more than the last, as they do along a chain.
  ///
  /// @param work what the search for the last length cost
  long skipEmptyLengths(long from, Ball target, long least, int most, long work) {
    int last = automaton.last(!target.backward);
    long length = least;
    long cost = work;
    for (long range = 2; length <= most && !effort.isStopped(); range *= 2) {
      long before = effort.steps();
      long deadline = before + 4 * (cost + range);
      long shortest = length;
      if (!search(
          from,
          !target.backward,
          target,
          (int) Math.min(most, length + range),
          (node, state) ->
              effort.steps() > deadline
                      || (state == last && node == target.origin() && trail.length() >= shortest)
                  ? Turn.STOP
                  : Turn.DESCEND)) {
        break;
      }
      length = beyond;
      cost = effort.steps() - before;
    }
    return length;
  }

  /// Whether a trail of more than `length` steps may lead to a ball's origin. It gives up, and says
  /// so, after some work.
  ///
  /// A ball cannot see that the trail itself bars the way, as it does behind a bridge, and a search
  /// for longer trails would try each one in the part of the graph that it is shut into.
  boolean mayGoBeyond(long from, Ball target, int length, long work) {
    if (ahead == null || behind == null) {
      ahead = new Ball(terrain, false, Ball.Memory.DISTANCES, trail);
      behind = new Ball(terrain, true, Ball.Memory.DISTANCES, trail);
    }
    Ball near = target.backward ? ahead : behind;
    Ball far = target.backward ? behind : ahead;
    long deadline = effort.steps() + work;
    return !search(
        from,
        !target.backward,
        target,
        Integer.MAX_VALUE - 1,
        (node, state) -> {
          near.reset(node, state);
          far.reset(target.origin(), automaton.first(far.backward));
          int rest = Ball.meet(near, far, Integer.MAX_VALUE);
          if (effort.steps() > deadline) {
            return Turn.STOP;
          }
          return rest == Ball.UNREACHABLE
              ? Turn.SKIP
              : (long) trail.length() + rest > length ? Turn.STOP : Turn.DESCEND;
        });
  }

  /// Returns whether it ran to its end.
  private boolean search(
      long from, boolean goesBackward, @Nullable Ball target, int most, Visitor visitor) {
    backward = goesBackward;
    goal = target;
    longest = most;
    beyond = Long.MAX_VALUE;
    depth = 0;
    trail.start(from, backward);
    Turn turn = arrive(from, automaton.first(backward), visitor);
    while (depth > 0 && turn != Turn.STOP && !effort.isStopped()) {
      Steps steps = cursors.get(depth - 1);
      if (steps.hasCopy()) {
        turn = take(steps, visitor);
      } else if (!advance(steps) && --depth > 0) {
        retreat(cursors.get(depth - 1).move());
      }
    }
    return turn != Turn.STOP;
  }

  /// Goes to the next neighbour that may lie on a trail, if there is one.
  private boolean advance(Steps steps) {
    while (steps.nextNeighbour()) {
      if (isNearEnough(steps) && terrain.conditions().allowNodes(steps)) {
        steps.openCopies();
        return true;
      }
    }
    return false;
  }

  private boolean isNearEnough(Steps steps) {
    if (goal == null) {
      return true;
    }
    goal.keepUp(longest);
    Move move = steps.move();
    int rest = goal.leastDistance(steps.neighbour(), move.next(backward));
    if (rest == Ball.UNREACHABLE) {
      return false;
    }
    long least = (long) trail.length() + (move.isJunction() ? 0 : 1) + rest;
    if (least > longest) {
      beyond = Math.min(beyond, least);
    }
    return least <= longest;
  }

  private Turn take(Steps steps, Visitor visitor) {
    Move move = steps.move();
    long copy = steps.nextCopy();
    if (!move.isJunction()) {
      if (trail.uses(move, steps.left(), steps.right(), copy)
          || !terrain.conditions().allowRelationship(steps, copy)) {
        return Turn.SKIP;
      }
      trail.push(move, steps.neighbour(), copy);
    }
    Turn turn =
        terrain.conditions().allowUnit(move.leg(), backward)
            ? arrive(steps.neighbour(), move.next(backward), visitor)
            : Turn.SKIP;
    if (turn == Turn.SKIP) {
      retreat(move);
    }
    return turn;
  }

  private Turn arrive(long node, int state, Visitor visitor) {
    Turn turn = visitor.visit(node, state);
    if (turn != Turn.DESCEND) {
      return turn;
    }
    int left = longest - trail.length();
    long wanted =
        left == 0 ? Steps.NO_NEIGHBOUR : left == 1 && goal != null ? goal.origin() : Steps.ANY;
    boolean isNarrowed = left == 2 && goal != null && goal.radius() > 0;
    if (wanted != Steps.ANY || isNarrowed) {
      beyond = Math.min(beyond, longest + 1L);
    }
    if (left == 0 && !automaton.hasJunctions()) {
      return Turn.SKIP;
    }
    if (depth == cursors.size()) {
      cursors.add(terrain.newSteps());
    }
    Steps steps = cursors.get(depth++);
    steps.open(node, automaton.moves(state, backward), backward, wanted);
    if (isNarrowed) {
      steps.narrow(Objects.requireNonNull(goal).nearest());
    }
    return Turn.DESCEND;
  }

  private void retreat(Move move) {
    if (!move.isJunction()) {
      trail.pop();
    }
  }
}
