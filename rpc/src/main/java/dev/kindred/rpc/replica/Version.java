package dev.kindred.rpc.replica;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;

/// Names one state of a cluster's graph. A later state has a larger one.
///
/// @param term counts the times that a writer or a publish has taken charge. It is zero for what
///   release 1 published, whose number is its generation's.
/// @param number grows by one with each commit, and by at least one with each [Edition]
public record Version(long term, long number) implements Comparable<Version> {
  /// That of a cluster to which nothing has been published.
  public static final Version NONE = new Version(0, 0);

  /// The number that users are shown.
  public long count() {
    return term == 0 ? 0 : number;
  }

  public Version plus(long commits) {
    return new Version(term, number + commits);
  }

  /// The first version of a term that follows this one.
  public Version firstOf(long laterTerm) {
    return new Version(laterTerm, count() + 1);
  }

  public boolean isBefore(Version other) {
    return compareTo(other) < 0;
  }

  @Override
  public int compareTo(Version other) {
    return term == other.term ? Long.compare(number, other.number) : Long.compare(term, other.term);
  }

  public void write(Encoder out) {
    out.number(term).number(number);
  }

  public static Version read(Decoder in) {
    return new Version(in.number(), in.number());
  }
}
