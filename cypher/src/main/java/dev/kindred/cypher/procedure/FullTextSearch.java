package dev.kindred.cypher.procedure;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Names;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.KindredException;
import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.text.TextIndex;
import dev.kindred.text.TextSearch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// One search of a full-text index. The store's text index covers each of its keys on every
/// subject, so its labels or types are checked here. For one thread.
final class FullTextSearch {
  /// About what a row of the procedure takes.
  private static final long ROW_BYTES = 200;

  private final Declaration index;
  private final PropertyGraph graph;
  private final Evaluation evaluation;
  private final VertexReader reader;
  private final Set<Long> owners;
  private final long reifies;

  record Hit(Value.Entity entity, double score) {}

  FullTextSearch(Declaration index, PropertyGraph graph, Evaluation evaluation) {
    this.index = index;
    this.graph = graph;
    this.evaluation = evaluation;
    this.reader = new VertexReader(graph.graph());
    this.reifies = graph.id(Mapping.REIFIES);
    Names names = index.onEdges() ? graph.schema().types() : graph.schema().labels();
    this.owners =
        index.ownerNames().stream()
            .map(name -> graph.id(names.iri(name)))
            .collect(Collectors.toSet());
  }

  Stream<Hit> bestFirst(String search) {
    Map<String, long[]> keys = new HashMap<>();
    index
        .keyNames()
        .forEach(name -> keys.put(name, new long[] {graph.id(graph.schema().keys().iri(name))}));
    Map<Long, Float> scores =
        TextIndex.of(graph.graph(), evaluation)
            .subjects(parse(search), keys, GraphScope.DEFAULT, this::isText);
    // In RDF several subjects may hold the properties of one relationship.
    Set<Value.Entity> seen = new HashSet<>();
    return scores.entrySet().stream()
        .sorted(
            Map.Entry.<Long, Float>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .flatMap(
            subject -> {
              evaluation.checkCancelled();
              evaluation.checkRoom(ROW_BYTES * seen.size());
              return members(subject.getKey()).stream()
                  .filter(seen::add)
                  .map(member -> new Hit(member, subject.getValue()));
            });
  }

  private static TextSearch parse(String search) {
    try {
      return TextSearch.parse(search);
    } catch (KindredException e) {
      throw FullTextProcedures.failure(String.valueOf(e.getMessage()));
    }
  }

  /// Whether Cypher reads a key's value as a string, or as a list with strings.
  private boolean isText(long key, long literal) {
    Term term = reader.term(literal);
    if (term instanceof Term.Literal plain && plain.isString()) {
      return true;
    }
    Value value = Mapping.propertyValue(reader.term(key), term);
    return value instanceof Value.Items items
        ? items.values().stream().anyMatch(Value.Text.class::isInstance)
        : value instanceof Value.Text;
  }

  /// The nodes or relationships of the index whose properties a subject holds.
  private List<Value.Entity> members(long subject) {
    if (!index.onEdges()) {
      return Arrays.stream(reader.classes(subject)).anyMatch(owners::contains)
          ? List.of(new Value.Node(reader.term(subject)))
          : List.of();
    }
    return Arrays.stream(reader.neighbours(subject, reifies, Direction.FORWARD))
        .mapToObj(reader::term)
        .filter(Term.TripleTerm.class::isInstance)
        .map(Term.TripleTerm.class::cast)
        .filter(
            triple ->
                owners.contains(graph.id(triple.predicate()))
                    && graph.isResource(graph.id(triple.object()))
                    && graph.contains(triple))
        .<Value.Entity>map(triple -> graph.relationship(triple, reader.term(subject)))
        .toList();
  }
}
