package dev.kindred.engine;

import dev.kindred.store.QuadSink;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Changes graphs within one transaction. A graph's name is null for the default graph, and a named
/// graph exists for as long as it has a triple.
public final class GraphEditor {
  private static final int CHANGES_BETWEEN_CHECKS = 1024;

  private final Transaction transaction;
  private final QueryControl control;
  private final TermCheck limits;
  private long changes;

  public GraphEditor(Transaction transaction, QueryControl control, int maxTermBytes) {
    this(transaction, control, new TermCheck(maxTermBytes, TermCheck.DEFAULT_MAX_NESTING));
  }

  public GraphEditor(Transaction transaction, QueryControl control, TermCheck limits) {
    this.transaction = transaction;
    this.control = control;
    this.limits = limits;
  }

  /// The triples of a graph.
  public static QuadScan triples(Graph graph, @Nullable Term name) {
    long id = name == null ? Dictionary.NONE : graph.dictionary().find(name);
    return name != null && id == Dictionary.NONE
        ? new QuadScan(graph, Dictionary.NONE, QuadScan.ANY, QuadScan.ANY, GraphScope.DEFAULT)
        : QuadScan.of(graph, id);
  }

  public static boolean exists(Graph graph, @Nullable Term name) {
    long id = name == null ? Dictionary.NONE : graph.dictionary().find(name);
    return name == null || (id != Dictionary.NONE && graph.tripleCount(id) > 0);
  }

  public boolean exists(@Nullable Term name) {
    return exists(transaction.graph(), name);
  }

  /// Adds each quad, putting those without a graph into `name`. It throws for one that [TermCheck]
  /// refuses.
  public QuadSink adder(@Nullable Term name) {
    TermBuffer target = name == null ? null : new TermBuffer().set(name);
    return (subject, predicate, object, graph) -> {
      count();
      TermBuffer into = graph == null ? target : graph;
      limits.requireWithinLimits(subject, predicate, object, into);
      transaction.add(subject, predicate, object, into);
    };
  }

  /// Removes each quad, taking those without a graph from `name`.
  public QuadSink remover(@Nullable Term name) {
    TermBuffer target = name == null ? null : new TermBuffer().set(name);
    return (subject, predicate, object, graph) -> {
      count();
      transaction.remove(subject, predicate, object, graph == null ? target : graph);
    };
  }

  public void clear(@Nullable Term name) {
    triples(transaction.graph(), name).writeTo(remover(null));
  }

  public void clear(GraphScope scope) {
    new QuadScan(transaction.graph(), QuadScan.ANY, QuadScan.ANY, QuadScan.ANY, scope)
        .writeTo(remover(null));
  }

  /// Adds one graph's triples to another, after emptying the target, the source or both if asked.
  public void transfer(
      @Nullable Term source, @Nullable Term target, boolean clearsTarget, boolean clearsSource) {
    if (Objects.equals(source, target)) {
      return;
    }
    Graph before = transaction.graph();
    if (clearsTarget) {
      triples(before, target).writeTo(remover(null));
    }
    if (clearsSource) {
      triples(before, source).writeTo(remover(null));
    }
    QuadSink adder = adder(target);
    triples(before, source)
        .writeTo((subject, predicate, object, _) -> adder.add(subject, predicate, object, null));
  }

  private void count() {
    if (++changes % CHANGES_BETWEEN_CHECKS == 0) {
      control.checkCancelled();
    }
  }
}
