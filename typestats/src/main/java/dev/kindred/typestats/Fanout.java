package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// A link's formation and derivation statistics in one direction, cut down to the kinds that its
/// variables can have. Kinds are numbered by their place in those variables' domains.
final class Fanout {
  private static final int FEW = 64;

  /// For each source kind: its members that have the predicate, and all their edges.
  final double[] sources;

  final double[] edges;

  /// For each source kind, the edges that end in the target's domain.
  final double[] kept;

  private final int targetKinds;
  private int[] pairSources = {};
  private int[] pairTargets = {};
  private double[] pairEdges = {};
  private int pairCount;

  /// Each target kind's share of the edges, where the pairs are not listed.
  private double @Nullable [] targetShares;

  /// Reads the statistics of a link whose source is a variable. `places` maps a variable and a kind
  /// to that kind's place in the domain, or to a negative number.
  Fanout(TypedPattern pattern, Link link, Direction direction, IntFunction<int[]> places) {
    KindLinks statistics = pattern.graph().links(link.predicate().id());
    int source = link.source(direction).variable();
    int[] sourcePlaces = places.apply(source);
    int sourceKinds = pattern.domain(source).kinds().length;
    KindLinks.Formation formation = statistics.sources(direction);
    sources = byPlace(formation.kinds(), formation.vertices(), sourcePlaces, sourceKinds);
    edges = byPlace(formation.kinds(), formation.edges(), sourcePlaces, sourceKinds);
    kept = new double[sourceKinds];
    if (link.target(direction).isConstant()) {
      targetKinds = 0;
      return;
    }
    TypedPattern.Domain target = pattern.domain(link.target(direction).variable());
    int[] targetPlaces = places.apply(link.target(direction).variable());
    targetKinds = target.kinds().length;
    TypedPattern.Domain own = pattern.domain(source);
    if (own.isHandful()) {
      readSources(pattern.graph().kinds(), pattern.adjacency(link, direction), own, target);
      return;
    }
    if (target.isHandful()) {
      readTargets(
          pattern.graph().kinds(), pattern.adjacency(link, direction.reverse()), own, target);
      return;
    }
    KindLinks.Formation ends = statistics.sources(direction.reverse());
    double[] arriving = byPlace(ends.kinds(), ends.edges(), targetPlaces, targetKinds);
    double intoKinds = sum(arriving);
    double scale =
        target.whole() || intoKinds == 0
            ? 1
            : edgesInto(pattern.adjacency(link, direction.reverse()), target.ids()) / intoKinds;
    KindLinks.Derivation pairs = statistics.pairs();
    if (pairs == null) {
      double total = Math.max(1, pattern.adjacency(link, direction).edgeCount());
      for (int place = 0; place < sourceKinds; place++) {
        kept[place] = edges[place] * scale * intoKinds / total;
      }
      targetShares = normalized(arriving);
    } else {
      readPairs(pairs, direction, sourcePlaces, targetPlaces, Math.min(1, scale));
    }
  }

  /// Reads the lists of a domain's few members, whose kinds' averages would say little about them.
  /// Each stands for an equal share of its kind.
  private void readSources(
      Kinds kinds, Adjacency adjacency, TypedPattern.Domain source, TypedPattern.Domain target) {
    Arrays.fill(sources, 0);
    Arrays.fill(edges, 0);
    reservePairs((int) source.ids().size() * targetKinds);
    for (long id : source.ids().toArray()) {
      int kind = kinds.indexOf(id);
      int place = Arrays.binarySearch(source.kinds(), kind);
      NeighbourList list = NeighbourList.of(adjacency, id);
      if (place >= 0 && list.size() > 0) {
        double weight =
            (double) kinds.size(kind) / source.ids().sizeWithin(kinds.first(kind), kinds.end(kind));
        sources[place] += weight;
        edges[place] += weight * list.size();
        long[] counts = list.countByPlace(kinds, target.kinds());
        double scale =
            target.whole()
                ? 1
                : (double) list.countWithin(target.ids())
                    / Math.max(1, Arrays.stream(counts).sum());
        for (int end = 0; end < targetKinds; end++) {
          addPair(place, end, weight * scale * counts[end]);
        }
      }
    }
  }

  /// The same where the few are at the far end, such as the classes that VALUES lists.
  private void readTargets(
      Kinds kinds, Adjacency reverse, TypedPattern.Domain source, TypedPattern.Domain target) {
    reservePairs((int) target.ids().size() * kept.length);
    for (long id : target.ids().toArray()) {
      int end = Arrays.binarySearch(target.kinds(), kinds.indexOf(id));
      long[] counts = NeighbourList.of(reverse, id).countByPlace(kinds, source.kinds());
      for (int place = 0; end >= 0 && place < counts.length; place++) {
        addPair(place, end, (double) counts[place]);
      }
    }
  }

  private void reservePairs(int count) {
    pairSources = new int[count];
    pairTargets = new int[count];
    pairEdges = new double[count];
  }

  private void addPair(int source, int target, double count) {
    pairSources[pairCount] = source;
    pairTargets[pairCount] = target;
    pairEdges[pairCount++] = count;
    kept[source] += count;
  }

  private void readPairs(
      KindLinks.Derivation pairs,
      Direction direction,
      int[] sourcePlaces,
      int[] targetPlaces,
      double scale) {
    boolean forward = direction == Direction.FORWARD;
    int[] from = forward ? pairs.subjectKinds() : pairs.objectKinds();
    int[] to = forward ? pairs.objectKinds() : pairs.subjectKinds();
    reservePairs(from.length);
    for (int pair = 0; pair < from.length; pair++) {
      int source = sourcePlaces[from[pair]];
      int target = targetPlaces[to[pair]];
      if (source >= 0 && target >= 0) {
        addPair(source, target, pairs.edges()[pair] * scale);
      }
    }
  }

  /// For each target kind, the sum over its edges of the weight of the edge's source kind.
  double[] spread(double[] sourceWeights) {
    double[] arriving = new double[targetKinds];
    if (targetShares != null) {
      double total = dot(sourceWeights, kept);
      for (int place = 0; place < targetKinds; place++) {
        arriving[place] = total * targetShares[place];
      }
    }
    for (int pair = 0; pair < pairCount; pair++) {
      arriving[pairTargets[pair]] += sourceWeights[pairSources[pair]] * pairEdges[pair];
    }
    return arriving;
  }

  private static double edgesInto(Adjacency reverse, IdRanges ids) {
    if (ids.size() > FEW) {
      return (double) Counts.sources(reverse, ids)
          * reverse.edgeCount()
          / Math.max(1, reverse.sourceCount());
    }
    double edges = 0;
    for (long id : ids.toArray()) {
      edges += NeighbourList.of(reverse, id).size();
    }
    return edges;
  }

  private static double[] byPlace(int[] kinds, long[] counts, int[] places, int length) {
    double[] values = new double[length];
    for (int index = 0; index < kinds.length; index++) {
      if (places[kinds[index]] >= 0) {
        values[places[kinds[index]]] = counts[index];
      }
    }
    return values;
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int index = 0; index < first.length; index++) {
      sum += first[index] * second[index];
    }
    return sum;
  }

  /// Scales the weights in place so that they add up to one, evenly if they are all zero.
  static double[] normalized(double[] weights) {
    double total = sum(weights);
    for (int index = 0; index < weights.length; index++) {
      weights[index] = total > 0 ? weights[index] / total : 1.0 / weights.length;
    }
    return weights;
  }
}
