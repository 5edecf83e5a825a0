package dev.kindred.neo4j.query;

import dev.kindred.cypher.syntax.ParseTree;
import dev.kindred.propertygraph.graph.Labels;
import java.util.List;
import java.util.stream.Collectors;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;

/// Writes names into Cypher so that they stay names, whatever they hold.
public final class Names {
  private Names() {}

  /// A variable, label, type or key.
  public static String quote(String name) {
    if (name.matches("[A-Za-z_]\\w*")
        && ParseTree.tokens(name).getFirst().getType() == Cypher5Lexer.IDENTIFIER) {
      return name;
    }
    // Neo4j decodes Unicode escapes before it looks for the closing backtick.
    return "`" + name.replace("`", "``").replaceAll("\\\\(?=\\\\*[uU])", "\\\\u005C") + "`";
  }

  /// What follows the variable in the pattern of a node that has some labels.
  public static String labels(List<String> names) {
    return conditions(names.stream().<Labels>map(Labels.Named::new).toList());
  }

  /// The same for a node whose labels meet some conditions.
  public static String conditions(List<Labels> all) {
    return all.isEmpty() ? "" : ":" + joined(all, "&");
  }

  private static String joined(List<Labels> operands, String operator) {
    return operands.stream().map(Names::operand).collect(Collectors.joining(operator));
  }

  private static String operand(Labels labels) {
    return switch (labels) {
      case Labels.Named(String name) -> quote(name);
      case Labels.Wildcard _ -> "%";
      case Labels.Not(Labels negated) -> "!" + operand(negated);
      case Labels.All all -> "(" + joined(all.operands(), "&") + ")";
      case Labels.Any any -> "(" + joined(any.operands(), "|") + ")";
      case Labels.Dynamic _ -> throw new IllegalArgumentException("Not a name: " + labels);
    };
  }
}
