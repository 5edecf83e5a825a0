package dev.kindred.sparql.inference.ontology;

import java.util.Arrays;
import java.util.BitSet;

/// Numbers of which some lie directly below others. It may have cycles. No closure is kept, so its
/// size is that of its links. Every array that it gives ascends and has no repeats. Safe for many
/// threads.
public final class Hierarchy {
  private static final long[] NONE = {};

  private final long[] members;
  private final Links up;
  private final Links down;

  /// For each member's place, the places that it links to are `targets[starts[place]]` onward.
  private static final class Links {
    final int[] starts;
    final int[] targets;

    /// Each of `links` has its source in the high half. They are sorted here.
    Links(int memberCount, long[] links) {
      Arrays.sort(links);
      starts = new int[memberCount + 1];
      int[] distinct = new int[links.length];
      int count = 0;
      for (int index = 0; index < links.length; index++) {
        if (index == 0 || links[index] != links[index - 1]) {
          starts[(int) (links[index] >>> Integer.SIZE) + 1]++;
          distinct[count++] = (int) links[index];
        }
      }
      for (int place = 0; place < memberCount; place++) {
        starts[place + 1] += starts[place];
      }
      targets = Arrays.copyOf(distinct, count);
    }
  }

  /// The first of each pair lies directly below the second.
  Hierarchy(Pairs pairs) {
    members = pairs.members();
    long[] upward = new long[pairs.size()];
    long[] downward = new long[pairs.size()];
    for (int index = 0; index < pairs.size(); index++) {
      long lower = Arrays.binarySearch(members, pairs.first(index));
      long upper = Arrays.binarySearch(members, pairs.second(index));
      upward[index] = lower << Integer.SIZE | upper;
      downward[index] = upper << Integer.SIZE | lower;
    }
    up = new Links(members.length, upward);
    down = new Links(members.length, downward);
  }

  /// All that have a link. Callers must not change the array.
  public long[] members() {
    return members;
  }

  public int linkCount() {
    return up.targets.length;
  }

  /// Some numbers, members or not, and all that lie below any of them.
  public long[] below(long... tops) {
    return reach(down, tops);
  }

  /// Some numbers, members or not, and all that lie above any of them.
  public long[] above(long... bottoms) {
    return reach(up, bottoms);
  }

  public long[] directlyBelow(long upper) {
    return step(down, upper);
  }

  public long[] directlyAbove(long lower) {
    return step(up, lower);
  }

  private long[] step(Links links, long from) {
    int place = Arrays.binarySearch(members, from);
    if (place < 0) {
      return NONE;
    }
    long[] found = new long[links.starts[place + 1] - links.starts[place]];
    for (int index = 0; index < found.length; index++) {
      found[index] = members[links.targets[links.starts[place] + index]];
    }
    return found;
  }

  private long[] reach(Links links, long[] from) {
    BitSet seen = new BitSet();
    int[] queue = new int[Math.max(16, from.length)];
    int count = 0;
    long[] strangers = new long[from.length];
    int strangerCount = 0;
    for (long start : from) {
      int place = Arrays.binarySearch(members, start);
      if (place < 0) {
        strangers[strangerCount++] = start;
      } else if (!seen.get(place)) {
        seen.set(place);
        queue[count++] = place;
      }
    }
    for (int next = 0; next < count; next++) {
      int end = links.starts[queue[next] + 1];
      for (int link = links.starts[queue[next]]; link < end; link++) {
        int place = links.targets[link];
        if (!seen.get(place)) {
          seen.set(place);
          queue = count < queue.length ? queue : Arrays.copyOf(queue, 2 * count);
          queue[count++] = place;
        }
      }
    }
    Arrays.sort(strangers, 0, strangerCount);
    return merge(seen, count, strangers, strangerCount);
  }

  /// The members at `count` places, and some ascending numbers that are not members.
  private long[] merge(BitSet places, int count, long[] strangers, int strangerCount) {
    long[] all = new long[count + strangerCount];
    int size = 0;
    int place = places.nextSetBit(0);
    for (int stranger = 0; place >= 0 || stranger < strangerCount; ) {
      if (place >= 0 && (stranger == strangerCount || members[place] < strangers[stranger])) {
        all[size++] = members[place];
        place = places.nextSetBit(place + 1);
      } else {
        if (size == 0 || all[size - 1] != strangers[stranger]) {
          all[size++] = strangers[stranger];
        }
        stranger++;
      }
    }
    return size == all.length ? all : Arrays.copyOf(all, size);
  }
}
