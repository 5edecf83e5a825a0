package dev.kindred.propertygraph.pattern;

import dev.kindred.algebra.Constant;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.ExtendedGraph;
import dev.kindred.store.view.UndirectedPredicate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// The undirected predicates that some plans name, which the graph that they run on must have.
public final class UndirectedNames {
  private static final String PREFIX = "urn:kindred:either:";

  /// The prefixes by which the plan of a pattern is shown.
  public static final Map<String, String> PREFIXES =
      Map.of(
          "label",
          Namespace.LABEL.prefix(),
          "type",
          Namespace.TYPE.prefix(),
          "key",
          Namespace.KEY.prefix(),
          "either",
          PREFIX);

  private final List<Term> names = new ArrayList<>();
  private final List<UndirectedPredicate> predicates = new ArrayList<>();

  public boolean isEmpty() {
    return predicates.isEmpty();
  }

  /// The constant by which a pattern names the merge of a link's ways.
  public Constant name(UndirectedPredicate predicate, Link link, Schema schema) {
    if (!predicates.contains(predicate)) {
      String words =
          link.predicates().stream()
              .map(type -> schema.types().name((Term.Iri) schema.term(type)))
              .collect(Collectors.joining("|"));
      Term name = new Term.Iri(PREFIX + words);
      names.add(names.contains(name) ? new Term.Iri(PREFIX + names.size() + ":" + words) : name);
      predicates.add(predicate);
    }
    return new Constant(names.get(predicates.indexOf(predicate)));
  }

  /// A graph with the predicates that have been named since the last call.
  public Snapshot takeSnapshot(Graph stored) {
    Graph extended =
        isEmpty() ? stored : new ExtendedGraph(stored, List.copyOf(names), List.copyOf(predicates));
    names.clear();
    predicates.clear();
    return Snapshot.of(extended);
  }
}
