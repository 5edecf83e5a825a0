package dev.kindred.gremlin.strategy;

import dev.kindred.gremlin.structure.GraphTransaction;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.translate.Lookup;
import dev.kindred.gremlin.translate.read.Test;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.HasStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GraphStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.NoOpBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.HasContainer;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.jspecify.annotations.Nullable;

/// Gives a `V` only the vertices that may pass the `has` steps after it, which still test them. It
/// needs no plan, and so sees a transaction's changes without making a graph of them first. That is
/// what `mergeV` and an upsert need, which look and write in turn.
record Starts(List<HasContainer> tests) {
  /// Above so many, listing a label's vertices would hold more than a scan does.
  private static final long MOST_LISTED = 1 << 20;

  static Starts after(GraphStep<?, ?> step) {
    List<HasContainer> tests = new ArrayList<>();
    for (Step<?, ?> next = step.getNextStep();
        next instanceof HasStep || next instanceof NoOpBarrierStep;
        next = next.getNextStep()) {
      if (next instanceof HasStep<?> has) {
        has.getHasContainers().stream().filter(each -> each.getKey() != null).forEach(tests::add);
      }
    }
    return new Starts(tests);
  }

  /// Whether one of the tests asks for an id or a value.
  boolean areSelective() {
    return tests.stream().anyMatch(test -> !isLabel(test) && options(test).isPresent());
  }

  Iterator<Vertex> find(KindredGraph graph) {
    GraphTransaction transaction = graph.current();
    Elements.Candidates best = null;
    for (HasContainer test : tests) {
      if (!isLabel(test)) {
        best = fewer(best, byValue(test, transaction));
      }
    }
    for (HasContainer test : tests) {
      if (isLabel(test) && (best == null || best.count() > 1)) {
        best = fewer(best, byLabel(test, transaction));
      }
    }
    return best == null || best.count() > MOST_LISTED
        ? graph.vertices()
        : best.terms().get().stream()
            .filter(term -> transaction.exists(new Value.Node(term)))
            .<Vertex>map(transaction::vertex)
            .iterator();
  }

  private static boolean isLabel(HasContainer test) {
    return test.getKey().equals(T.label.getAccessor());
  }

  private static Optional<List<@Nullable Object>> options(HasContainer test) {
    return Test.of(test.getPredicate()).flatMap(Test::options);
  }

  private static Optional<Elements.Candidates> byValue(
      HasContainer test, GraphTransaction transaction) {
    if (test.getKey().equals(T.id.getAccessor())) {
      return options(test)
          .map(
              ids -> {
                List<Term> terms =
                    ids.stream()
                        .flatMap(id -> transaction.findNode(id).stream())
                        .map(Value.Node::term)
                        .distinct()
                        .toList();
                return new Elements.Candidates(terms.size(), () -> terms);
              });
    }
    return Test.of(test.getPredicate())
        .flatMap(Lookup::values)
        .map(
            values ->
                anyOf(
                    values.stream()
                        .map(value -> new Elements.Traits(List.of(), Map.of(test.getKey(), value))),
                    transaction));
  }

  private static Optional<Elements.Candidates> byLabel(
      HasContainer test, GraphTransaction transaction) {
    try {
      return Lookup.labels(test.getPredicate())
          .map(
              names ->
                  anyOf(
                      names.stream().map(name -> new Elements.Traits(List.of(name), Map.of())),
                      transaction));
    } catch (StatementException _) {
      // Several classes end in that word, so they go by their whole IRIs.
      return Optional.empty();
    }
  }

  private static Elements.Candidates anyOf(
      Stream<Elements.Traits> options, GraphTransaction transaction) {
    List<Elements.Candidates> all = options.map(transaction::candidates).toList();
    return new Elements.Candidates(
        all.stream().mapToLong(Elements.Candidates::count).sum(),
        () -> all.stream().flatMap(each -> each.terms().get().stream()).distinct().toList());
  }

  private static Elements.@Nullable Candidates fewer(
      Elements.@Nullable Candidates best, Optional<Elements.Candidates> other) {
    return other.filter(each -> best == null || each.count() < best.count()).orElse(best);
  }
}
