package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Counts that are read from the graph itself, whichever way rows are estimated.
public final class Counts {
  /// The share of rows that a condition is taken to keep, where no sample says.
  public static final double CONDITION_SELECTIVITY = 0.3;

  private Counts() {}

  /// The sources of an adjacency that lie in some ranges.
  public static long sources(Adjacency adjacency, IdRanges ids) {
    if (ids.size() <= TypedPattern.Domain.HANDFUL) {
      // Ranks are only estimates in a cluster.
      return Arrays.stream(ids.toArray())
          .filter(id -> NeighbourList.of(adjacency, id).size() > 0)
          .count();
    }
    long count = 0;
    for (int range = 0; range < ids.count(); range++) {
      count += adjacency.rank(ids.to(range)) - adjacency.rank(ids.from(range));
    }
    return count;
  }

  /// The predicates that a link's variable predicate can be.
  public static IdRanges predicates(TypedPattern pattern, Link link) {
    return IdRanges.points(pattern.graph().predicates())
        .intersect(pattern.domain(link.predicate().variable()).ids());
  }

  /// A move on a link with a variable predicate, for an average vertex and predicate.
  static Forecast acrossPredicates(TypedPattern pattern, Link link, Move move) {
    Graph graph = pattern.graph();
    double edgesPerPredicate = (double) graph.quadCount() / Math.max(1, graph.predicates().length);
    double degree = Math.max(1, (double) graph.quadCount() / graph.dictionary().size());
    // A vertex's edges are taken to spread over as many predicates as each has edges.
    double spread = Math.sqrt(degree);
    double growth =
        switch (move) {
          case Move.BindPredicate(int _, Direction direction) -> {
            if (direction == null) {
              yield (double) predicates(pattern, link).size();
            }
            Link.End source = link.source(direction);
            yield source.isConstant() ? graph.predicatesOf(source.id(), direction).length : spread;
          }
          case Move.ScanSources _ -> edgesPerPredicate / spread;
          case Move.Check _ ->
              Math.min(0.5, degree / Math.sqrt((double) graph.dictionary().size()));
          case Move.Follow _, Move.ScanDomain _, Move.Filter _ -> spread;
        };
    return Forecast.of(growth, Math.max(1, growth));
  }

  /// The link that a move reads first, or null if it reads none.
  static @Nullable Link link(TypedPattern pattern, Move move) {
    return switch (move) {
      case Move.ScanSources scan -> pattern.links().get(scan.link());
      case Move.BindPredicate bind -> pattern.links().get(bind.link());
      case Move.Follow follow -> pattern.links().get(follow.links()[0]);
      case Move.Check check -> pattern.links().get(check.link());
      case Move.ScanDomain _, Move.Filter _ -> null;
    };
  }
}
