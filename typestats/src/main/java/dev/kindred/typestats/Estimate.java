package dev.kindred.typestats;

import dev.kindred.store.graph.Direction;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// The rows expected once a part of a pattern is matched.
///
/// @param shares for each bound variable, the share of rows that each kind in its domain has
/// @param knownSources the link ends, numbered by [#end], whose vertex is known to have that link
public record Estimate(
    double rows, double[] @Nullable [] shares, BitSet knownSources, Sample sample) {
  /// Where estimates are capped, so that a product of many never becomes infinite.
  public static final double MAX_ROWS = 1e100;

  /// Whether the rows have matched a link.
  public boolean hasMatched(int link) {
    return knownSources.get(end(link, Direction.FORWARD))
        && knownSources.get(end(link, Direction.BACKWARD));
  }

  static int end(int link, Direction direction) {
    return 2 * link + direction.ordinal();
  }

  Estimate with(double newRows, Sample newSample) {
    return new Estimate(Math.min(MAX_ROWS, newRows), shares, knownSources, newSample);
  }
}
