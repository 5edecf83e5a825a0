package dev.kindred.engine.subgraph;

import dev.kindred.engine.batch.Account;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import java.util.List;
import java.util.stream.IntStream;

/// Counts or lists the matches in a candidate space, for one thread.
///
/// After each choice the open vertices fall into *parts*: no arc joins two parts, and no two of
/// their vertices that must differ can want the same id. Parts are counted apart and multiplied, so
/// a part that fails is not tried again for each match of another, and the [Memo] knows it when it
/// returns. A part without arcs is counted by arithmetic.
public final class Matcher {
  private static final int CHOICES_PER_CHECK = 256;

  private final long vertices;
  private final long[] neighbours;
  private final long[] unequal;
  private final int[] ranks;
  private final Domains domains;
  private final Memo memo;
  private final DistinctChoices distinct;
  private final Runnable checkCancelled;
  private final boolean empty;
  private long choices;

  /// Takes matches.
  public interface Receiver {
    /// Takes the ids of the vertices that were asked for, and how many matches have them. The same
    /// ids may come again. Returns whether to go on.
    boolean accept(long[] ids, long matches);
  }

  /// @param order the vertices, in the order to choose them
  /// @param account is charged with all that it holds
  /// @param memoBytes about the most memory in which it remembers parts
  public Matcher(
      CandidateSpace space,
      List<Integer> order,
      Account account,
      long memoBytes,
      Runnable checkCancelled) {
    PatternGraph pattern = space.pattern();
    this.vertices = pattern.vertices();
    this.neighbours = pattern.neighbours();
    this.unequal = pattern.unequal();
    this.ranks = IntStream.range(0, pattern.size()).map(order::indexOf).toArray();
    this.domains = new Domains(space, account);
    this.memo = new Memo(domains, account, memoBytes);
    this.distinct = new DistinctChoices(domains);
    this.checkCancelled = checkCancelled;
    this.empty = space.isEmpty();
  }

  /// The number of matches, or [Long#MAX_VALUE] if there are that many or more.
  public long count() {
    return empty ? 0 : count(vertices, false);
  }

  /// Gives the ids of some vertices in all matches, and returns whether the receiver wanted them
  /// all.
  ///
  /// @param anyWillDo whether it does not matter how many matches have the same ids
  public boolean list(long wanted, boolean anyWillDo, Receiver receiver) {
    return empty || list(vertices, 1, wanted, anyWillDo, receiver);
  }

  private boolean list(long open, long weight, long wanted, boolean anyWillDo, Receiver receiver) {
    long listed = 0;
    for (long rest = open; (rest & wanted) != 0; ) {
      long part = partOf(rest & wanted & -(rest & wanted), rest);
      if (hasArc(part) && countPart(part, true) == 0) {
        return true;
      }
      listed |= part;
      rest &= ~part;
    }
    long matches = Tally.multiply(weight, count(open & ~listed, anyWillDo));
    if (matches == 0 || listed == 0) {
      return matches == 0 || receiver.accept(domains.values, matches);
    }
    int vertex = next(listed, wanted);
    domains.settle(vertex);
    boolean more = true;
    for (int index = 0, size = domains.sizes[vertex]; index < size && more; index++) {
      if (listed == 1L << vertex) {
        domains.values[vertex] = domains.id(vertex, index);
        more = receiver.accept(domains.values, matches);
      } else {
        long rest = choose(vertex, index, listed);
        more = rest == Domains.DEAD_END || list(rest, matches, wanted, anyWillDo, receiver);
        domains.pop();
      }
    }
    return more;
  }

  private long count(long open, boolean anyWillDo) {
    long product = 1;
    long largest = 0;
    for (long rest = open; rest != 0 && product != 0; ) {
      long part = partOf(rest & -rest, rest);
      rest &= ~part;
      // The largest comes last, in case another has no match.
      long smaller = Long.bitCount(part) > Long.bitCount(largest) ? largest : part;
      largest ^= part ^ smaller;
      product = smaller == 0 ? product : Tally.multiply(product, countPart(smaller, anyWillDo));
    }
    return product == 0 || largest == 0
        ? product
        : Tally.multiply(product, countPart(largest, anyWillDo));
  }

  /// The part of some open vertices that has one of them.
  private long partOf(long seed, long open) {
    long part = seed;
    long unfollowed = seed;
    long uncompared = seed;
    while (uncompared != 0 && part != open) {
      long fresh = 0;
      if (unfollowed != 0) {
        fresh = neighbours[Long.numberOfTrailingZeros(unfollowed)] & open & ~part;
        unfollowed &= unfollowed - 1;
      } else {
        // Comparing domains is the dearer test, so it waits until no arc leads further.
        int vertex = Long.numberOfTrailingZeros(uncompared);
        for (long rest = unequal[vertex] & open & ~part;
            rest != 0 && fresh == 0;
            rest &= rest - 1) {
          fresh = domains.mayClash(vertex, Long.numberOfTrailingZeros(rest)) ? rest & -rest : 0;
        }
        uncompared &= fresh == 0 ? uncompared - 1 : -1;
      }
      part |= fresh;
      unfollowed |= fresh;
      uncompared |= fresh;
    }
    return part;
  }

  private long countPart(long part, boolean anyWillDo) {
    int size = Long.bitCount(part);
    boolean plain = size <= DistinctChoices.MOST_VERTICES && !hasArc(part) && allDiffer(part);
    // For so few, the arithmetic is quicker than remembering it.
    long count = plain && size <= 4 ? countPlain(part) : Memo.UNKNOWN;
    if (count == Memo.UNKNOWN) {
      int key = memo.enter(part, anyWillDo);
      count = memo.find(key);
      if (count == Memo.UNKNOWN) {
        count = plain ? countPlain(part) : Memo.UNKNOWN;
        count = count == Memo.UNKNOWN ? search(part, anyWillDo) : count;
        memo.put(key, count);
      }
      memo.leave(key);
    }
    return anyWillDo ? Math.min(1, count) : count;
  }

  private long countPlain(long part) {
    for (long rest = part; rest != 0; rest &= rest - 1) {
      domains.settle(Long.numberOfTrailingZeros(rest));
    }
    return Long.bitCount(part) == 1
        ? domains.sizes[Long.numberOfTrailingZeros(part)]
        : distinct.count(part);
  }

  private long search(long part, boolean anyWillDo) {
    int vertex = next(part, 0);
    domains.settle(vertex);
    long sum = 0;
    for (int index = 0, size = domains.sizes[vertex]; index < size; index++) {
      long rest = choose(vertex, index, part);
      sum = rest == Domains.DEAD_END ? sum : Tally.add(sum, count(rest, anyWillDo));
      domains.pop();
      if (sum == Tally.TOO_MANY || (anyWillDo && sum > 0)) {
        break;
      }
    }
    return sum;
  }

  /// As [Domains#choose], after a push.
  private long choose(int vertex, int index, long open) {
    if (++choices % CHOICES_PER_CHECK == 0) {
      checkCancelled.run();
    }
    domains.push();
    return domains.choose(vertex, index, open);
  }

  /// The first open vertex in the order, of those that arithmetic cannot deal with later. A leaf
  /// waits for its neighbour, and one without open neighbours for all others, unless it is wanted.
  private int next(long open, long wanted) {
    int best = -1;
    int least = Integer.MAX_VALUE;
    for (long rest = open; rest != 0; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      long around = neighbours[vertex] & open;
      int other = Long.numberOfTrailingZeros(around);
      int delay;
      if (around == 0) {
        delay = (wanted >>> vertex & 1) != 0 ? 2 : 3;
      } else {
        boolean leaf = Long.bitCount(around) == 1 && Long.bitCount(neighbours[other] & open) > 1;
        delay = leaf && !domains.isUntouched(other) ? 1 : 0;
      }
      int score = delay * PatternGraph.MOST_VERTICES + ranks[vertex];
      if (score < least) {
        best = vertex;
        least = score;
      }
    }
    return best;
  }

  private boolean hasArc(long part) {
    for (long rest = part; rest != 0; rest &= rest - 1) {
      if ((neighbours[Long.numberOfTrailingZeros(rest)] & part) != 0) {
        return true;
      }
    }
    return false;
  }

  /// Whether no two of some vertices can share an id in a match.
  private boolean allDiffer(long part) {
    for (long rest = part; rest != 0; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      for (long free = rest & (rest - 1) & ~unequal[vertex]; free != 0; free &= free - 1) {
        if (domains.mayClash(vertex, Long.numberOfTrailingZeros(free))) {
          return false;
        }
      }
    }
    return true;
  }
}
