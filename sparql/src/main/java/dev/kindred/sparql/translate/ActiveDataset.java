package dev.kindred.sparql.translate;

import dev.kindred.algebra.Scope;
import dev.kindred.store.term.Term;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/// The graphs that a query sees.
///
/// @param named the graphs that GRAPH may choose, or null for all
/// @param namedDefault what `GRAPH <urn:x-arq:DefaultGraph>` chooses
public record ActiveDataset(Scope defaultScope, @Nullable List<Term> named, Scope namedDefault) {
  public ActiveDataset(Scope defaultScope, @Nullable List<Term> named) {
    this(defaultScope, named, defaultScope);
  }

  /// The dataset of some FROM and FROM NAMED clauses, or the store's own if there are none. FROM
  /// takes Jena's names for the default graph and for the merge of the named graphs.
  public static ActiveDataset of(
      List<String> from, List<String> fromNamed, boolean unionDefaultGraph) {
    if (from.isEmpty() && fromNamed.isEmpty()) {
      return new ActiveDataset(
          unionDefaultGraph ? new Scope.Merged(true, null) : Scope.DEFAULT, null);
    }
    return new ActiveDataset(
        new Scope.Merged(
            from.stream().map(NodeFactory::createURI).anyMatch(Quad::isDefaultGraph),
            from.contains(Quad.unionGraph.getURI()) ? null : iris(from)),
        iris(fromNamed));
  }

  private static List<Term> iris(List<String> iris) {
    return iris.stream().distinct().<Term>map(Term.Iri::new).toList();
  }
}
