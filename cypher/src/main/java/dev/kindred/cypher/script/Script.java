package dev.kindred.cypher.script;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.Results;
import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Statements with semicolons between them. Each is a transaction of its own, except between
/// `:begin` and `:commit` or `:rollback`.
public final class Script {
  private final Cypher cypher;
  private final String name;
  private final List<Checked> steps = new ArrayList<>();
  private final boolean isOneStatement;
  private boolean writes;

  /// A step and its parsed statement, which a script too large for the heap parses again.
  private record Checked(Step step, SoftReference<@Nullable CypherQuery> parsed) {}

  /// Takes a script's results.
  public interface Output {
    /// Where the next statement's results go.
    Results results(boolean writes);

    /// Takes the counts of the changes that were committed. It comes last, after a failure too.
    void committed(Map<String, Long> changes);
  }

  /// Checks the syntax of a whole script, so that none of it runs unless all of it parses.
  ///
  /// @param name what errors call it, such as its file
  public Script(Cypher cypher, String text, String name) {
    this.cypher = cypher;
    this.name = name;
    List<Piece> pieces = Splitter.split(text);
    this.isOneStatement = pieces.size() == 1 && !pieces.getFirst().isCommand();
    boolean inTransaction = false;
    for (Piece piece : pieces) {
      try {
        Step step = Step.of(piece);
        inTransaction = isInTransactionAfter(step, inTransaction);
        CypherQuery query =
            step.action() == Step.Action.RUN || step.action() == Step.Action.SET_PARAMETERS
                ? parse(step.piece())
                : null;
        writes |= query != null && query.writes();
        steps.add(new Checked(step, new SoftReference<>(query)));
      } catch (KindredException e) {
        throw failure(piece, e, "Nothing was run.");
      }
    }
  }

  /// Whether any statement may change the graph.
  public boolean writes() {
    return writes;
  }

  /// Runs it up to the first failure, whose message has its place and says what was committed.
  ///
  /// @param controls gives each statement its limits
  public void run(
      Map<String, ? extends @Nullable Object> parameters,
      Supplier<QueryControl> controls,
      Output output) {
    try (Session session = new Session(cypher, parameters, controls, output)) {
      Piece begun = null;
      for (Checked checked : steps) {
        Piece piece = checked.step().piece();
        begun = checked.step().action() == Step.Action.BEGIN ? piece : begun;
        try {
          session.run(checked.step(), () -> take(checked));
        } catch (KindredException e) {
          throw failure(piece, e, session.outcome());
        }
      }
      if (begun != null && session.isInTransaction()) {
        throw failure(begun, new KindredException("This :begin has no :commit"), session.outcome());
      }
    }
  }

  /// A step's statement, whose plans are not kept once it has run.
  private CypherQuery take(Checked checked) {
    CypherQuery query = checked.parsed().get();
    checked.parsed().clear();
    return query == null ? parse(checked.step().piece()) : query;
  }

  private CypherQuery parse(Piece piece) {
    try {
      return cypher.prepare(piece.text());
    } catch (KindredException e) {
      // This fails alike, but with the script's line and column.
      CypherQuery _ = cypher.prepare(piece.atItsPlace());
      throw e;
    }
  }

  private static boolean isInTransactionAfter(Step step, boolean before) {
    boolean ends = step.action() == Step.Action.COMMIT || step.action() == Step.Action.ROLLBACK;
    boolean begins = step.action() == Step.Action.BEGIN;
    if (ends && !before) {
      throw new KindredException(step.piece().text() + " has no :begin");
    }
    if (before && (begins || step.action() == Step.Action.USE)) {
      throw new KindredException(step.piece().text() + " cannot stand in an open transaction");
    }
    return begins || (before && !ends);
  }

  private KindredException failure(Piece piece, KindredException cause, String outcome) {
    if (isOneStatement) {
      return cause;
    }
    return new KindredException(
        "%s, in the %s at line %d, column %d: %s\n%s"
            .formatted(
                name,
                piece.isCommand() ? "command" : "statement",
                piece.line(),
                piece.column(),
                cause.getMessage(),
                outcome),
        cause);
  }
}
