package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Way;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.typestats.Counts;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// What the statistics say of one pattern, once inference has narrowed its nodes to label sets.
final class Figures {
  /// From this degree up, Neo4j's record format keeps a node's relationships by type.
  private static final int DENSE = 50;

  /// The share of rows that is taken to pass an equality of which nothing is known.
  private static final double EQUAL = 0.1;

  final Pattern pattern;
  final Statistics statistics;
  private final BitSet[] domains;
  private final Map<Side, Reach> reaches = new HashMap<>();
  private final Map<List<Side>, Double> skews = new HashMap<>();

  private record Side(int node, Way way) {}

  /// A way from an average node.
  ///
  /// @param degree its relationships
  /// @param walked those of any type that Neo4j passes to find them
  /// @param sources how many nodes have any
  record Reach(double degree, double walked, double sources) {}

  Figures(Pattern pattern, Statistics statistics, BitSet[] domains) {
    this.pattern = pattern;
    this.statistics = statistics;
    this.domains = domains;
  }

  /// How many nodes can stand for one of the pattern.
  double size(int node) {
    return statistics.nodes(domains[node]);
  }

  /// All the relationships of a way, whatever their ends.
  double relationships(Way way) {
    return statistics.along(way).stream().mapToDouble(link -> (double) link.relationships()).sum();
  }

  Reach reach(int node, Way way) {
    return reaches.computeIfAbsent(new Side(node, way), _ -> measure(node, way));
  }

  private Reach measure(int node, Way way) {
    double[] own = bySet(way);
    double[] all = bySet(new Way(List.of(), true, true));
    double relationships = 0;
    double walked = 0;
    double sources = 0;
    for (int set : domains[node].stream().toArray()) {
      Statistics.LabelSet labelSet = statistics.labelSets().get(set);
      double nodes = (double) labelSet.nodes();
      double measured =
          arms(labelSet, way).mapToDouble(arm -> (double) labelSet.arms().get(arm).nodes()).sum();
      relationships += own[set];
      walked += all[set] < DENSE * nodes ? all[set] : nodes;
      sources += Math.min(nodes, measured > 0 ? measured : own[set]);
    }
    return new Reach(relationships / size(node), walked / size(node), sources);
  }

  private double[] bySet(Way way) {
    double[] relationships = new double[statistics.labelSets().size()];
    statistics
        .along(way)
        .forEach(link -> relationships[link.start()] += (double) link.relationships());
    return relationships;
  }

  private static IntStream arms(Statistics.LabelSet set, Way way) {
    return IntStream.range(0, set.arms().size())
        .filter(arm -> way.has(set.arms().get(arm).type(), set.arms().get(arm).outgoing()));
  }

  /// How many times its average degree a node has, in rows that list some of its hops. A node with
  /// many of those is in many rows, and may well have many of these too.
  double skew(int node, Way way, long listed) {
    return hopsAt(node, listed)
        .mapToDouble(hop -> skew(node, way, pattern.hops().get(hop).from(node)))
        .max()
        .orElse(1);
  }

  private double skew(int node, Way one, Way other) {
    return skews.computeIfAbsent(
        List.of(new Side(node, one), new Side(node, other)),
        _ -> {
          double wedges = 0;
          double even = 0;
          for (int place : domains[node].stream().toArray()) {
            Statistics.LabelSet set = statistics.labelSets().get(place);
            for (int first : arms(set, one).toArray()) {
              for (int second : arms(set, other).toArray()) {
                wedges +=
                    (double) set.wedges().get(Math.max(first, second)).get(Math.min(first, second));
                even +=
                    (double) set.arms().get(first).relationships()
                        * set.arms().get(second).relationships()
                        / set.nodes();
              }
            }
          }
          // A sample that shows no wedge does not show that there is none.
          return even == 0 ? 1 : Math.max(0.01, wedges / even);
        });
  }

  private IntStream hopsAt(int node, long elements) {
    return Pattern.each(elements >>> Pattern.MOST)
        .filter(hop -> (pattern.hops().get(hop).ends() & Pattern.nodeBit(node)) != 0);
  }

  /// How many times likelier than by chance a hop is to be there, where it closes a triangle or a
  /// longer cycle of those that are matched.
  double lift(int closing, long matched) {
    Pattern.Hop hop = pattern.hops().get(closing);
    for (int first : hopsAt(hop.start(), matched).toArray()) {
      int apex = pattern.hops().get(first).beyond(hop.start());
      for (int second : hopsAt(hop.end(), matched).toArray()) {
        double lift =
            pattern.hops().get(second).beyond(hop.end()) == apex
                ? triangleLift(
                    new int[] {hop.start(), apex, hop.end()}, new int[] {first, second, closing})
                : 0;
        if (lift > 0) {
          return lift;
        }
      }
    }
    return skew(hop.start(), hop.way(), matched) * skew(hop.end(), hop.way().reverse(), matched);
  }

  /// The lift of the first measured triangle that fits, turned in any way, or 0.
  private double triangleLift(int[] corners, int[] sides) {
    for (Statistics.Triangle triangle : statistics.triangles()) {
      for (int turn = 0; turn < 6; turn++) {
        boolean fits = true;
        for (int place = 0; place < 3; place++) {
          boolean mirrored = turn >= 3;
          int corner = (turn + (mirrored ? 3 - place : place)) % 3;
          int side = mirrored ? (corner + 2) % 3 : corner;
          fits &=
              domains[corners[place]].get(triangle.labelSets().get(corner))
                  && pattern.hops().get(sides[place]).way().hasType(triangle.types().get(side));
        }
        if (fits) {
          return (triangle.closed() + 1.0) / (triangle.wedges() * chanceOfClosing(triangle) + 1);
        }
      }
    }
    return 0;
  }

  private double chanceOfClosing(Statistics.Triangle triangle) {
    int first = triangle.labelSets().getFirst();
    int last = triangle.labelSets().getLast();
    return statistics.along(new Way(List.of(triangle.types().getLast()), true, true)).stream()
            .filter(link -> link.start() == last && link.end() == first)
            .mapToDouble(link -> (double) link.relationships())
            .sum()
        / statistics.labelSets().get(first).nodes()
        / statistics.labelSets().get(last).nodes();
  }

  /// The share of rows that pass the conditions which are applied once more elements are bound.
  double passing(long before, long after) {
    double share = 1;
    for (Condition condition : pattern.conditions()) {
      if (!condition.isSearched()
          && (condition.reads() & ~after) == 0
          && (condition.reads() & ~before) != 0) {
        share *= passing(condition);
      }
    }
    return share;
  }

  double passing(Condition condition) {
    return switch (condition.form()) {
      case Condition.Unequal _, Condition.OptionalHop _, Condition.Dividing _ -> 1;
      case Condition.Probe probe -> probe.negated() ? 1 - EQUAL : EQUAL;
      case Condition.Lookup lookup when lookup.values() > 0 ->
          Math.min(
              1,
              lookup.values() * equal(Long.numberOfTrailingZeros(condition.reads()), lookup.key()));
      case Condition.Lookup _, Condition.Plain _, Condition.Subquery _ ->
          Counts.CONDITION_SELECTIVITY;
    };
  }

  private double equal(int element, @Nullable String key) {
    if (element >= Pattern.MOST) {
      return EQUAL;
    }
    double values =
        key == null
            ? size(element)
            : domains[element].stream()
                .mapToDouble(
                    set -> (double) statistics.labelSets().get(set).values().getOrDefault(key, 0L))
                .sum();
    return values > 0 ? 1 / values : EQUAL;
  }

  /// Whether Neo4j can find a node from an id or in an index, and need not scan for it.
  boolean canSeek(int node, List<Labels> labels) {
    return pattern.conditions().stream()
        .anyMatch(
            condition ->
                condition.reads() == Pattern.nodeBit(node)
                    && condition.form() instanceof Condition.Lookup lookup
                    && (lookup.key() == null
                        ? lookup.values() > 0
                        : statistics.indexes().stream()
                            .anyMatch(
                                index ->
                                    index.ofNodes()
                                        && index.property().equals(lookup.key())
                                        && labels.contains(new Labels.Named(index.name())))));
  }
}
