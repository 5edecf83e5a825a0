package dev.kindred.neo4j;

import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.query.NotRewritableException;
import dev.kindred.neo4j.query.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Times queries under Neo4j's plans and ours, and checks that their rows agree. It never writes.
///
/// @param runs how often each is timed, after one run that warms it up
public record Comparison(
    Connection connection,
    Rewriter rewriter,
    Map<String, @Nullable Object> parameters,
    int runs,
    @Nullable Duration timeout) {

  /// What became of one query.
  public sealed interface Outcome {}

  /// It may write, or asks for a plan, so it was not run.
  public record Skipped(String reason) implements Outcome {}

  /// The medians of its times, to the last row.
  ///
  /// @param rewriteMillis what it took to rewrite it, once
  public record Timed(
      long rows,
      boolean agree,
      double theirMillis,
      double ourMillis,
      double rewriteMillis,
      Rewriter.Rewritten rewritten)
      implements Outcome {
    public double speedUp() {
      return theirMillis / ourMillis;
    }
  }

  public Outcome compare(String query) {
    String refusal = refusal(query);
    if (refusal != null) {
      return new Skipped(refusal);
    }
    long start = System.nanoTime();
    rewriter.rewrite(query);
    double rewriteMillis = (System.nanoTime() - start) / 1e6;
    Rewriter.Rewritten rewritten = rewriter.rewriteFor(connection, query, parameters);
    double[] theirs = new double[runs + 1];
    double[] ours = new double[runs + 1];
    boolean agree = true;
    long rows = 0;
    for (int run = 0; run <= runs; run++) {
      Digest written = new Digest();
      Digest planned = new Digest();
      theirs[run] = millis(query, written);
      // Two runs of one text say nothing of our plans, and need not give the same rows.
      ours[run] = rewritten.changed() ? millis(rewritten.text(), planned) : theirs[run];
      agree &= !rewritten.changed() || written.agreesWith(planned);
      rows = written.rows();
    }
    return new Timed(rows, agree, median(theirs), median(ours), rewriteMillis, rewritten);
  }

  private @Nullable String refusal(String query) {
    try {
      Statement statement = new Statement(query);
      if (statement.asksForPlan() || statement.writes()) {
        return statement.writes() ? "it writes or is a command" : "it has EXPLAIN or PROFILE";
      }
    } catch (NotRewritableException _) {
      // Neo4j can still say what it is.
    }
    return connection.check(query, parameters) ? null : "it may write";
  }

  private double millis(String statement, Digest rows) {
    long start = System.nanoTime();
    connection.read(statement, parameters, timeout, rows);
    return (System.nanoTime() - start) / 1e6;
  }

  /// The median of all but the first.
  private static double median(double[] times) {
    double[] sorted = Arrays.stream(times).skip(1).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
