package dev.kindred.sparql.embedded;

import dev.kindred.engine.GraphEditor;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.jena.JenaQuads;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.shared.AddDeniedException;
import org.apache.jena.shared.DeleteDeniedException;
import org.apache.jena.shared.Lock;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphMapLink;
import org.apache.jena.sparql.core.DatasetGraphOne;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/// One use of a shared store, as Jena's `DatasetGraph`.
final class StoreDataset extends QuadView {
  private final SharedStore shared;
  private final PrefixMap prefixes = new StorePrefixes(this, this::write);

  /// The queries that run outside any transaction.
  private final Set<RowChannel> running = ConcurrentHashMap.newKeySet();

  private final AtomicBoolean closed = new AtomicBoolean();

  private final Inference inference;

  StoreDataset(SharedStore shared, Inference inference) {
    this.shared = shared;
    this.inference = inference;
  }

  /// The store of a dataset that is one, that is one of its graphs, or that wraps either.
  static @Nullable StoreDataset under(DatasetGraph dataset) {
    DatasetGraph base = DatasetGraphWrapper.unwrap(dataset);
    if ((base instanceof DatasetGraphOne || base instanceof DatasetGraphMapLink)
        && base.getDefaultGraph() instanceof StoreGraph graph) {
      base = graph.getDataset();
    }
    return base instanceof StoreDataset found ? found : null;
  }

  /// What an execution infers: as its context says, or the store's, or as this was opened.
  Inference inference(@Nullable Context execution) {
    Object setting = execution == null ? null : execution.get(Kindred.INFERENCE);
    setting = setting == null ? getContext().get(Kindred.INFERENCE) : setting;
    return setting == null ? inference : Inference.named(setting.toString(), "Kindred.INFERENCE");
  }

  SharedStore shared() {
    return shared;
  }

  /// The store's transactions, for starting something new.
  ThreadTransactions transactions() {
    if (closed.get()) {
      throw new IllegalStateException(
          "The dataset on " + shared.database().store().directory() + " is closed");
    }
    return shared.transactions();
  }

  @Override
  Lease lease() {
    // A transaction may be finished after another thread has closed the dataset.
    return (isInTransaction() ? shared.transactions() : transactions()).lease();
  }

  /// The queries that end with this thread's transaction or, outside one, with this dataset.
  Set<RowChannel> running() {
    return isInTransaction() ? shared.transactions().running() : running;
  }

  void write(Consumer<Transaction> change) {
    (isInTransaction() ? shared.transactions() : transactions()).write(this, change);
  }

  @Override
  public void add(Quad quad) {
    if (Quad.isUnionGraph(quad.getGraph())) {
      throw new AddDeniedException("Cannot add to the union graph, which is a view");
    }
    write(
        transaction ->
            new JenaQuads()
                .write(
                    quad,
                    (subject, predicate, object, graph) -> {
                      TermCheck.DEFAULT.requireWithinLimits(subject, predicate, object, graph);
                      transaction.add(subject, predicate, object, graph);
                    }));
  }

  @Override
  public void delete(Quad quad) {
    if (Quad.isUnionGraph(quad.getGraph())) {
      throw unionIsAView();
    }
    write(
        transaction -> {
          // A DELETE template may make what RDF does not allow, and no store holds that.
          if (JenaQuads.isAllowed(quad)) {
            new JenaQuads().write(quad, transaction::remove);
          }
        });
  }

  @Override
  public void deleteAny(Node graph, Node subject, Node predicate, Node object) {
    write(
        transaction -> {
          dev.kindred.store.graph.Graph before = transaction.graph();
          ids(
                  before,
                  Quad.isUnionGraph(graph)
                      ? namesakeOfUnion(before)
                      : scope(graph, before.dictionary()),
                  subject,
                  predicate,
                  object)
              .writeTo(transaction::remove);
        });
  }

  /// An earlier release may have made a real graph with the union's name. It can be dropped, as
  /// DROP ALL needs.
  private static GraphScope namesakeOfUnion(dev.kindred.store.graph.Graph graph) {
    Term name = JenaTerms.toTerm(Quad.unionGraph);
    if (!GraphEditor.exists(graph, name)) {
      throw unionIsAView();
    }
    return GraphScope.only(graph.dictionary().find(name));
  }

  private static DeleteDeniedException unionIsAView() {
    return new DeleteDeniedException("Cannot delete from the union graph, which is a view");
  }

  @Override
  public Graph getGraph(@Nullable Node name) {
    return new StoreGraph(this, name == null ? Quad.defaultGraphNodeGenerated : name);
  }

  @Override
  public void addGraph(Node name, Graph graph) {
    write(_ -> graph.find().forEachRemaining(triple -> add(Quad.create(name, triple))));
  }

  @Override
  public void removeGraph(Node name) {
    deleteAny(name, Node.ANY, Node.ANY, Node.ANY);
  }

  @Override
  public PrefixMap prefixes() {
    return prefixes;
  }

  @Override
  public Context getContext() {
    return shared.context();
  }

  @Override
  public Lock getLock() {
    return shared.lock();
  }

  @Override
  public boolean supportsTransactions() {
    return true;
  }

  @Override
  public boolean supportsTransactionAbort() {
    return true;
  }

  @Override
  public void begin(TxnType type) {
    transactions().begin(this, type);
  }

  @Override
  public boolean promote(Promote mode) {
    return shared.transactions().promote(mode);
  }

  @Override
  public void commit() {
    shared.transactions().commit();
  }

  @Override
  public void abort() {
    shared.transactions().abort();
  }

  @Override
  public void end() {
    shared.transactions().end();
  }

  @Override
  public @Nullable ReadWrite transactionMode() {
    return shared.transactions().mode();
  }

  @Override
  public @Nullable TxnType transactionType() {
    return shared.transactions().type();
  }

  @Override
  public boolean isInTransaction() {
    return shared.transactions().isActive();
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      running.forEach(query -> query.stop("The query's dataset has been closed"));
      if (shared.transactions().wasBegunBy(this)) {
        shared.transactions().release();
      }
    } finally {
      shared.release();
    }
  }
}
