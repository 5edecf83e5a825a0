package dev.kindred.cypher.path;

import dev.kindred.cypher.syntax.PathPattern;

/// Finds the shortest trails between each two ends: some number of them, or all those of some
/// number of lengths.
///
/// Where the automaton is plain, the first length's trails are read off the balls' arcs. Any others
/// are searched for a length at a time, which starts at the length of the shortest walk.
final class Selection {
  /// Looking for trails that are shut in does not pay before this much work has been done in vain.
  private static final int LEAST_PROBING_WORK = 16;

  /// After this many lengths in a row without a trail, several are tried at once.
  private static final int PATIENCE = 3;

  private final Terrain terrain;
  private final Automaton automaton;
  private final Trails trails;
  private final PathRows rows;
  private final int count;
  private final boolean countsLengths;
  private final int longest;
  private final boolean skipsCycles;
  private final boolean hasEndConditions;

  /// Whether one path is wanted, of which nothing but its ends and its length is read.
  private final boolean needsOnlyLength;

  private final boolean ballsFindCycles;
  private final Ball fromLeft;
  private final Ball fromRight;

  /// An arc for each step of a shortest path, from where the balls meet to the left and then to the
  /// right.
  private int[] arcs = new int[0];

  // For the present two ends.
  private int wanted;
  private boolean foundAny;

  Selection(
      Terrain terrain,
      PathQuery query,
      PathPattern.Search search,
      int count,
      int longest,
      PathRows rows) {
    this.terrain = terrain;
    this.automaton = terrain.automaton();
    this.trails = new Trails(terrain);
    this.rows = rows;
    this.count = count;
    this.countsLengths = search.selectsLengths();
    this.longest = longest;
    this.skipsCycles = search.isFunction() && automaton.shortest > 0;
    this.hasEndConditions = !query.endConditions().isEmpty();
    boolean isSingle = count == 1 && !countsLengths && query.conditions().isEmpty();
    this.needsOnlyLength = isSingle && automaton.isPlain() && !rows.readsSteps();
    this.ballsFindCycles =
        automaton.isPlain() && !(automaton.isUndirected() && automaton.checksNodes());
    Ball.Memory memory =
        needsOnlyLength || !automaton.isPlain()
            ? Ball.Memory.DISTANCES
            : isSingle ? Ball.Memory.FIRST_ARC : Ball.Memory.ALL_ARCS;
    this.fromLeft = new Ball(terrain, false, memory, null);
    this.fromRight = new Ball(terrain, true, memory, null);
  }

  void between(long left, long right) {
    fromLeft.centre(left);
    fromRight.centre(right);
    if (left == right && automaton.isPlain()) {
      around(fromLeft);
      return;
    }
    int distance = Ball.meet(fromLeft, fromRight, longest);
    if (distance == Ball.UNREACHABLE || (left == right && skipsCycles)) {
      return;
    }
    begin();
    if (!automaton.isPlain() || distance < automaton.shortest) {
      deepen(left, fromRight, distance);
    } else if (needsOnlyLength) {
      rows.emitLength(left, right, distance);
    } else {
      // Every shortest path crosses this level of the smaller ball once.
      Ball small = fromLeft.size() < fromRight.size() ? fromLeft : fromRight;
      int level = Math.min(distance, small.radius());
      for (int entry = 0; entry < small.size() && wantsMore(); entry++) {
        if (small.depth(entry) == level) {
          int one = fromLeft.find(small.node(entry), 0);
          int other = fromRight.find(small.node(entry), 0);
          if (one != PairIndex.ABSENT
              && other != PairIndex.ABSENT
              && fromLeft.depth(one) + fromRight.depth(other) == distance) {
            readArcs(one, fromLeft.depth(one), other, distance);
          }
        }
      }
      endLength();
      deepen(left, fromRight, distance + 1L);
    }
  }

  /// The paths from one end to each node.
  void from(long start, boolean backward) {
    Ball ball = backward ? fromRight : fromLeft;
    ball.centre(start);
    int last = automaton.last(backward);
    for (int entry = automaton.isPlain() ? 1 : 0;
        has(ball, entry) && ball.depth(entry) <= longest;
        entry++) {
      if (ball.state(entry) == last) {
        to(ball, entry);
      }
    }
    if (automaton.isPlain()
        && !terrain.effort().isStopped()
        && (needsOnlyLength || mayEndAt(start))) {
      around(ball);
    }
  }

  private boolean has(Ball ball, int entry) {
    if (entry == ball.size()
        && !ball.isComplete()
        && ball.radius() < longest
        && !terrain.effort().isStopped()) {
      ball.grow();
    }
    return entry < ball.size() && !terrain.effort().isStopped();
  }

  private void to(Ball ball, int entry) {
    long end = ball.node(entry);
    int distance = ball.depth(entry);
    boolean isTrail = automaton.isPlain() && distance >= automaton.shortest;
    if (isTrail && needsOnlyLength) {
      rows.emitLength(
          ball.backward ? end : ball.origin(), ball.backward ? ball.origin() : end, distance);
    } else if (mayEndAt(end)) {
      begin();
      if (isTrail) {
        readArcs(entry, ball.backward ? 0 : distance, entry, distance);
        endLength();
      }
      deepen(end, ball, isTrail ? distance + 1L : distance);
    }
  }

  /// The paths of a plain automaton from a ball's origin back to it.
  private void around(Ball ball) {
    if (skipsCycles) {
      return;
    }
    int least = automaton.shortest > 0 && ballsFindCycles ? ball.shortestCycle(longest) : 0;
    if (least == Ball.UNREACHABLE) {
      return;
    }
    if (needsOnlyLength && least >= automaton.shortest) {
      rows.emitLength(ball.origin(), ball.origin(), least);
    } else {
      begin();
      deepen(ball.origin(), ball, least);
    }
  }

  private boolean mayEndAt(long node) {
    return !hasEndConditions || terrain.conditions().allowEnd(node);
  }

  /// Takes the trails of each length in turn, from one end to the ball around the other.
  private void deepen(long from, Ball target, long least) {
    Effort effort = terrain.effort();
    long vain = 0;
    long nextProbe = LEAST_PROBING_WORK;
    int emptyLengths = 0;
    for (long length = Math.max(least, automaton.shortest); length <= longest && wantsMore(); ) {
      long before = effort.steps();
      long next =
          trails.list(from, !target.backward, target, (int) length, (int) length, this::take);
      emptyLengths = foundAny ? 0 : emptyLengths + 1;
      if (emptyLengths > PATIENCE) {
        next = trails.skipEmptyLengths(from, target, next, longest, effort.steps() - before);
      }
      vain += foundAny ? 0 : effort.steps() - before;
      endLength();
      if (vain > nextProbe && next <= longest) {
        before = effort.steps();
        if (!trails.mayGoBeyond(from, target, (int) length, vain)) {
          return;
        }
        nextProbe = vain + effort.steps() - before;
      }
      length = next;
    }
  }

  /// Takes each shortest path through a node, whose entries in the two balls are given. The arcs
  /// turn as the wheels of an odometer do.
  private void readArcs(int leftEntry, int leftLength, int rightEntry, int length) {
    if (arcs.length < length) {
      arcs = new int[2 * length];
    }
    int turned = -1;
    do {
      for (int step = turned + 1; step < length; step++) {
        Ball ball = step < leftLength ? fromLeft : fromRight;
        arcs[step] =
            ball.firstArc(
                step == leftLength
                    ? rightEntry
                    : step == 0 ? leftEntry : ball.source(arcs[step - 1]));
      }
      lay(
          leftLength == 0 ? fromRight.node(rightEntry) : fromLeft.node(leftEntry),
          leftLength,
          length);
      if (terrain.conditions().allowPath() && !take()) {
        return;
      }
      for (turned = length - 1; turned >= 0; turned--) {
        arcs[turned] = (turned < leftLength ? fromLeft : fromRight).nextArc(arcs[turned]);
        if (arcs[turned] != Ball.NO_ARC) {
          break;
        }
      }
    } while (turned >= 0 && wantsMore());
  }

  /// Makes the trail that of the arcs.
  private void lay(long meeting, int leftLength, int length) {
    Trail trail = terrain.trail();
    trail.start(leftLength == 0 ? meeting : fromLeft.origin(), false);
    for (int step = leftLength - 1; step >= 0; step--) {
      trail.push(
          fromLeft.move(arcs[step]),
          step == 0 ? meeting : fromLeft.node(fromLeft.source(arcs[step - 1])),
          fromLeft.copy(arcs[step]));
    }
    for (int step = leftLength; step < length; step++) {
      trail.push(
          fromRight.move(arcs[step]),
          fromRight.node(fromRight.source(arcs[step])),
          fromRight.copy(arcs[step]));
    }
    terrain.effort().spend(length);
  }

  private void begin() {
    wanted = count;
    foundAny = false;
  }

  private boolean take() {
    rows.emitTrail();
    foundAny = true;
    wanted -= countsLengths ? 0 : 1;
    return wantsMore();
  }

  private void endLength() {
    wanted -= countsLengths && foundAny ? 1 : 0;
    foundAny = false;
  }

  private boolean wantsMore() {
    return wanted > 0 && !terrain.effort().isStopped();
  }
}
