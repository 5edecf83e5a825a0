package dev.kindred.store.constraint;

import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import java.util.ArrayList;
import java.util.List;

/// The changes of a transaction that have not been checked for uniqueness, or for existence.
public final class Backlog {
  private final Enforcer enforcer;
  private final Declaration.Sort aspect;
  private final List<IdQuad> toggled = new ArrayList<>();
  private Graph checked;

  /// An empty backlog.
  ///
  /// @param aspect [Declaration.Sort#UNIQUE] or [Declaration.Sort#EXISTENCE]
  /// @param start a graph in which the constraints hold
  public Backlog(Enforcer enforcer, Declaration.Sort aspect, Graph start) {
    this.enforcer = enforcer;
    this.aspect = aspect;
    this.checked = start;
  }

  /// Notes the quads by which a graph differs from the one before it.
  public void add(Graph graph, List<IdQuad> quads) {
    if (Declaration.hasConstraints(graph.metadata())) {
      toggled.addAll(quads);
    }
  }

  /// Throws a [ViolationException] unless the aspect holds in the newest graph.
  public void check(Graph graph) {
    if (graph.version() != checked.version() && Declaration.hasConstraints(graph.metadata())) {
      enforcer.checkChanges(checked, graph, toggled, aspect);
    }
    checked = graph;
    toggled.clear();
  }
}
