package dev.kindred.propertygraph.graph;

import dev.kindred.store.constraint.Declaration;
import java.util.stream.Collectors;

/// Words constraints and indexes as Cypher.
public final class Declarations {
  private Declarations() {}

  /// The statement that creates one.
  public static String statement(Declaration declaration) {
    boolean onEdges = declaration.onEdges();
    String variable = onEdges ? "r" : "n";
    String element =
        variable
            + (declaration.owners().isEmpty() ? "" : ":")
            + declaration.ownerNames().stream()
                .map(Declarations::quoted)
                .collect(Collectors.joining("|"));
    String subject =
        quoted(declaration.name())
            + " FOR "
            + (onEdges ? "()-[" + element + "]-()" : "(" + element + ")");
    String keys =
        declaration.keyNames().stream()
            .map(key -> variable + "." + quoted(key))
            .collect(Collectors.joining(", "));
    String constraint = "CREATE CONSTRAINT " + subject + " REQUIRE (" + keys + ") IS ";
    String index = "CREATE " + declaration.sort() + " INDEX " + subject + " ON ";
    return switch (declaration.sort()) {
      case UNIQUE -> constraint + "UNIQUE";
      case EXISTENCE -> constraint + "NOT NULL";
      case KEY -> constraint + (onEdges ? "RELATIONSHIP KEY" : "NODE KEY");
      case RANGE, TEXT, POINT -> index + "(" + keys + ")";
      case FULLTEXT -> index + "EACH [" + keys + "]";
      case LOOKUP -> index + (onEdges ? "EACH type(r)" : "EACH labels(n)");
    };
  }

  public static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }
}
