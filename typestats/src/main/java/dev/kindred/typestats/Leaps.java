package dev.kindred.typestats;

/// When an intersection leaps through its lists instead of reading one, and how far. A *leap*
/// searches one list for the id at which the one before stopped. The engine and the estimates share
/// these rules.
public final class Leaps {
  /// About how many neighbours can be read and probed in the time of one leap.
  public static final int READS_PER_LEAP = 8;

  public static final int MOST = 64;
  private static final int FEWEST = 8;
  private static final int SAMPLED_ROWS = 8;

  private Leaps() {}

  /// How many leaps are worth trying, given the length of the shortest list: none if it is short.
  public static int allowed(long shortest) {
    return shortest < FEWEST * READS_PER_LEAP ? 0 : (int) Math.min(MOST, shortest / READS_PER_LEAP);
  }

  /// The mean leaps that some sampled rows take, or infinity unless most finish.
  static double observe(SampledLists[] lists, int rows) {
    int tried = Math.min(rows, SAMPLED_ROWS);
    int total = 0;
    int failed = 0;
    for (int trial = 0; trial < tried && failed <= tried / 4; trial++) {
      int leaps = count(lists, trial * rows / tried);
      total += leaps;
      failed += leaps == 0 ? 1 : 0;
    }
    return failed > tried / 4 ? Double.POSITIVE_INFINITY : (double) total / (tried - failed);
  }

  /// The leaps that one row takes, or zero if they are more than allowed.
  private static int count(SampledLists[] lists, int row) {
    long shortest = Long.MAX_VALUE;
    for (SampledLists list : lists) {
      shortest = Math.min(shortest, list.size(row));
    }
    int allowed = allowed(shortest);
    long target = allowed == 0 ? 0 : lists[lists.length - 1].get(row, 0);
    for (int leap = 0, agreed = 1; leap < allowed; leap++) {
      SampledLists list = lists[leap % lists.length];
      long index = list.seek(row, target);
      if (index == list.size(row)) {
        return leap + 1;
      }
      agreed = list.get(row, index) == target ? agreed + 1 : 1;
      target = list.get(row, index) + agreed / lists.length;
      agreed %= lists.length;
    }
    return 0;
  }
}
