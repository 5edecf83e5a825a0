package dev.kindred.cypher.update;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.value.Value;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// What steps share while they work on one transaction or snapshot.
final class Run {
  final Program.Host host;
  final QueryControl control;
  final Map<String, Value> parameters;
  final Elements elements;
  private final @Nullable Editor editor;
  private final Evaluator evaluator;
  private Value[] row = {};

  /// @param readers what gives each variable's value
  Run(
      Program.Host host,
      Map<Variable, Formula> readers,
      Elements elements,
      @Nullable Editor editor) {
    this.host = host;
    this.control = host.control();
    this.parameters = host.parameters();
    this.elements = elements;
    this.editor = editor;
    this.evaluator =
        new Evaluator(
            variable -> Objects.requireNonNull(readers.get(variable)).of(this, row),
            elements::graph,
            control);
  }

  Editor editor() {
    return Objects.requireNonNull(editor);
  }

  /// Whether its graph stays as it is, whatever is done with the rows that are read from it.
  boolean onlyReads() {
    return editor == null;
  }

  Value evaluate(Expr resolved, Value[] current) {
    row = current;
    return evaluator.evaluate(resolved);
  }
}
