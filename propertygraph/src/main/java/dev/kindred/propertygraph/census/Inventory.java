package dev.kindred.propertygraph.census;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Names;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/// The labels, types and keys that are in use, each in order. For one thread.
public final class Inventory {
  private final Schema schema;
  private final VertexReader reader;
  private final Evaluation evaluation;

  public Inventory(PropertyGraph graph, Evaluation evaluation) {
    this.schema = graph.schema();
    this.reader = new VertexReader(graph.graph());
    this.evaluation = evaluation;
  }

  public List<String> labels() {
    long type = reader.id(Vocabulary.RDF_TYPE);
    return names(
        reader
            .sources(type, Direction.BACKWARD)
            .filter(each -> isLabel(reader, each) && isUsed(each, type)),
        schema.labels());
  }

  public List<String> types() {
    return names(typePredicates(), schema.types());
  }

  public List<String> keys() {
    return names(predicates(false), schema.keys());
  }

  LongStream typePredicates() {
    return predicates(true);
  }

  static boolean isLabel(VertexReader reader, long type) {
    return reader.term(type) instanceof Term.Iri iri && !iri.equals(Mapping.NODE);
  }

  /// Those that lead to some resource, or else to something that is none.
  private LongStream predicates(boolean toResources) {
    Graph graph = reader.graph();
    return Arrays.stream(graph.predicates())
        .filter(predicate -> !Mapping.isReserved(reader.term(predicate)))
        .filter(
            predicate ->
                Arrays.stream(graph.links(predicate).objects().kinds())
                    .mapToObj(graph.kinds()::get)
                    .filter(
                        kind ->
                            kind.category() == Kind.Category.RECENT
                                || kind.category().isResource() == toResources)
                    .anyMatch(
                        kind ->
                            VertexReader.sources(
                                    reader.edges(predicate, Direction.BACKWARD),
                                    kind.first(),
                                    kind.end())
                                .anyMatch(
                                    object ->
                                        reader.isResource(object) == toResources
                                            && isUsed(object, predicate))));
  }

  private boolean isUsed(long object, long predicate) {
    evaluation.checkCancelled();
    if (reader.graph().isPartitioned()) {
      // Unlike a count, that reads ahead.
      return reader.degree(object, predicate, Direction.BACKWARD) > 0;
    }
    return reader
            .edges(predicate, Direction.BACKWARD)
            .countUnbuilt(object, 0, reader.graph().dictionary().size())
            .orElseGet(() -> reader.degree(object, predicate, Direction.BACKWARD))
        > 0;
  }

  private List<String> names(LongStream ids, Names names) {
    return ids.mapToObj(id -> names.name((Term.Iri) reader.term(id))).sorted().toList();
  }
}
