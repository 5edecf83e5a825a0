package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/// `$(names)` or `$all(names)`, or with `any` set `$any(names)`: the labels or types that an
/// expression gives, as a string or a list of strings.
public record DynamicLabels(Expr names, boolean any) implements Labels.Dynamic {
  /// The names in a value of such an expression.
  public static List<String> namesIn(Value value) {
    List<Value> all = value instanceof Value.Items items ? items.values() : List.of(value);
    List<String> names = new ArrayList<>();
    for (Value each : all) {
      String name = each.as(Value.Text.class, "A dynamic label or type").value();
      if (name.isEmpty() || name.indexOf(0) >= 0) {
        throw StatementException.argument(
            "A label or a type cannot be empty, or have a null character");
      }
      names.add(name);
    }
    return names;
  }

  /// The expressions of all that are in a condition.
  public static List<Expr> expressions(Labels condition) {
    return switch (condition) {
      case Labels.Named _, Labels.Wildcard _ -> List.of();
      case Labels.Dynamic dynamic -> List.of(((DynamicLabels) dynamic).names());
      case Labels.Not not -> expressions(not.operand());
      case Labels.All all ->
          all.operands().stream().flatMap(each -> expressions(each).stream()).toList();
      case Labels.Any any ->
          any.operands().stream().flatMap(each -> expressions(each).stream()).toList();
    };
  }

  /// A condition with something else in place of each.
  public static Labels replace(Labels condition, Function<DynamicLabels, Labels> replacement) {
    return switch (condition) {
      case Labels.Named _, Labels.Wildcard _ -> condition;
      case Labels.Dynamic dynamic -> replacement.apply((DynamicLabels) dynamic);
      case Labels.Not not -> new Labels.Not(replace(not.operand(), replacement));
      case Labels.All all ->
          new Labels.All(all.operands().stream().map(each -> replace(each, replacement)).toList());
      case Labels.Any any ->
          new Labels.Any(any.operands().stream().map(each -> replace(each, replacement)).toList());
    };
  }

  /// The written condition that this stands for, when its expression has a value.
  public Labels given(Value value) {
    List<Labels> named = namesIn(value).stream().distinct().<Labels>map(Labels.Named::new).toList();
    return named.size() == 1
        ? named.getFirst()
        : any ? new Labels.Any(named) : new Labels.All(named);
  }
}
