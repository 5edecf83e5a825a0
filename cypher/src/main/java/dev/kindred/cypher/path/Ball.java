package dev.kindred.cypher.path;

import dev.kindred.store.graph.Dictionary;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A breadth-first search that grows a level at a time. It has an *entry* for each node, in each
/// state, that a walk of at most its radius reaches from its origin.
///
/// Walks ignore the conditions that read several legs or the whole path, and may repeat
/// relationships. So no trail is shorter than the ball says.
final class Ball {
  static final int UNREACHABLE = Integer.MAX_VALUE;

  /// The arc after an entry's last.
  static final int NO_ARC = -1;

  private static final int FIRST_CAPACITY = 32;
  private static final int ENTRY_BYTES = 3 * Integer.BYTES;
  private static final int ARC_BYTES = 24;

  /// What a ball remembers besides distances. An *arc* is the last step of a shortest walk to an
  /// entry.
  enum Memory {
    DISTANCES,
    FIRST_ARC,
    ALL_ARCS
  }

  final boolean backward;

  private final Terrain terrain;
  private final Memory memory;
  private final @Nullable Trail avoided;
  private final boolean isUndirected;
  private final Steps steps;
  private final PairIndex entries;
  private int[] depths = new int[FIRST_CAPACITY];

  /// For each entry, the one next to the origin through which it was first reached.
  private int[] branches = new int[FIRST_CAPACITY];

  private int[] firstArcs = new int[FIRST_CAPACITY];
  private int[] arcSources = new int[FIRST_CAPACITY];
  private int[] nextArcs = new int[FIRST_CAPACITY];
  private Move[] arcMoves = new Move[FIRST_CAPACITY];
  private long[] arcCopies = new long[FIRST_CAPACITY];
  private long @Nullable [] nearest;
  private int arcs;
  private int radius;

  /// The first entry of the outermost level.
  private int frontier;

  private int cycle;
  private int uses;
  private long neighboursSeen;

  /// How much more work a search that it guides must do to earn it another level.
  private long debt;

  /// @param avoided a trail whose relationships its walks may not use
  Ball(Terrain terrain, boolean backward, Memory memory, @Nullable Trail avoided) {
    this.terrain = terrain;
    this.backward = backward;
    this.memory = memory;
    this.avoided = avoided;
    this.isUndirected = terrain.automaton().isUndirected();
    this.steps = terrain.newSteps();
    this.entries = new PairIndex(terrain.effort());
  }

  /// Makes it the ball around one end of a path. If it is that already, it keeps its levels.
  void centre(long node) {
    if (size() == 0 || origin() != node) {
      reset(node, terrain.automaton().first(backward));
    }
    uses++;
  }

  void reset(long node, int state) {
    entries.clear();
    nearest = null;
    arcs = 0;
    radius = 0;
    frontier = 0;
    cycle = UNREACHABLE;
    uses = 1;
    neighboursSeen = 0;
    debt = 0;
    add(node, state, 0);
    crossJunctions();
  }

  long origin() {
    return entries.node(0);
  }

  int size() {
    return entries.size();
  }

  int radius() {
    return radius;
  }

  /// Whether it has all that can be reached.
  boolean isComplete() {
    return frontier == size();
  }

  long node(int entry) {
    return entries.node(entry);
  }

  int state(int entry) {
    return entries.tag(entry);
  }

  int depth(int entry) {
    return depths[entry];
  }

  int find(long node, int state) {
    return entries.find(node, state);
  }

  /// A length that no walk from the origin to a node in a state is below.
  int leastDistance(long node, int state) {
    int entry = entries.find(node, state);
    return entry != PairIndex.ABSENT ? depths[entry] : isComplete() ? UNREACHABLE : radius + 1;
  }

  /// The nodes at most one step from the origin, in ascending order. The radius must be at least
  /// one.
  long[] nearest() {
    if (nearest == null) {
      nearest =
          IntStream.range(0, size())
              .takeWhile(entry -> depths[entry] <= 1)
              .mapToLong(this::node)
              .sorted()
              .distinct()
              .toArray();
    }
    return nearest;
  }

  int firstArc(int entry) {
    return firstArcs[entry];
  }

  int nextArc(int arc) {
    return nextArcs[arc];
  }

  /// The entry nearer to the origin.
  int source(int arc) {
    return arcSources[arc];
  }

  Move move(int arc) {
    return arcMoves[arc];
  }

  long copy(int arc) {
    return arcCopies[arc];
  }

  /// The length of the shortest trail from the origin back to it, or [#UNREACHABLE] if that is over
  /// `longest`. The automaton must be plain, and if it is undirected must check no nodes.
  int shortestCycle(int longest) {
    while (cycle == UNREACHABLE && !isComplete() && (isUndirected ? 2L : 1L) * radius < longest) {
      grow();
    }
    return cycle <= longest ? cycle : UNREACHABLE;
  }

  /// Notes a step of a search that it guides, and grows once that search has done about as much
  /// work as another level is. Neither side can then waste much more than the other spends.
  void keepUp(int longest) {
    if (--debt < 0 && radius + 1 < longest && !isComplete()) {
      grow();
    }
  }

  /// Grows two balls that face each other until they meet, and returns the length of the shortest
  /// walk between their origins, or [#UNREACHABLE] if that is over `longest`.
  static int meet(Ball one, Ball other, int longest) {
    int shortest = one.size() < other.size() ? one.through(0, other) : other.through(0, one);
    while (shortest == UNREACHABLE
        && (long) one.radius + other.radius < longest
        && !one.isComplete()
        && !other.isComplete()
        && !one.terrain.effort().isStopped()) {
      boolean isCheaper = one.price() <= other.price();
      Ball growing = isCheaper ? one : other;
      growing.grow();
      shortest = growing.through(growing.frontier, isCheaper ? other : one);
    }
    return shortest <= longest ? shortest : UNREACHABLE;
  }

  /// What another level costs each search that the ball has served.
  private double price() {
    return (double) (size() - frontier) / uses;
  }

  /// The shortest walk through any of its entries from `first` on that another ball has too.
  private int through(int first, Ball other) {
    int shortest = UNREACHABLE;
    for (int entry = first; entry < size(); entry++) {
      int found = other.find(node(entry), state(entry));
      if (found != PairIndex.ABSENT) {
        shortest = Math.min(shortest, depths[entry] + other.depths[found]);
      }
    }
    terrain.effort().spend(size() - first);
    return shortest;
  }

  void grow() {
    int end = size();
    for (int entry = frontier; entry < end; entry++) {
      steps.open(
          node(entry), terrain.automaton().moves(state(entry), backward), backward, Steps.ANY);
      while (steps.nextNeighbour()) {
        neighboursSeen++;
        Move move = steps.move();
        if (!move.isJunction()) {
          follow(entry, move);
        }
      }
    }
    frontier = end;
    radius++;
    crossJunctions();
    debt = (size() - frontier) * (1 + neighboursSeen / Math.max(1, frontier));
  }

  private void follow(int from, Move move) {
    int to = entries.find(steps.neighbour(), move.next(backward));
    if (!matters(from, to) || !terrain.conditions().allowNodes(steps)) {
      return;
    }
    if (radius > 0 && memory != Memory.ALL_ARCS && avoided == null && move.leg().step().isEmpty()) {
      arrive(from, to, move, move.hasParallels() ? GraphReader.ANY_COPY : Dictionary.NONE);
      return;
    }
    for (steps.openCopies(); steps.hasCopy() && matters(from, to); ) {
      long copy = steps.nextCopy();
      if ((avoided == null || !avoided.uses(move, steps.left(), steps.right(), copy))
          && terrain.conditions().allowRelationship(steps, copy)) {
        to = arrive(from, to, move, copy);
      }
    }
  }

  /// Whether a step to an entry, which may be absent, would tell anything new.
  private boolean matters(int from, int to) {
    return to == PairIndex.ABSENT
        || (memory == Memory.ALL_ARCS && depths[to] > radius)
        || (cycle > 2 * radius + 1 && cycleBy(from, to) < cycle);
  }

  private int arrive(int from, int known, Move move, long copy) {
    int to = known;
    if (to == PairIndex.ABSENT) {
      to = add(steps.neighbour(), move.next(backward), radius + 1);
      branches[to] = radius == 0 ? to : branches[from];
    } else {
      cycle = Math.min(cycle, cycleBy(from, to));
    }
    if (memory == Memory.ALL_ARCS
        ? depths[to] > radius
        : memory == Memory.FIRST_ARC && known == PairIndex.ABSENT) {
      addArc(from, to, move, copy);
    }
    return to;
  }

  /// The length of the cycle through the origin that a further step between two entries closes.
  /// Without directions, that happens where two branches meet.
  private int cycleBy(int from, int to) {
    boolean closes =
        isUndirected ? from == 0 || (to != 0 && branches[from] != branches[to]) : to == 0;
    return closes ? depths[from] + depths[to] + 1 : UNREACHABLE;
  }

  private void crossJunctions() {
    for (int entry = frontier; terrain.automaton().hasJunctions() && entry < size(); entry++) {
      steps.open(
          node(entry),
          terrain.automaton().moves(state(entry), backward),
          backward,
          Steps.NO_NEIGHBOUR);
      while (steps.nextNeighbour()) {
        int next = steps.move().next(backward);
        if (entries.find(node(entry), next) == PairIndex.ABSENT
            && terrain.conditions().allowNodes(steps)) {
          add(node(entry), next, radius);
        }
      }
    }
  }

  private int add(long node, int state, int depth) {
    int entry = entries.add(node, state);
    if (entry == depths.length) {
      terrain.effort().hold((long) ENTRY_BYTES * entry);
      depths = Arrays.copyOf(depths, 2 * entry);
      branches = Arrays.copyOf(branches, 2 * entry);
      firstArcs = Arrays.copyOf(firstArcs, 2 * entry);
    }
    depths[entry] = depth;
    firstArcs[entry] = NO_ARC;
    return entry;
  }

  private void addArc(int from, int to, Move move, long copy) {
    if (arcs == arcSources.length) {
      terrain.effort().hold((long) ARC_BYTES * arcs);
      arcSources = Arrays.copyOf(arcSources, Math.multiplyExact(2, arcs));
      nextArcs = Arrays.copyOf(nextArcs, arcSources.length);
      arcMoves = Arrays.copyOf(arcMoves, arcSources.length);
      arcCopies = Arrays.copyOf(arcCopies, arcSources.length);
    }
    arcSources[arcs] = from;
    arcMoves[arcs] = move;
    arcCopies[arcs] = copy;
    nextArcs[arcs] = firstArcs[to];
    firstArcs[to] = arcs++;
  }
}
