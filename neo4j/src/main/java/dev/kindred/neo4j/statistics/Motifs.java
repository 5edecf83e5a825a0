package dev.kindred.neo4j.statistics;

import dev.kindred.neo4j.query.Names;
import dev.kindred.neo4j.query.Way;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Measures wedges, triangles and distinct values on samples of each label set's nodes.
final class Motifs {
  /// A sample is spread evenly over so many of the first nodes.
  private static final int SCANNED_NODES = 100_000;

  private static final int NODES_FOR_DEGREES = 2_000;
  private static final int NODES_FOR_VALUES = 500;
  private static final int NODES_FOR_TRIANGLES = 100;
  private static final int NEIGHBOURS_FOR_TRIANGLES = 4;

  // Each of these keeps the largest.
  private static final int MOST_MEASURED_SETS = 100;
  private static final int MOST_ARMS = 32;
  private static final int MOST_SIDES = 200;
  private static final int MOST_TRIANGLES = 24;

  private final Inquiry inquiry;

  /// The largest first.
  private final List<Statistics.Link> links;

  /// A triangle that the links allow, and how many chance would make.
  private record Candidate(List<Integer> sets, List<String> types, double expected) {}

  Motifs(Inquiry inquiry, List<Statistics.Link> links) {
    this.inquiry = inquiry;
    this.links =
        links.stream().sorted(Comparator.comparingLong(link -> -link.relationships())).toList();
  }

  /// Describes the label set at a place, of which the largest has 0.
  Statistics.LabelSet labelSet(int set, List<String> labels, long nodes) {
    if (set >= MOST_MEASURED_SETS) {
      return new Statistics.LabelSet(labels, nodes, Map.of(), List.of(), List.of());
    }
    Map<Way, Long> totals = new LinkedHashMap<>();
    for (Statistics.Link link : links) {
      for (boolean outgoing : List.of(true, false)) {
        if ((outgoing ? link.start() : link.end()) == set) {
          totals.merge(Way.of(link.type(), outgoing), link.relationships(), Long::sum);
        }
      }
    }
    List<Way> ways = totals.keySet().stream().limit(MOST_ARMS).toList();
    List<List<@Nullable Object>> degrees =
        ways.isEmpty()
            ? List.of()
            : inquiry.rows(
                sample(labels, nodes, NODES_FOR_DEGREES)
                    + ways.stream()
                        .map(way -> "COUNT { (n)" + way.arrow("") + "() }")
                        .collect(Collectors.joining(", ", " RETURN ", "")));
    List<Statistics.Arm> arms = new ArrayList<>();
    List<List<Long>> wedges = new ArrayList<>();
    for (int arm = 0; arm < ways.size() && !degrees.isEmpty(); arm++) {
      int column = arm;
      long total = totals.getOrDefault(ways.get(arm), 1L);
      double share = mean(degrees, row -> Math.min(1.0, (double) Inquiry.number(row, column)));
      arms.add(
          new Statistics.Arm(
              ways.get(arm).types().getFirst(),
              ways.get(arm).outgoing(),
              Math.clamp(Math.round(share * nodes), 1, total),
              total));
      wedges.add(
          IntStream.rangeClosed(0, arm)
              .mapToObj(
                  other ->
                      Math.round(
                          skew(degrees, column, other)
                              * total
                              * arms.get(other).relationships()
                              / nodes))
              .toList());
    }
    return new Statistics.LabelSet(labels, nodes, values(labels, nodes), arms, wedges);
  }

  /// How many times more wedges two arms make than they would if every node had the same degrees.
  private static double skew(List<List<@Nullable Object>> degrees, int one, int other) {
    double even =
        mean(degrees, row -> (double) Inquiry.number(row, one))
            * mean(degrees, row -> (double) Inquiry.number(row, other));
    return even == 0
        ? 1
        : mean(degrees, row -> (double) Inquiry.number(row, one) * Inquiry.number(row, other))
            / even;
  }

  private static double mean(
      List<List<@Nullable Object>> rows, ToDoubleFunction<List<@Nullable Object>> figure) {
    return rows.stream().mapToDouble(figure).average().orElse(0);
  }

  private Map<String, Long> values(List<String> labels, long nodes) {
    Map<String, Long> values = new TreeMap<>();
    for (List<@Nullable Object> row :
        inquiry.rows(
            sample(labels, nodes, NODES_FOR_VALUES)
                + " UNWIND keys(n) AS k RETURN k, count(*), count(DISTINCT n[k])")) {
      double seen = (double) Inquiry.number(row, 1);
      double distinct = (double) Inquiry.number(row, 2);
      // Values that seldom repeat in the sample go on growing with the nodes.
      double scale = Math.max(1, (double) nodes / NODES_FOR_VALUES);
      values.put(
          String.valueOf(row.getFirst()),
          Math.round(distinct * Math.pow(scale, Math.pow(distinct / seen, 4))));
    }
    return values;
  }

  /// Clauses that bind `n` to at most about `wanted` nodes of a label set.
  private static String sample(List<String> labels, long nodes, int wanted) {
    return "MATCH (n%s) WITH n LIMIT %s WHERE size(labels(n)) = %s WITH collect(n) AS found UNWIND range(0, size(found) - 1, %s) AS i WITH found[i] AS n"
        .formatted(
            Names.labels(labels),
            SCANNED_NODES,
            labels.size(),
            Math.ceilDiv(Math.min(nodes, SCANNED_NODES), wanted));
  }

  List<Statistics.Triangle> triangles(List<Statistics.LabelSet> sets) {
    List<Statistics.Triangle> triangles = new ArrayList<>();
    for (Candidate candidate : candidates(sets)) {
      List<Statistics.LabelSet> corners = candidate.sets().stream().map(sets::get).toList();
      List<String> arrows =
          candidate.types().stream()
              .map(type -> new Way(List.of(type), true, true).arrow(""))
              .toList();
      String statement =
          sample(corners.get(1).labels(), corners.get(1).nodes(), NODES_FOR_TRIANGLES)
              + " CALL (n) { MATCH (n)%s(a%s) RETURN a LIMIT %s }"
                  .formatted(
                      arrows.get(0),
                      Names.labels(corners.get(0).labels()),
                      NEIGHBOURS_FOR_TRIANGLES)
              + " CALL (n, a) { MATCH (n)%s(c%s) WHERE c <> a RETURN c LIMIT %s }"
                  .formatted(
                      arrows.get(1),
                      Names.labels(corners.get(2).labels()),
                      NEIGHBOURS_FOR_TRIANGLES)
              + " RETURN count(*), sum(COUNT { (c)%s(a) })".formatted(arrows.get(2));
      for (List<@Nullable Object> row : inquiry.rows(statement)) {
        if (Inquiry.number(row, 0) > 0) {
          triangles.add(
              new Statistics.Triangle(
                  candidate.sets(),
                  candidate.types(),
                  Inquiry.number(row, 0),
                  Inquiry.number(row, 1)));
        }
      }
    }
    return triangles;
  }

  /// The triangles that chance would make most of. Each is taken once, with its sides in the order
  /// of the links.
  private List<Candidate> candidates(List<Statistics.LabelSet> sets) {
    List<Statistics.Link> sides = links.subList(0, Math.min(MOST_SIDES, links.size()));
    List<Candidate> candidates = new ArrayList<>();
    for (int first = 0; first < sides.size(); first++) {
      Statistics.Link one = sides.get(first);
      for (int second = first; second < sides.size(); second++) {
        Statistics.Link two = sides.get(second);
        for (int middle : IntStream.of(one.start(), one.end()).distinct().toArray()) {
          int near = beyond(one, middle);
          int far = beyond(two, middle);
          for (Statistics.Link three :
              sides.subList(far < 0 ? sides.size() : second, sides.size())) {
            if (beyond(three, far) == near) {
              double expected =
                  (double) one.relationships()
                      / sets.get(near).nodes()
                      * two.relationships()
                      / sets.get(middle).nodes()
                      * three.relationships()
                      / sets.get(far).nodes();
              candidates.add(
                  new Candidate(
                      List.of(near, middle, far),
                      List.of(one.type(), two.type(), three.type()),
                      expected));
            }
          }
        }
      }
    }
    return candidates.stream()
        .sorted(Comparator.comparingDouble(each -> -each.expected()))
        .limit(MOST_TRIANGLES)
        .toList();
  }

  /// The other end of a link, or -1 if it does not touch the label set.
  private static int beyond(Statistics.Link link, int set) {
    return link.start() == set ? link.end() : link.end() == set ? link.start() : -1;
  }
}
