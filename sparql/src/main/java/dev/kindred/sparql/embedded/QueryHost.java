package dev.kindred.sparql.embedded;

import dev.kindred.algebra.Scope;
import dev.kindred.sparql.function.Host;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.TransactionalNotSupportedMixin;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.util.iterator.ExtendedIterator;

/// One execution's side of the program, which is also the dataset that its functions read.
final class QueryHost extends QuadView implements Host, TransactionalNotSupportedMixin {
  private final Lease lease;
  private final Context context;
  private final RowChannel channel;

  QueryHost(Lease state, Context context, RowChannel channel) {
    // Reading stops with the query, so that no loop over the data outlives it.
    this.lease = new Lease(state.snapshot().unchanging(), channel::checkCancelled);
    this.context = context;
    this.channel = channel;
  }

  @Override
  Lease lease() {
    return lease;
  }

  @Override
  <T> Scan<T> scan(Function<dev.kindred.store.graph.Graph, Iterator<T>> reading) {
    return new Scan<>(lease, false, reading);
  }

  @Override
  public Context context() {
    return context;
  }

  @Override
  public DatasetGraph dataset() {
    return this;
  }

  @Override
  public <T> T call(Supplier<T> code) {
    return channel.call(code);
  }

  @Override
  public Graph graph(Scope.Merged scope) {
    return new GraphBase() {
      @Override
      protected ExtendedIterator<Triple> graphBaseFind(Triple wanted) {
        return triples(
            terms -> resolve(scope, terms),
            wanted.getSubject(),
            wanted.getPredicate(),
            wanted.getObject());
      }
    };
  }

  private static GraphScope resolve(Scope.Merged scope, Dictionary terms) {
    List<Term> named = scope.named();
    return new GraphScope(
        scope.defaultGraph(),
        named == null
            ? null
            : Arrays.stream(terms.findAll(named))
                .filter(id -> id != Dictionary.NONE)
                .sorted()
                .toArray(),
        true);
  }

  @Override
  public Graph getGraph(Node name) {
    return GraphView.createNamedGraph(this, name);
  }

  @Override
  public PrefixMap prefixes() {
    return new StorePrefixes(
        this,
        _ -> {
          throw readOnly();
        });
  }

  @Override
  public void addGraph(Node name, Graph graph) {
    throw readOnly();
  }

  @Override
  public void removeGraph(Node name) {
    throw readOnly();
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException("A query's functions cannot change its dataset");
  }

  @Override
  public boolean supportsTransactions() {
    return false;
  }

  @Override
  public boolean supportsTransactionAbort() {
    return false;
  }
}
