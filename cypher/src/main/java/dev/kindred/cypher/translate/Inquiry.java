package dev.kindred.cypher.translate;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Operand;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.pattern.NodeKinds;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Answers a translation's questions about its graph, and notes them as [Assumptions].
final class Inquiry {
  private final Supplier<PropertyGraph> graph;
  private final Evaluation evaluation;

  /// Null for a translation that runs once.
  private final @Nullable List<Assumptions.Assumption> noted;

  Inquiry(Supplier<PropertyGraph> graph, Evaluation evaluation, boolean notes) {
    this.graph = graph;
    this.evaluation = evaluation;
    this.noted = notes ? new ArrayList<>() : null;
  }

  Assumptions assumptions() {
    return new Assumptions(Objects.requireNonNull(noted));
  }

  Term label(String name) {
    return ask((schema, _) -> schema.labels().iri(name));
  }

  Term key(String name) {
    return ask((schema, _) -> schema.keys().iri(name));
  }

  Term term(long predicate) {
    return ask((schema, _) -> schema.term(predicate));
  }

  List<Long> predicates(Labels types) {
    return ask((schema, _) -> schema.predicates(types));
  }

  boolean isMixed(long predicate) {
    return ask((schema, _) -> schema.isMixed(predicate));
  }

  boolean hasParallels(long predicate) {
    return ask((schema, _) -> schema.hasParallels(predicate));
  }

  boolean isSingleValued(Term key) {
    return ask((schema, _) -> schema.isSingleValued(key));
  }

  boolean hasPlainValues(Term key) {
    return ask((schema, _) -> schema.hasPlainValues(key));
  }

  /// The stored objects of a key that equal any of some values.
  List<Term> equalObjects(Term key, List<Value> options) {
    return ask(
        (schema, running) ->
            options.stream()
                .flatMapToLong(option -> Arrays.stream(schema.equalObjects(key, option, running)))
                .mapToObj(schema::term)
                .toList());
  }

  /// The kinds of a pattern's nodes, by which its hops are pruned. In another state the hops must
  /// need no more ways, and the nodes that were ever found to be apart must still be.
  NodeKinds prune(List<Edge> labels, List<Hop> hops) {
    List<Hop> written = copy(hops);
    NodeKinds kinds = new NodeKinds(labels, graph.get().graph(), evaluation);
    kinds.prune(hops);
    List<Hop> pruned = copy(hops);
    Set<List<Operand>> apart = kinds.foundApart;
    note(
        (schema, running) -> {
          List<Hop> again = copy(written);
          NodeKinds now = new NodeKinds(labels, schema.graph(), running);
          now.prune(again);
          return IntStream.range(0, again.size())
                  .allMatch(hop -> pruned.get(hop).ways.containsAll(again.get(hop).ways))
              && apart.stream().allMatch(pair -> now.areApart(pair.getFirst(), pair.getLast()));
        });
    return kinds;
  }

  /// Notes that the translation holds a copy of some edges, which any write may outdate.
  void requireSameState() {
    long version = graph.get().graph().version();
    note((schema, _) -> schema.graph().version() == version);
  }

  private <T> T ask(BiFunction<Schema, Evaluation, T> question) {
    T answer = question.apply(graph.get().schema(), evaluation);
    note((schema, running) -> question.apply(schema, running).equals(answer));
    return answer;
  }

  private void note(Assumptions.Assumption assumption) {
    if (noted != null) {
      noted.add(assumption);
    }
  }

  private static List<Hop> copy(List<Hop> hops) {
    return hops.stream().map(hop -> new Hop(hop.left, hop.right, hop.ways)).toList();
  }
}
