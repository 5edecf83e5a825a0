package dev.kindred.typestats;

/// What a sample has fetched from the other nodes of a cluster so far.
public final class Traffic {
  private int rounds;
  private long ids;

  public int rounds() {
    return rounds;
  }

  public long ids() {
    return ids;
  }

  void noteRound(long fetched) {
    rounds++;
    ids += fetched;
  }
}
