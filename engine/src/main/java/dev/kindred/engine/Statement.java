package dev.kindred.engine;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.rules.Rewriter;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A query that remembers its plan, until a write breaks what that assumed. Front ends cache
/// statements by their text or shape. Many threads may run one at once.
public final class Statement {
  private final Query query;
  private final @Nullable SearchOptions options;
  private final @Nullable View view;
  private volatile Rewriter.@Nullable Rewritten rewritten;
  private volatile @Nullable PreparedPlan prepared;

  /// A statement that is planned as its database's settings say.
  public Statement(Query query) {
    this(query, null);
  }

  /// A statement that is planned with `options`, unless they are null.
  public Statement(Query query, @Nullable SearchOptions options) {
    this(query, options, null);
  }

  /// The same on a view of the store, unless that is null.
  public Statement(Query query, @Nullable SearchOptions options, @Nullable View view) {
    this.query = query;
    this.options = options;
    this.view = view;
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

  public @Nullable View view() {
    return view;
  }

  /// The graph that it reads in a state of the store.
  Graph graph(Graph stored, Evaluation limits) {
    return view == null ? stored : view.of(stored, limits);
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
