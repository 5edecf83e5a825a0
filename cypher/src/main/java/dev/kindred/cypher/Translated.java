package dev.kindred.cypher;

import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.translate.Assumptions;
import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.cypher.translate.Signature;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A read in the algebra, with the parameters and the states of the graph that it is right for.
/// Safe for many threads.
final class Translated {
  final Signature signature;
  final Executable executable;
  final boolean isReusable;
  final Borrowing borrowing = new Borrowing();
  private final Assumptions assumptions;

  /// The graph with the undirected predicates that the plan names, if it names any.
  private final @Nullable Snapshot extended;

  /// The last version in which the assumptions were seen to hold.
  private volatile long checkedVersion;

  /// Translates a read. The `varying` parameters become variables where they can.
  Translated(
      QueryTree tree,
      SearchOptions search,
      PropertyGraph graph,
      Map<String, Value> parameters,
      Set<String> varying,
      QueryControl control) {
    Translation translation = Translation.toKeep(graph, parameters, varying, control);
    QueryTranslator.Output output = QueryTranslator.translate(tree, translation);
    this.signature = translation.signature();
    this.executable =
        Executable.of(output, signature.variables(), signature.arguments(parameters), search);
    this.isReusable = translation.isReusable();
    this.assumptions = translation.assumptions();
    this.extended = translation.extendsGraph() ? translation.takeSnapshot() : null;
    this.checkedVersion = graph.graph().version();
  }

  Statement statement() {
    return executable.statement();
  }

  /// Whether it serves many values of some parameter.
  boolean isShared() {
    return !signature.open().isEmpty();
  }

  boolean isCheckedFor(Graph graph) {
    return graph.version() == checkedVersion;
  }

  boolean holdsIn(PropertyGraph graph, QueryControl control) {
    if (isCheckedFor(graph.graph())) {
      return true;
    }
    boolean holds = assumptions.holdIn(graph.schema(), control);
    if (holds) {
      checkedVersion = graph.graph().version();
    }
    return holds;
  }

  /// What to run it on, given a snapshot in which it holds.
  Snapshot on(Snapshot stored) {
    return Objects.requireNonNullElse(extended, stored);
  }
}
