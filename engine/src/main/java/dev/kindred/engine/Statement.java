package dev.kindred.engine;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.rules.Rewriter;
import dev.kindred.enumerator.search.SearchOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A query that remembers its plan, until a write breaks what that assumed. Front ends cache
/// statements by their text or shape. Many threads may run one at once.
public final class Statement {
  private final Query query;
  private final @Nullable SearchOptions options;
  private volatile Rewriter.@Nullable Rewritten rewritten;
  private volatile @Nullable PreparedPlan prepared;

  /// A statement that is planned as its database's settings say.
  public Statement(Query query) {
    this(query, null);
  }

  /// A statement that is planned with `options`, unless they are null.
  public Statement(Query query, @Nullable SearchOptions options) {
    this.query = query;
    this.options = options;
  }

  /// A statement that no rule rewrites, against which the rules can be checked.
  public static Statement withoutRules(Query query) {
    Statement statement = new Statement(query);
    statement.rewritten = new Rewriter.Rewritten(query.plan(), List.of());
    return statement;
  }

  public Query query() {
    return query;
  }

  @Nullable SearchOptions options() {
    return options;
  }

  /// The query after the rules, which depend on no snapshot.
  Rewriter.Rewritten rewritten(Evaluation evaluation) {
    Rewriter.Rewritten known = rewritten;
    if (known == null) {
      known = Rewriter.rewrite(query, evaluation);
      rewritten = known;
    }
    return known;
  }

  @Nullable PreparedPlan prepared() {
    return prepared;
  }

  void remember(@Nullable PreparedPlan plan) {
    prepared = plan;
  }
}
