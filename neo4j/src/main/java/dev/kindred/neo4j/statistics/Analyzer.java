package dev.kindred.neo4j.statistics;

import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.query.Names;
import dev.kindred.neo4j.query.Way;
import dev.kindred.store.KindredException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/// Reads a database's [Statistics], in a bounded time and without writing.
public final class Analyzer {
  public static final int DEFAULT_LIMIT = 1_000_000;

  private static final int MOST_LABEL_SETS = 1_000;

  private final Inquiry inquiry;
  private final Consumer<String> notices;

  private Analyzer(Inquiry inquiry, Consumer<String> notices) {
    this.inquiry = inquiry;
    this.notices = notices;
  }

  /// Analyzes a database. What there is no time for is left out, with a notice.
  ///
  /// @param limit the most nodes, or relationships of one type, that are read without sampling
  public static Statistics analyze(
      Connection connection, long limit, Duration timeout, Consumer<String> notices) {
    return new Analyzer(new Inquiry(connection, timeout), notices).analyze(limit);
  }

  private Statistics analyze(long limit) {
    List<Statistics.Index> indexes = indexes();
    Census census = new Census(inquiry, limit);
    Map<List<String>, Long> sizes = new HashMap<>();
    census.ofNodes().forEach((ends, count) -> sizes.put(ends.start(), count));
    if (sizes.isEmpty() && inquiry.unanswered() > 0) {
      throw new KindredException("There was no time to count the nodes. Give a longer --timeout");
    }
    Map<String, Map<Census.Ends, Long>> types = new TreeMap<>();
    List<Statistics.Implication> implications = new ArrayList<>();
    for (String type : inquiry.names("db.relationshipTypes()")) {
      Map<Census.Ends, Long> counts = census.ofType(type);
      types.put(type, counts);
      implications.addAll(
          implications(type, true, counts.keySet().stream().map(Census.Ends::start).toList()));
      implications.addAll(
          implications(type, false, counts.keySet().stream().map(Census.Ends::end).toList()));
      for (Census.Ends ends : counts.keySet()) {
        sizes.putIfAbsent(ends.start(), 1L);
        sizes.putIfAbsent(ends.end(), 1L);
      }
    }
    boolean complete =
        census.isComplete() && inquiry.unanswered() == 0 && sizes.size() <= MOST_LABEL_SETS;
    List<List<String>> sets =
        sizes.keySet().stream()
            .sorted(
                Comparator.<List<String>>comparingLong(set -> -sizes.getOrDefault(set, 0L))
                    .thenComparing(Object::toString))
            .limit(MOST_LABEL_SETS)
            .toList();
    List<Statistics.Link> links = links(sets, types);
    Motifs motifs = new Motifs(inquiry, links);
    List<Statistics.LabelSet> labelSets =
        IntStream.range(0, sets.size())
            .mapToObj(
                set -> motifs.labelSet(set, sets.get(set), sizes.getOrDefault(sets.get(set), 1L)))
            .toList();
    List<Statistics.Triangle> triangles = motifs.triangles(labelSets);
    if (inquiry.unanswered() > 0) {
      notices.accept(
          "There was no time for "
              + inquiry.unanswered()
              + " counts, so estimates will be rougher. See --timeout");
    }
    return new Statistics(complete, labelSets, links, triangles, implications, indexes);
  }

  private static List<Statistics.Link> links(
      List<List<String>> sets, Map<String, Map<Census.Ends, Long>> types) {
    List<Statistics.Link> links = new ArrayList<>();
    types.forEach(
        (type, counts) ->
            counts.forEach(
                (ends, count) ->
                    links.add(
                        new Statistics.Link(
                            sets.indexOf(ends.start()), type, sets.indexOf(ends.end()), count))));
    return links.stream()
        .filter(link -> link.start() >= 0 && link.end() >= 0)
        .sorted(
            Comparator.comparing(Statistics.Link::type)
                .thenComparingInt(Statistics.Link::start)
                .thenComparingInt(Statistics.Link::end))
        .toList();
  }

  /// The labels that were seen at every start or end, and that Neo4j's own counts confirm.
  private List<Statistics.Implication> implications(
      String type, boolean atStart, List<List<String>> seen) {
    String rest = Way.of(type, atStart).arrow("") + "()";
    long total = seen.isEmpty() ? 0 : inquiry.count("()" + rest);
    return total <= 0
        ? List.of()
        : seen.getFirst().stream()
            .filter(label -> seen.stream().allMatch(labels -> labels.contains(label)))
            .filter(label -> inquiry.count("(:" + Names.quote(label) + ")" + rest) == total)
            .map(label -> new Statistics.Implication(type, atStart, label))
            .toList();
  }

  private List<Statistics.Index> indexes() {
    try {
      return inquiry
          .rows(
              "SHOW INDEXES YIELD type, entityType, labelsOrTypes, properties WHERE type IN ['RANGE', 'TEXT']")
          .stream()
          .map(
              row ->
                  new Statistics.Index(
                      "NODE".equals(row.get(1)),
                      Inquiry.strings(row.get(2)).getFirst(),
                      Inquiry.strings(row.get(3)).getFirst()))
          .distinct()
          .toList();
    } catch (Connection.RefusedException e) {
      notices.accept(
          "The indexes cannot be listed, so plans will not count on any. " + e.getMessage());
      return List.of();
    }
  }
}
