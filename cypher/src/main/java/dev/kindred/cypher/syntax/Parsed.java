package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.value.Value;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A statement, and what its prefix asks for.
///
/// @param tree has no clauses if the statement is a command
/// @param standIns under EXPLAIN, the values of the parameters that are not given
public record Parsed(
    QueryTree tree, @Nullable SchemaCommand command, Mode mode, Map<String, Value> standIns) {

  /// Whether it is run, and whether its plan is reported.
  public enum Mode {
    RUN,
    EXPLAIN,
    PROFILE
  }

  /// Whether it would change the store if it were run.
  public boolean writes() {
    return command != null || tree.writes();
  }

  /// Whether it may stand for the texts that differ from it in their literals.
  public boolean isShareable() {
    return mode == Mode.RUN && command == null;
  }
}
