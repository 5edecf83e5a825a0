package dev.kindred.cypher.translate;

import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.value.StatementException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// Says which names of the query around it a CALL subquery sees.
final class Imports {
  private Imports() {}

  /// The frame that one part of a subquery begins with. What a scope clause names stays in scope
  /// throughout, and what a first WITH names only as long as later ones pass it on.
  static Frame enter(Clause.Subquery subquery, List<Clause> part, Frame around) {
    Clause.Scope scope = subquery.scope();
    Map<String, Expr> imported = new LinkedHashMap<>();
    for (String name :
        scope == null
            ? namedByWith(part.getFirst(), around)
            : scope.star() ? all(around) : scope.names()) {
      imported.put(name, around.resolve(new Expr.Name(name)));
    }
    Frame inner = new Frame(around.translation, scope == null ? new LinkedHashMap<>() : imported);
    inner.names.putAll(imported);
    around.names.forEach(
        (name, value) -> {
          if (Bindings.isHidden(name)) {
            inner.names.put(name, value);
          }
        });
    for (Clause clause : part) {
      for (Clause.Item item :
          clause instanceof Clause.Projection with ? with.items() : List.<Clause.Item>of()) {
        if (inner.outer.containsKey(item.name()) && !isPlain(item)) {
          throw StatementException.syntax(
              "The variable '"
                  + item.name()
                  + "' is imported into the subquery, and cannot be declared again");
        }
      }
    }
    return inner;
  }

  /// Whether a subquery's `RETURN *` has a column only because it was imported.
  static boolean isPassedThrough(String column, List<Clause> part, Frame inner) {
    return inner.outer.containsKey(column)
        && part.getLast() instanceof Clause.Projection last
        && last.items().stream().noneMatch(item -> item.name().equals(column));
  }

  private static List<String> all(Frame frame) {
    return frame.names.keySet().stream().filter(name -> !Bindings.isHidden(name)).toList();
  }

  private static List<String> namedByWith(Clause first, Frame around) {
    if (!(first instanceof Clause.Projection with) || with.last()) {
      return List.of();
    }
    List<String> names =
        with.star()
            ? all(around)
            : with.items().stream()
                .flatMap(item -> item.value().find(Expr.Name.class).stream())
                .map(Expr.Name::name)
                .filter(around.names::containsKey)
                .toList();
    if (!names.isEmpty()
        && !(with.isRowWise()
            && with.condition().equals(Expr.Literal.TRUE)
            && with.items().stream().allMatch(Imports::isPlain))) {
      throw StatementException.syntax(
          "The WITH that imports variables into a subquery can only name them. Add a second WITH, or write CALL ("
              + String.join(", ", names)
              + ") { … }");
    }
    return names;
  }

  private static boolean isPlain(Clause.Item item) {
    return item.value().equals(new Expr.Name(item.name()));
  }
}
