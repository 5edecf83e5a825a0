package dev.kindred.propertygraph.graph;

import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/// The nodes that stand for a graph's labels in a picture of its schema, and the relationships
/// between those. They are not stored: each has what it stands for in its IRI.
public final class Diagram {
  private Diagram() {}

  public static Value.Node node(String label) {
    return new Value.Node(Namespace.DIAGRAM.iri(label));
  }

  /// The label that a node stands for, if it is of the diagram.
  static Optional<String> label(Value.Node node) {
    return node.term() instanceof Term.Iri iri ? Namespace.DIAGRAM.name(iri) : Optional.empty();
  }

  /// The properties of a part of the diagram, and none for any other entity.
  static SortedMap<String, Value> properties(Value.Entity entity, PropertyGraph graph) {
    Optional<String> label =
        label(entity instanceof Value.Relationship link ? link.start() : (Value.Node) entity);
    if (label.isEmpty()) {
      return Collections.emptySortedMap();
    }
    if (entity instanceof Value.Relationship link) {
      return new TreeMap<>(Map.of("name", new Value.Text(graph.type(link))));
    }
    List<Value> indexes = new ArrayList<>();
    List<Value> constraints = new ArrayList<>();
    for (Declaration each : Declaration.all(graph.graph().metadata())) {
      if (!each.onEdges() && each.ownerNames().contains(label.get())) {
        if (each.sort().isConstraint()) {
          constraints.add(new Value.Text(Declarations.statement(each)));
        } else {
          indexes.add(new Value.Text(String.join(",", each.keyNames())));
        }
      }
    }
    return new TreeMap<>(
        Map.of(
            "name", new Value.Text(label.get()),
            "indexes", new Value.Items(indexes),
            "constraints", new Value.Items(constraints)));
  }
}
