package dev.kindred.cypher.syntax;

import dev.kindred.cypher.procedure.Procedure;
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
      implements Clause {}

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

  /// One item of a SET or a REMOVE.
  sealed interface Assignment {}

  /// Sets a property, or removes it if the value is null.
  record SetProperty(Expr target, Expr key, Expr value) implements Assignment {}

  record SetProperties(Expr target, Expr map, boolean keepsOthers) implements Assignment {}

  record SetLabels(Expr target, List<String> labels, boolean present) implements Assignment {}
}
