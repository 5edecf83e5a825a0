package dev.kindred.neo4j;

import static dev.kindred.neo4j.query.NotRewritableException.refuseIf;

import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.plan.PatternRewriter;
import dev.kindred.neo4j.plan.Trust;
import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.NotRewritableException;
import dev.kindred.neo4j.query.Part;
import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Statement;
import dev.kindred.neo4j.statistics.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Rewrites statements of Cypher so that Neo4j runs our plans, and gives the same rows.
public record Rewriter(Statistics statistics, Trust trust) {
  /// What to send.
  ///
  /// @param changed whether it is not the statement as written, and so only reads
  /// @param notices why it, or a part of it, is left as written
  public record Rewritten(String text, boolean changed, List<String> notices) {
    static Rewritten asWritten(String text, @Nullable String reason) {
      return new Rewritten(text, false, List.of("not rewritten, because " + reason));
    }
  }

  /// Rewrites a statement from the statistics alone.
  public Rewritten rewrite(String text) {
    try {
      List<String> notices = new ArrayList<>();
      String rewritten =
          new Statement(text)
              .rewrite(this::clauses, reason -> notices.add("partly rewritten, because " + reason));
      return new Rewritten(rewritten, true, notices);
    } catch (NotRewritableException e) {
      return Rewritten.asWritten(text, e.getMessage());
    }
  }

  /// The same, but only if a database takes the result. An old one may not, and a mistake in the
  /// statement is better shown in the user's own text.
  public Rewritten rewriteFor(
      Connection connection, String text, Map<String, @Nullable Object> parameters) {
    Rewritten rewritten = rewrite(text);
    if (rewritten.changed() && !new Statement(text).asksForPlan()) {
      try {
        connection.check(rewritten.text(), parameters);
      } catch (Connection.RefusedException e) {
        connection.check(text, parameters);
        return Rewritten.asWritten(
            text,
            "the result was refused ("
                + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
                + ")");
      }
    }
    return rewritten;
  }

  private String clauses(Part part) {
    Pattern pattern = part.pattern();
    for (Statistics.Index index : statistics.indexes()) {
      refuseIf(
          index.property().equals(part.firstSortKey()),
          "an index may give its first rows in order");
      refuseIf(
          !index.ofNodes()
              && pattern.conditions().stream().anyMatch(each -> finds(index, each, pattern)),
          "an index of relationships may find its start");
    }
    return PatternRewriter.clauses(pattern, statistics, trust);
  }

  private static boolean finds(Statistics.Index index, Condition condition, Pattern pattern) {
    int hop = Long.numberOfTrailingZeros(condition.reads()) - Pattern.MOST;
    return condition.form() instanceof Condition.Lookup lookup
        && hop >= 0
        && index.property().equals(lookup.key())
        && pattern.hops().get(hop).way().types().contains(index.name());
  }
}
