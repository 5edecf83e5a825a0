package dev.kindred.gremlin.structure;

import dev.kindred.algebra.Variables;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.strategy.KindredStrategy;
import dev.kindred.gremlin.strategy.Statements;
import dev.kindred.learned.Features;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.KindredException;
import dev.kindred.store.Store;
import dev.kindred.store.term.TermCheck;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.configuration2.BaseConfiguration;
import org.apache.commons.configuration2.Configuration;
import org.apache.tinkerpop.gremlin.process.computer.GraphComputer;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategies;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.MatchPredicateStrategy;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/// A store as a TinkerPop graph. It holds what Cypher and SPARQL see in the default graph.
///
/// One that [#open] or [#of] gives is safe for many threads, each with a transaction of its own.
/// One that [GraphTransaction#graph] gives after [#begin] works in that transaction alone.
@Graph.OptIn(Graph.OptIn.SUITE_STRUCTURE_STANDARD)
public final class KindredGraph implements Graph {
  /// The key of a configuration that names the store's folder.
  public static final String DIRECTORY = "kindred.directory";

  static {
    // That strategy only helps TinkerPop's own match, and changes the answer of a later where.
    @SuppressWarnings("unchecked") // TinkerPop takes an array of classes.
    TraversalStrategies strategies =
        TraversalStrategies.GlobalCache.getStrategies(Graph.class)
            .clone()
            .removeStrategies(MatchPredicateStrategy.class)
            .addStrategies(
                TurnStrategy.INSTANCE, LabelStrategy.INSTANCE, KindredStrategy.instance());
    TraversalStrategies.GlobalCache.registerStrategies(KindredGraph.class, strategies);
  }

  private final Shared shared;
  private final ThreadTransactions threads;
  private final @Nullable GraphTransaction only;

  /// What a graph has in common with those of its transactions.
  private record Shared(
      Database database,
      TermCheck limits,
      boolean ownsDatabase,
      AtomicReference<@Nullable Schema> newest,
      Statements statements) {}

  private KindredGraph(Database database, TermCheck limits, boolean ownsDatabase) {
    this.shared =
        new Shared(database, limits, ownsDatabase, new AtomicReference<>(), new Statements());
    this.threads = new ThreadTransactions(this);
    this.only = null;
  }

  private KindredGraph(KindredGraph whole, GraphTransaction only) {
    this.shared = whole.shared;
    this.threads = whole.threads;
    this.only = only;
  }

  /// Opens the store in a folder, making it if it does not exist. Close the graph when done.
  public static KindredGraph open(Path directory) {
    return new KindredGraph(Database.open(Store.openOrCreate(directory)), defaultLimits(), true);
  }

  /// As [#open(Path)], for TinkerPop's `GraphFactory`.
  public static KindredGraph open(Configuration configuration) {
    String directory = configuration.getString(DIRECTORY);
    if (directory == null) {
      throw new KindredException("The configuration must name the store's folder in " + DIRECTORY);
    }
    return open(Path.of(directory));
  }

  /// A view of a database, which stays open when the graph is closed.
  public static KindredGraph of(Database database) {
    return of(database, defaultLimits());
  }

  /// The same, with limits on the size of what is written.
  public static KindredGraph of(Database database, TermCheck limits) {
    return new KindredGraph(database, limits, false);
  }

  private static TermCheck defaultLimits() {
    return new TermCheck(TermCheck.DEFAULT_MAX_TERM_BYTES, TermCheck.DEFAULT_MAX_NESTING);
  }

  public Database database() {
    return shared.database();
  }

  /// The plans that its traversals have made lately.
  public Statements statements() {
    return shared.statements();
  }

  /// Begins a transaction that belongs to no thread, and which the caller must close. Traversals
  /// that start from its [GraphTransaction#graph] run in it.
  public GraphTransaction begin(boolean readOnly, QueryControl control) {
    return new GraphTransaction(this, begun -> new KindredGraph(this, begun), readOnly, control);
  }

  /// The transaction in which this thread's reads and writes of this graph run.
  public GraphTransaction current() {
    return only == null ? threads.current() : only;
  }

  /// The current transaction, once it has the turn to write.
  GraphTransaction writing() {
    GraphTransaction transaction = current();
    transaction.takeTurn();
    return transaction;
  }

  void endAbandoned() {
    threads.endAbandoned();
  }

  TermCheck limits() {
    return shared.limits();
  }

  /// The schema of a committed state, which the transactions that read it share.
  Schema schema(dev.kindred.store.graph.Graph state) {
    Schema known = shared.newest().get();
    if (known == null || known.graph().version() != state.version()) {
      known = new Schema(state);
      shared.newest().set(known);
    }
    return known;
  }

  @Override
  public Vertex addVertex(Object... keyValues) {
    return KindredVertex.create(this, keyValues);
  }

  @Override
  public Iterator<Vertex> vertices(Object... ids) {
    GraphTransaction transaction = current();
    Iterator<Node> nodes =
        ids.length == 0
            ? transaction.nodes()
            : IteratorUtils.flatMap(
                Arrays.asList(ids).iterator(), id -> current().findNode(id).stream().iterator());
    return IteratorUtils.map(nodes, node -> new KindredVertex(this, node));
  }

  @Override
  public Iterator<Edge> edges(Object... ids) {
    GraphTransaction transaction = current();
    Iterator<Relationship> relationships =
        ids.length == 0
            ? transaction.relationships()
            : IteratorUtils.flatMap(
                Arrays.asList(ids).iterator(), id -> current().findRelationships(id).iterator());
    return IteratorUtils.map(relationships, relationship -> current().edge(relationship));
  }

  @Override
  public Transaction tx() {
    if (only != null) {
      throw new UnsupportedOperationException(
          "tx() is not supported inside a request, which is one transaction");
    }
    threads.noteAskedFor();
    return threads;
  }

  @Override
  public <C extends GraphComputer> C compute(Class<C> type) {
    throw Graph.Exceptions.graphComputerNotSupported();
  }

  @Override
  public GraphComputer compute() {
    throw Graph.Exceptions.graphComputerNotSupported();
  }

  @Override
  public Variables variables() {
    throw Graph.Exceptions.variablesNotSupported();
  }

  @Override
  public Features features() {
    return KindredFeatures.INSTANCE;
  }

  @Override
  public Configuration configuration() {
    Configuration configuration = new BaseConfiguration();
    configuration.setProperty(GRAPH, KindredGraph.class.getName());
    configuration.setProperty(DIRECTORY, database().store().directory().toString());
    return configuration;
  }

  /// Rolls back what has not been committed, and closes the store if [#open] opened it. It then
  /// throws if a program that has never called [#tx] has lost changes by that.
  @Override
  public void close() {
    if (only != null) {
      only.close();
      return;
    }
    try {
      threads.closeAll();
    } finally {
      if (shared.ownsDatabase()) {
        database().close();
      }
    }
  }

  @Override
  public String toString() {
    return StringFactory.graphString(this, "kindred");
  }
}
