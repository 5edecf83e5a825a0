package dev.kindred.propertygraph.graph;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.constraint.Name;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// The names that one graph's classes, or its predicates, have in Cypher. An IRI outside our
/// namespaces goes by its last part where no other shares that, and always by the whole of it.
public final class Names {
  private static final Pattern ABSOLUTE = Pattern.compile("urn:\\S+|[a-z][a-z0-9+.-]*://\\S+");

  private final Graph graph;
  private final Namespace namespace;
  private final Map<String, Term.Iri> iris = new ConcurrentHashMap<>();
  private final Map<Term.Iri, String> names = new ConcurrentHashMap<>();
  private @Nullable Map<String, List<Term.Iri>> byLastPart;

  Names(Graph graph, Namespace namespace) {
    this.graph = graph;
    this.namespace = namespace;
  }

  /// The IRI that a name stands for, which the graph may lack.
  public Term.Iri iri(String name) {
    Term.Iri known = iris.get(name);
    if (known != null) {
      return known;
    }
    List<Term.Iri> meanings = meanings(name);
    if (meanings.size() > 1) {
      throw StatementException.syntax(
          "'"
              + name
              + "' may mean "
              + meanings.get(0)
              + " or "
              + meanings.get(1)
              + ". Write the whole IRI between backticks");
    }
    Term.Iri iri = meanings.getFirst();
    // Names come from data too, so only those of the graph are kept.
    if (graph.dictionary().find(iri) != Dictionary.NONE) {
      iris.put(name, iri);
    }
    return iri;
  }

  /// A name as a constraint keeps it, which means what [#iri] gives in each later graph too.
  public Name lasting(String name) {
    return iri(name).value().equals(name)
        ? new Name(name, null)
        : new Name(namespace.iri(name).value(), name);
  }

  public String name(Term.Iri iri) {
    return names.computeIfAbsent(
        iri,
        _ ->
            namespace
                .name(iri)
                .orElseGet(
                    () ->
                        meanings(lastPart(iri)).equals(List.of(iri))
                            ? lastPart(iri)
                            : iri.value()));
  }

  private List<Term.Iri> meanings(String name) {
    Term.Iri own = namespace.iri(name);
    if (graph.dictionary().find(own) != Dictionary.NONE) {
      return List.of(own);
    }
    Term.Iri whole = new Term.Iri(name);
    boolean isIri =
        (ABSOLUTE.matcher(name).matches() && TermCheck.isIri(name))
            || (name.contains(":") && graph.dictionary().find(whole) != Dictionary.NONE);
    return isIri && !Mapping.isReserved(whole)
        ? List.of(whole)
        : byLastPart().getOrDefault(name, List.of(own));
  }

  private synchronized Map<String, List<Term.Iri>> byLastPart() {
    if (byLastPart == null) {
      Adjacency members =
          graph.adjacency(
              graph.dictionary().find(Mapping.RDF_TYPE), Direction.BACKWARD, GraphScope.DEFAULT);
      LongStream ids =
          namespace == Namespace.LABEL
              ? VertexReader.sources(members, 0, graph.dictionary().size())
              : Arrays.stream(graph.predicates());
      Dictionary.Decoder decoder = graph.dictionary().decoder();
      byLastPart =
          ids.mapToObj(id -> decoder.decode(id).toTerm())
              .filter(
                  term ->
                      term instanceof Term.Iri(String iri)
                          && !iri.startsWith("urn:kindred:")
                          && !Mapping.isReserved(term))
              .map(Term.Iri.class::cast)
              .collect(Collectors.groupingBy(Names::lastPart));
    }
    return byLastPart;
  }

  private static String lastPart(Term.Iri iri) {
    return Name.localPart(iri.value());
  }
}
