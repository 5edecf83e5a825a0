package dev.kindred.learned;

import dev.kindred.enumerator.search.Guide;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.Estimate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A trained network, with how it did and the data that it was trained on.
public record Model(Network network, List<Standing> standings, Census census) implements Guide {
  /// From this share of change in the data, a model should be trained again.
  public static final double OUTDATING_CHANGE = 0.2;

  @Override
  public Advice advise(CandidateSpace space, Graph graph) {
    Network.Encoding encoding = network.encode(new Features(space, graph));
    double rows = Math.exp(encoding.logRows(encoding.vector(space.pattern().vertices())));
    return new Advice(
        network.variant == Network.Variant.NO_LEAST_COST
            ? Orders.bottomUp(encoding)
            : Orders.topDown(encoding),
        space.isEmpty() ? 0 : rows < Estimate.MAX_ROWS ? Math.max(1, rows) : Estimate.MAX_ROWS);
  }

  @Override
  public boolean winsAt(int vertices) {
    Standing standing = standingAt(vertices);
    return standing != null && standing.wins();
  }

  @Override
  public double nanosFor(int vertices) {
    Standing standing = standingAt(vertices);
    return standing == null ? Double.POSITIVE_INFINITY : standing.adviceNanos();
  }

  private @Nullable Standing standingAt(int vertices) {
    for (Standing standing : standings) {
      if (standing.vertices() == Standing.classOf(vertices)) {
        return standing;
      }
    }
    return null;
  }
}
