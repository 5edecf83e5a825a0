package dev.kindred.neo4j.statistics;

import dev.kindred.neo4j.query.Names;
import dev.kindred.neo4j.query.Way;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Counts nodes, or the relationships of a type, by the label sets at their ends. Where there are
/// too many to read, it reads the first of each label, and scales them to that label's count.
final class Census {
  /// How much smaller than the limit a sample is.
  private static final int SAMPLE_SHARE = 10;

  private final Inquiry inquiry;
  private final long limit;

  /// The labels with their nodes, the rarest first.
  private final List<Map.Entry<String, Long>> labels;

  private boolean complete = true;

  /// The labels of a node, or of a relationship's start and end.
  record Ends(List<String> start, List<String> end) {}

  Census(Inquiry inquiry, long limit) {
    this.inquiry = inquiry;
    this.limit = limit;
    this.labels =
        inquiry.names("db.labels()").stream()
            .map(label -> Map.entry(label, inquiry.count("(:" + Names.quote(label) + ")")))
            .sorted(Map.Entry.comparingByValue())
            .toList();
  }

  /// Whether nothing has been sampled.
  boolean isComplete() {
    return complete;
  }

  Map<Ends, Long> ofNodes() {
    return count("");
  }

  Map<Ends, Long> ofType(String type) {
    return count(Way.of(type, true).arrow(""));
  }

  private Map<Ends, Long> count(String arrow) {
    String far = arrow.isEmpty() ? "" : arrow + "()";
    String whole = "MATCH (a)" + (arrow.isEmpty() ? "" : arrow + "(b)");
    long total = inquiry.count("()" + far);
    if (total >= 0 && total <= (inquiry.isLate() ? limit / SAMPLE_SHARE : limit)) {
      Map<Ends, Long> counts = tally(whole, arrow, total + 1);
      if (sum(counts.values().stream()) == total) {
        return counts;
      }
    }
    complete = false;
    Map<Ends, Long> counts = new HashMap<>();
    Set<String> done = new HashSet<>();
    for (Map.Entry<String, Long> entry : labels) {
      String label = entry.getKey();
      String quoted = Names.quote(label);
      long count = inquiry.count("(:" + quoted + ")" + far);
      long known =
          sum(
              counts.keySet().stream()
                  .filter(ends -> ends.start().contains(label))
                  .map(counts::get));
      if (count > 1.05 * known) {
        // Starting from the nodes shows all that each one leads to.
        String match =
            "MATCH (a:"
                + quoted
                + ")"
                + (arrow.isEmpty() ? "" : " CALL (a) { MATCH (a)" + arrow + "(b) RETURN b }");
        addSample(match, arrow, count, done, counts);
      }
      done.add(label);
    }
    if (total > 1.05 * sum(counts.values().stream())) {
      addSample(whole, arrow, total, done, counts);
    }
    return counts;
  }

  /// Adds what a sample of `total` matches says of the label sets that have none of some labels.
  private void addSample(
      String match, String arrow, long total, Set<String> done, Map<Ends, Long> counts) {
    Map<Ends, Long> sample =
        tally(
            match,
            arrow,
            Math.max(1, limit / SAMPLE_SHARE / (inquiry.isLate() ? SAMPLE_SHARE : 1)));
    double scale = (double) total / sum(sample.values().stream());
    sample.forEach(
        (ends, count) -> {
          if (Collections.disjoint(ends.start(), done)) {
            counts.put(ends, Math.max(1, Math.round(count * scale)));
          }
        });
  }

  private Map<Ends, Long> tally(String match, String arrow, long most) {
    Map<Ends, Long> counts = new HashMap<>();
    String statement =
        match
            + " WITH * LIMIT "
            + most
            + " RETURN count(*), labels(a)"
            + (arrow.isEmpty() ? "" : ", labels(b)");
    for (List<@Nullable Object> row : inquiry.rows(statement)) {
      counts.merge(
          new Ends(sorted(row.get(1)), sorted(row.getLast())), Inquiry.number(row, 0), Long::sum);
    }
    return counts;
  }

  private static List<String> sorted(@Nullable Object labels) {
    return Inquiry.strings(labels).stream().sorted().toList();
  }

  private static long sum(Stream<Long> counts) {
    return counts.mapToLong(count -> count).sum();
  }
}
