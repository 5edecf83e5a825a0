package dev.kindred.cypher.path;

import java.util.Arrays;

/// The path that a search is on, as a stack of steps. It is read from left to right, whichever way
/// the search goes.
final class Trail {
  private static final int FIRST_CAPACITY = 16;
  private static final int STEP_BYTES = 40;

  private final Effort effort;
  private long[] nodes = new long[FIRST_CAPACITY + 1];
  private Move[] moves = new Move[FIRST_CAPACITY];
  private long[] copies = new long[FIRST_CAPACITY];

  /// For each hash of two nodes, one more than the latest step between them, and for each step the
  /// same of the one before it.
  private int[] latest = new int[2 * FIRST_CAPACITY];

  private int[] earlier = new int[FIRST_CAPACITY];
  private boolean backward;
  private int length;

  Trail(Effort effort) {
    this.effort = effort;
  }

  void start(long node, boolean goesBackward) {
    while (length > 0) {
      pop();
    }
    nodes[0] = node;
    backward = goesBackward;
  }

  void push(Move move, long node, long copy) {
    if (length == moves.length) {
      grow();
    }
    moves[length] = move;
    copies[length] = copy;
    nodes[length + 1] = node;
    link(length++);
  }

  void pop() {
    length--;
    latest[hash(nodes[length], nodes[length + 1])] = earlier[length];
  }

  /// Whether it has a relationship already.
  boolean uses(Move move, long left, long right, long copy) {
    for (int step = latest[hash(left, right)] - 1; step >= 0; step = earlier[step] - 1) {
      // Its nodes are the other way round if one of direction and pointing differs.
      boolean same = (moves[step].pointsRight() == move.pointsRight()) != backward;
      if (copies[step] == copy
          && moves[step].predicate() == move.predicate()
          && nodes[step] == (same ? left : right)
          && nodes[step + 1] == (same ? right : left)) {
        return true;
      }
    }
    return false;
  }

  int length() {
    return length;
  }

  long node(int index) {
    return nodes[backward ? length - index : index];
  }

  Move move(int index) {
    return moves[backward ? length - 1 - index : index];
  }

  long copy(int index) {
    return copies[backward ? length - 1 - index : index];
  }

  /// The number of steps to the left of a segment.
  int stepsBefore(int segment) {
    int low = 0;
    int high = length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (move(middle).segment() < segment) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void grow() {
    effort.hold((long) STEP_BYTES * length);
    nodes = Arrays.copyOf(nodes, 2 * length + 1);
    moves = Arrays.copyOf(moves, 2 * length);
    copies = Arrays.copyOf(copies, 2 * length);
    earlier = new int[2 * length];
    latest = new int[4 * length];
    for (int step = 0; step < length; step++) {
      link(step);
    }
  }

  private void link(int step) {
    int slot = hash(nodes[step], nodes[step + 1]);
    earlier[step] = latest[slot];
    latest[slot] = step + 1;
  }

  private int hash(long one, long other) {
    return (int) (((one + other) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & (latest.length - 1);
  }
}
