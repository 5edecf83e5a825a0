package dev.kindred.cypher.syntax;

import dev.kindred.cypher.procedure.Procedure;
import dev.kindred.propertygraph.graph.Labels;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/// One clause of a query.
public sealed interface Clause {
  record Match(boolean optional, List<PathPattern> paths, Expr condition) implements Clause {}

  record Unwind(Expr list, String name) implements Clause {}

  /// The call of a procedure.
  ///
  /// @param arguments null if they are the parameters of their names
  /// @param yields each new variable, and the column that it takes
  /// @param ends whether it has no columns and is the last clause, so that the query has no rows
  record Invocation(
      boolean optional,
      Procedure procedure,
      @Nullable List<Expr> arguments,
      SequencedMap<String, String> yields,
      Expr condition,
      boolean ends)
      implements Clause {}

  /// WITH, or RETURN if it is `last`.
  ///
  /// @param star whether every name in scope is an item too
  record Projection(
      boolean last,
      boolean distinct,
      boolean star,
      List<Item> items,
      List<SortItem> order,
      @Nullable Expr skip,
      @Nullable Expr limit,
      Expr condition)
      implements Clause {
    /// The RETURN of some names.
    public static Projection returning(List<String> names) {
      List<Item> items = names.stream().map(name -> new Item(name, new Expr.Name(name))).toList();
      return new Projection(true, false, false, items, List.of(), null, null, Expr.Literal.TRUE);
    }

    public boolean groups() {
      return distinct || items.stream().anyMatch(item -> item.value().has(Expr.Aggregate.class));
    }
  }

  /// `CALL { … }`, whose scope is null if it has no scope clause.
  record Subquery(
      boolean optional, @Nullable Scope scope, QueryTree query, @Nullable Batching batching)
      implements Clause {}

  /// The names that a subquery imports, or with `star` all.
  record Scope(boolean star, List<String> names) {}

  /// IN TRANSACTIONS, with null for what is not written.
  record Batching(
      @Nullable Expr size, @Nullable Expr concurrency, OnError onError, @Nullable String status) {}

  /// What follows a transaction that has failed.
  enum OnError {
    FAIL,
    CONTINUE,
    BREAK
  }

  record LoadCsv(Expr url, String name, boolean hasHeader, @Nullable Character separator)
      implements Clause {}

  record Finish() implements Clause {}

  /// Adds a name, which no WITH takes out of scope if it is `lasting`. Users cannot write it.
  record Let(String name, Expr value, boolean lasting) implements Clause {}

  record Item(String name, Expr value) {}

  record SortItem(Expr key, boolean descending) {}

  /// A clause that changes the graph.
  sealed interface Update extends Clause {}

  record Create(List<PathPattern> paths) implements Update {}

  record Merge(PathPattern path, List<Assignment> onCreate, List<Assignment> onMatch)
      implements Update {}

  /// SET or REMOVE.
  record Assign(List<Assignment> assignments) implements Update {}

  record Delete(boolean detach, List<Expr> targets) implements Update {}

  record Foreach(String element, Expr list, List<Clause> clauses) implements Update {}

  /// One item of a SET or a REMOVE.
  sealed interface Assignment {}

  /// Computes some values, and then sets a property to each, or removes it if that is null.
  record SetProperty(Expr target, List<Expr> keys, List<Expr> values) implements Assignment {}

  record SetProperties(Expr target, Expr map, boolean keepsOthers) implements Assignment {}

  record SetLabels(Expr target, Labels labels, boolean present) implements Assignment {}

  default boolean returns() {
    return this instanceof Projection projection && projection.last();
  }

  default boolean writes() {
    return this instanceof Update || (this instanceof Subquery call && call.query().writes());
  }

  default boolean hasTransactions() {
    return this instanceof Subquery call && call.batching() != null;
  }

  /// Whether it cannot be part of a plan.
  default boolean needsSteps() {
    return this instanceof Update
        || this instanceof LoadCsv
        || hasTransactions()
        || (this instanceof Subquery call && call.query().needsSteps());
  }

  /// Whether what a clause that only reads gives for a row depends on no other row.
  default boolean isRowWise() {
    return !(this instanceof Projection with)
        || (!with.groups()
            && with.order().isEmpty()
            && with.skip() == null
            && with.limit() == null);
  }
}
