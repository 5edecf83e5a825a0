package dev.kindred.cypher.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/// Translates WITH and RETURN.
final class Projections {
  private final Frame frame;

  /// What the expressions that rows were grouped by, and the aggregates, stand for afterwards.
  private final Map<Expr, Expr> grouped = new HashMap<>();

  Projections(Frame frame) {
    this.frame = frame;
  }

  /// Leaves the frame with the clause's rows and names, and returns its columns.
  SequencedMap<String, Expr> translate(Clause.Projection clause) {
    SequencedMap<String, Expr> written = items(clause);
    boolean groups = clause.groups();
    SequencedMap<String, Expr> columns = new LinkedHashMap<>(written);
    if (groups) {
      group(columns);
    } else {
      columns.replaceAll((_, value) -> frame.resolve(value));
    }
    columns.replaceAll(
        (name, value) -> {
          boolean waits =
              value instanceof Expr.Literal
                  || Triples.isTriple(value)
                  || (!groups && written.get(name) instanceof Expr.Name)
                  || (clause.last() && Functions.isDeterministic(value));
          return waits ? value : new Expr.Slot(frame.bind(value, name));
        });
    frame.names.putAll(columns);
    // A name that an item has taken over no longer means what it did in the items.
    grouped
        .keySet()
        .removeIf(
            key ->
                !(key instanceof Expr.Aggregate)
                    && key.find(Expr.Name.class).stream()
                        .anyMatch(name -> !written.getOrDefault(name.name(), name).equals(name)));
    sort(clause.order());
    long skip = count(clause.skip(), "SKIP", 0);
    long limit = count(clause.limit(), "LIMIT", Long.MAX_VALUE);
    if (skip > 0 || limit < Long.MAX_VALUE) {
      frame.plan = new Plan.Slice(skip, limit, frame.plan);
    }
    frame.filter(
        clause.condition().conjuncts().stream()
            .map(
                conjunct ->
                    conjunct.has(Expr.Subquery.class)
                        ? conjunct
                        : new Resolver(frame, grouped).resolve(conjunct))
            .toList());
    if (clause.last()) {
      Map<Expr, Expr> bound = new HashMap<>();
      columns.replaceAll(
          (_, value) -> new Calls(frame.translation).withPropertiesBound(value, frame, bound));
    }
    frame.names.keySet().removeIf(name -> !Bindings.isHidden(name));
    frame.names.putAll(frame.outer);
    frame.names.putAll(columns);
    return columns;
  }

  SequencedMap<String, Expr> items(Clause.Projection clause) {
    SequencedMap<String, Expr> items = new LinkedHashMap<>();
    if (clause.star()) {
      if (clause.last() && frame.names.keySet().stream().allMatch(Bindings::isHidden)) {
        throw StatementException.syntax("RETURN * needs a variable in scope");
      }
      frame.names.keySet().stream()
          .filter(name -> !Bindings.isHidden(name))
          .sorted()
          .filter(name -> clause.items().stream().noneMatch(item -> item.name().equals(name)))
          .forEach(name -> items.put(name, new Expr.Name(name)));
    }
    for (Clause.Item item : clause.items()) {
      if (items.put(item.name(), Subqueries.requireValue(item.value())) != null) {
        throw StatementException.syntax("Two columns are named '" + item.name() + "'");
      }
    }
    return items;
  }

  /// Groups the rows, and resolves each item for the groups.
  private void group(SequencedMap<String, Expr> items) {
    Grouping grouping = new Grouping(frame);
    items.forEach(
        (name, value) -> {
          if (!value.has(Expr.Aggregate.class)) {
            grouped.computeIfAbsent(value, _ -> grouping.key(name, frame.resolve(value)));
          }
          for (Expr.Aggregate aggregate : value.find(Expr.Aggregate.class)) {
            grouped.computeIfAbsent(
                aggregate,
                _ ->
                    grouping.aggregate(
                        aggregate.function(),
                        aggregate.distinct(),
                        aggregate.arguments().stream().map(frame::resolve).toList()));
          }
        });
    grouping.finish();
    frame.names = new LinkedHashMap<>(frame.outer);
    grouped.forEach(
        (key, value) -> {
          if (key instanceof Expr.Name(String name)) {
            frame.names.put(name, value);
          }
        });
    items.replaceAll((_, value) -> resolveGrouped(value));
  }

  /// Beside an aggregate, only a key that is a name or a property of one may be repeated.
  private Expr resolveGrouped(Expr expression) {
    Map<Expr, Expr> known = new HashMap<>(grouped);
    if (expression.has(Expr.Aggregate.class)) {
      known
          .keySet()
          .removeIf(
              key ->
                  !(key instanceof Expr.Aggregate)
                      && key.find(Expr.Operation.class).stream()
                          .anyMatch(operation -> operation.operator() != Operator.PROPERTY));
    }
    return new Resolver(frame, known).resolve(expression);
  }

  private void sort(List<Clause.SortItem> order) {
    List<Plan.SortKey> keys = new ArrayList<>();
    for (Clause.SortItem item : order) {
      keys.add(
          new Plan.SortKey(frame.bindAlways(resolveGrouped(item.key()), null), item.descending()));
    }
    frame.plan = keys.isEmpty() ? frame.plan : new Plan.Sort(keys, frame.plan);
  }

  long count(@Nullable Expr written, String clause, long otherwise) {
    if (written == null) {
      return otherwise;
    }
    Expr resolved = frame.translation.resolveByValue(written);
    if (resolved.variables().isEmpty()
        && frame.translation.constant(resolved) instanceof Value.Whole(long count)
        && count >= 0) {
      return count;
    }
    throw StatementException.syntax(
        clause + " takes an integer that is not negative, and that no row decides");
  }
}
