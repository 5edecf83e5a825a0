package dev.kindred.engine.subgraph;

import dev.kindred.engine.batch.Account;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/// The candidates that each open vertex still has, given the choices so far. A choice narrows its
/// neighbours, and narrow neighbours narrow theirs. Everything lies on a stack, so a choice is
/// taken back by [#pop].
final class Domains {
  /// A vertex with more candidates than this narrows no neighbour, which would cost more than it
  /// saves.
  private static final int FEW = 64;

  /// A vertex that still has all of more candidates than this keeps those that others have taken,
  /// until it is first narrowed. That saves copying them at each choice.
  private static final int MANY = 256;

  /// What [#choose] returns when a vertex is left without candidates.
  static final long DEAD_END = -1;

  /// One direction of an arc.
  private record Way(int target, CandidateSpace.Lists lists, CandidateSpace.Lists back) {}

  private final long[][] ids;
  private final long[] unequal;
  private final Way[][] ways;
  private final Account account;

  /// The id of each chosen vertex.
  final long[] values;

  /// Holds each domain as ascending places. It begins with all places, which full domains share.
  int[] pool;

  private int top;
  private int depth;
  private final int[][] startsAt;
  private final int[][] sizesAt;
  private final int[] topAt;
  private final long[] chosenAt;
  int[] starts;
  int[] sizes;
  private long chosen;

  private final int[] marks;
  private int mark;

  Domains(CandidateSpace space, Account account) {
    PatternGraph pattern = space.pattern();
    int count = pattern.size();
    this.account = account;
    this.ids = space.candidates();
    this.unequal = pattern.unequal();
    this.values = new long[count];
    List<List<Way>> all = Stream.<List<Way>>generate(ArrayList::new).limit(count).toList();
    for (int index = 0; index < pattern.arcs().size(); index++) {
      PatternGraph.Arc arc = pattern.arcs().get(index);
      CandidateSpace.Lists forward = space.forward().get(index);
      CandidateSpace.Lists backward = space.backward().get(index);
      if (arc.subject() != arc.object()) {
        all.get(arc.subject()).add(new Way(arc.object(), forward, backward));
        all.get(arc.object()).add(new Way(arc.subject(), backward, forward));
      }
    }
    this.ways = all.stream().map(own -> own.toArray(Way[]::new)).toArray(Way[][]::new);
    this.startsAt = new int[count + 2][count];
    this.sizesAt = new int[count + 2][count];
    this.topAt = new int[count + 2];
    this.chosenAt = new long[count + 2];
    this.starts = startsAt[0];
    this.sizes = sizesAt[0];
    Arrays.setAll(sizes, space::size);
    this.top = Arrays.stream(sizes).max().orElse(0);
    this.marks = account.grow(new int[0], top);
    this.pool = account.grow(new int[0], top + 1024L);
    Arrays.setAll(pool, place -> place);
  }

  long id(int vertex, int index) {
    return ids[vertex][pool[starts[vertex] + index]];
  }

  /// Whether a vertex's domain still has the ids that the vertices it must differ from have taken.
  boolean isUntouched(int vertex) {
    return sizes[vertex] > MANY && sizes[vertex] == ids[vertex].length;
  }

  /// The chosen vertices that a vertex must differ from.
  long rivals(int vertex) {
    return unequal[vertex] & chosen;
  }

  /// The place of an id among a vertex's candidates in the whole space, or a negative number.
  int placeOf(int vertex, long id) {
    return Arrays.binarySearch(ids[vertex], id);
  }

  /// Makes sure that a vertex's domain holds only what it can be.
  void settle(int vertex) {
    if (isUntouched(vertex)) {
      removeTaken(vertex);
    }
  }

  void push() {
    topAt[depth] = top;
    chosenAt[depth++] = chosen;
    System.arraycopy(starts, 0, startsAt[depth], 0, starts.length);
    System.arraycopy(sizes, 0, sizesAt[depth], 0, sizes.length);
    starts = startsAt[depth];
    sizes = sizesAt[depth];
  }

  void pop() {
    top = topAt[--depth];
    chosen = chosenAt[depth];
    starts = startsAt[depth];
    sizes = sizesAt[depth];
  }

  /// Gives one of some open vertices a candidate of its settled domain, and then every vertex that
  /// is left with just one. Returns those that are still open, or [#DEAD_END].
  long choose(int first, int index, long before) {
    long open = before;
    starts[first] += index;
    sizes[first] = 1;
    for (long pending = 1L << first; pending != 0; ) {
      int vertex = narrowest(pending);
      pending &= ~(1L << vertex);
      if (sizes[vertex] == 0) {
        return DEAD_END;
      }
      if (sizes[vertex] > FEW) {
        break;
      }
      if (sizes[vertex] == 1) {
        open &= ~(1L << vertex);
        pending |= take(vertex, open);
      }
      for (Way way : ways[vertex]) {
        if ((open >>> way.target() & 1) != 0 && narrow(vertex, way)) {
          if (sizes[way.target()] == 0) {
            return DEAD_END;
          }
          pending |= 1L << way.target();
        }
      }
    }
    return open;
  }

  private int narrowest(long vertices) {
    int best = Long.numberOfTrailingZeros(vertices);
    for (long rest = vertices & (vertices - 1); rest != 0; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      best = sizes[vertex] < sizes[best] ? vertex : best;
    }
    return best;
  }

  /// Makes a vertex's one candidate its value, and returns the open vertices that have lost it.
  private long take(int vertex, long open) {
    long id = id(vertex, 0);
    values[vertex] = id;
    chosen |= 1L << vertex;
    long changed = 0;
    for (long rest = unequal[vertex] & open; rest != 0; rest &= rest - 1) {
      int other = Long.numberOfTrailingZeros(rest);
      changed |= !isUntouched(other) && remove(other, id) ? 1L << other : 0;
    }
    return changed;
  }

  private void removeTaken(int vertex) {
    for (long rest = rivals(vertex); rest != 0; rest &= rest - 1) {
      boolean _ = remove(vertex, values[Long.numberOfTrailingZeros(rest)]);
    }
  }

  private boolean remove(int vertex, long id) {
    int size = sizes[vertex];
    int index = indexOf(vertex, id);
    if (index < 0) {
      return false;
    }
    reserve(size);
    System.arraycopy(pool, starts[vertex], pool, top, index);
    System.arraycopy(pool, starts[vertex] + index + 1, pool, top + index, size - index - 1);
    keep(vertex, size - 1);
    return true;
  }

  private int indexOf(int vertex, long id) {
    long[] own = ids[vertex];
    int low = starts[vertex];
    for (int high = low + sizes[vertex] - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      long found = own[pool[middle]];
      if (found == id) {
        return middle - starts[vertex];
      }
      low = found < id ? middle + 1 : low;
      high = found < id ? high : middle - 1;
    }
    return -1;
  }

  /// Keeps a way's target to the neighbours of a vertex's candidates, and says whether it has lost
  /// any.
  private boolean narrow(int vertex, Way way) {
    int target = way.target();
    int before = sizes[target];
    boolean untouched = isUntouched(target);
    int size =
        before == ids[target].length
            ? collect(vertex, way)
            : before < sizes[vertex] ? keepReaching(vertex, way) : keepReached(vertex, way);
    if (size == before) {
      return false;
    }
    keep(target, size);
    if (untouched) {
      removeTaken(target);
    }
    return true;
  }

  /// Puts the distinct neighbours of a vertex's candidates on top of the pool, and counts them.
  private int collect(int vertex, Way way) {
    int[] offsets = way.lists().starts();
    int[] places = way.lists().places();
    int seen = nextMark();
    int size = 0;
    for (int index = 0; index < sizes[vertex]; index++) {
      int source = pool[starts[vertex] + index];
      reserve(size + offsets[source + 1] - offsets[source]);
      for (int edge = offsets[source]; edge < offsets[source + 1]; edge++) {
        int place = places[edge];
        pool[top + size] = place;
        size += marks[place] == seen ? 0 : 1;
        marks[place] = seen;
      }
    }
    if (sizes[vertex] > 1) {
      Arrays.sort(pool, top, top + size);
    }
    return size;
  }

  /// The same for those that the target still has, found from the vertex's side.
  private int keepReached(int vertex, Way way) {
    int[] offsets = way.lists().starts();
    int[] places = way.lists().places();
    int seen = nextMark();
    for (int index = starts[vertex], end = index + sizes[vertex]; index < end; index++) {
      for (int edge = offsets[pool[index]], last = offsets[pool[index] + 1]; edge < last; edge++) {
        marks[places[edge]] = seen;
      }
    }
    int target = way.target();
    reserve(sizes[target]);
    int size = 0;
    for (int index = starts[target], end = index + sizes[target]; index < end; index++) {
      int place = pool[index];
      pool[top + size] = place;
      size += marks[place] == seen ? 1 : 0;
    }
    return size;
  }

  /// The same, found from the target's side.
  private int keepReaching(int vertex, Way way) {
    int[] offsets = way.back().starts();
    int[] places = way.back().places();
    int seen = nextMark();
    for (int index = starts[vertex], end = index + sizes[vertex]; index < end; index++) {
      marks[pool[index]] = seen;
    }
    int target = way.target();
    reserve(sizes[target]);
    int size = 0;
    for (int index = starts[target], end = index + sizes[target]; index < end; index++) {
      int place = pool[index];
      int edge = offsets[place];
      while (edge < offsets[place + 1] && marks[places[edge]] != seen) {
        edge++;
      }
      pool[top + size] = place;
      size += edge < offsets[place + 1] ? 1 : 0;
    }
    return size;
  }

  /// Whether two vertices may yet want the same id.
  boolean mayClash(int one, int other) {
    if (isUntouched(one) || isUntouched(other)) {
      return true;
    }
    long[] mine = ids[one];
    long[] theirs = ids[other];
    int left = starts[one];
    int right = starts[other];
    for (int leftEnd = left + sizes[one], rightEnd = right + sizes[other];
        left < leftEnd && right < rightEnd; ) {
      long difference = mine[pool[left]] - theirs[pool[right]];
      if (difference == 0) {
        return true;
      }
      left += difference < 0 ? 1 : 0;
      right += difference < 0 ? 0 : 1;
    }
    return false;
  }

  private void keep(int vertex, int size) {
    starts[vertex] = top;
    sizes[vertex] = size;
    top += size;
  }

  private void reserve(int more) {
    if (top + more >= pool.length) {
      pool = account.grow(pool, top + more + 1L);
    }
  }

  private int nextMark() {
    if (++mark == Integer.MAX_VALUE) {
      Arrays.fill(marks, 0);
      mark = 1;
    }
    return mark;
  }
}
