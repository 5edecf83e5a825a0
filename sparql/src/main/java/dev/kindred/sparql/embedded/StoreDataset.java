package dev.kindred.sparql.embedded;

import dev.kindred.engine.Database;
import dev.kindred.sparql.jena.JenaQuads;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.QuadScan;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraphBaseFind;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.jspecify.annotations.Nullable;

/// A database as Jena's `DatasetGraph`.
final class StoreDataset extends DatasetGraphBaseFind {
  private final Database database;
  private final ThreadTransactions transactions;
  private final PrefixMap prefixes = PrefixMapFactory.create();

  StoreDataset(Database database) {
    this.database = database;
    this.transactions = new ThreadTransactions(database.store());
    QueryEngineRegistry engines = new QueryEngineRegistry();
    QueryEngineRegistry.get().factories().reversed().forEach(engines::add);
    engines.add(new StoreQueryEngine(this, database, transactions));
    QueryEngineRegistry.set(getContext(), engines);
  }

  @Override
  protected Iterator<Quad> findInDftGraph(Node subject, Node predicate, Node object) {
    return find(subject, predicate, object, _ -> GraphScope.DEFAULT);
  }

  @Override
  protected Iterator<Quad> findInSpecificNamedGraph(
      Node graph, Node subject, Node predicate, Node object) {
    return find(
        subject,
        predicate,
        object,
        terms -> new GraphScope(false, new long[] {id(graph, terms)}, false));
  }

  @Override
  protected Iterator<Quad> findInAnyNamedGraphs(Node subject, Node predicate, Node object) {
    return find(subject, predicate, object, _ -> GraphScope.EACH_NAMED);
  }

  @Override
  protected Stream<Quad> streamInDftGraph(Node subject, Node predicate, Node object) {
    return Iter.asStream(findInDftGraph(subject, predicate, object));
  }

  @Override
  protected Stream<Quad> streamInSpecificNamedGraph(
      Node graph, Node subject, Node predicate, Node object) {
    return Iter.asStream(findInSpecificNamedGraph(graph, subject, predicate, object));
  }

  @Override
  protected Stream<Quad> streamInAnyNamedGraphs(Node subject, Node predicate, Node object) {
    return Iter.asStream(findInAnyNamedGraphs(subject, predicate, object));
  }

  private Iterator<Quad> find(
      Node subject, Node predicate, Node object, Function<Dictionary, GraphScope> scope) {
    return read(
        graph -> {
          Dictionary terms = graph.dictionary();
          LongFunction<Node> nodes = nodes(terms);
          return Iter.map(
              new QuadScan(
                  graph,
                  id(subject, terms),
                  id(predicate, terms),
                  id(object, terms),
                  scope.apply(terms)),
              quad ->
                  Quad.create(
                      nodes.apply(quad.graph()),
                      nodes.apply(quad.subject()),
                      nodes.apply(quad.predicate()),
                      nodes.apply(quad.object())));
        });
  }

  @Override
  public Iterator<Node> listGraphNodes() {
    return read(
        graph -> {
          long[] names = new long[Math.toIntExact(graph.graphSubjects().sourceCount())];
          int count =
              graph.graphSubjects().sources(0, graph.dictionary().size(), names, names.length);
          return Arrays.stream(names, 0, count).mapToObj(nodes(graph.dictionary())).iterator();
        });
  }

  /// Reads lazily within a transaction, and at once outside one.
  private <T> Iterator<T> read(Function<Graph, Iterator<T>> reading) {
    Snapshot current = transactions.current();
    if (current != null) {
      return reading.apply(current.graph());
    }
    try (Snapshot snapshot = database.snapshot()) {
      return Iter.toList(reading.apply(snapshot.graph())).iterator();
    }
  }

  private static long id(Node node, Dictionary terms) {
    return isWildcard(node) || node.isVariable()
        ? QuadScan.ANY
        : terms.find(JenaTerms.toTerm(node));
  }

  private static LongFunction<Node> nodes(Dictionary terms) {
    Dictionary.Decoder decoder = terms.decoder();
    return id ->
        id == Dictionary.NONE
            ? Quad.defaultGraphIRI
            : JenaTerms.toNode(decoder.decode(id).toTerm());
  }

  @Override
  public void add(Quad quad) {
    transactions.write(transaction -> new JenaQuads().write(quad, transaction::add));
  }

  @Override
  public void delete(Quad quad) {
    transactions.write(transaction -> new JenaQuads().write(quad, transaction::remove));
  }

  @Override
  public void deleteAny(Node graph, Node subject, Node predicate, Node object) {
    transactions.write(_ -> find(graph, subject, predicate, object).forEachRemaining(this::delete));
  }

  @Override
  public org.apache.jena.graph.Graph getDefaultGraph() {
    return GraphView.createDefaultGraph(this);
  }

  @Override
  public org.apache.jena.graph.Graph getGraph(Node name) {
    return GraphView.createNamedGraph(this, name);
  }

  @Override
  public void addGraph(Node name, org.apache.jena.graph.Graph graph) {
    transactions.write(
        _ -> graph.find().forEachRemaining(triple -> add(Quad.create(name, triple))));
  }

  @Override
  public void removeGraph(Node name) {
    deleteAny(name, Node.ANY, Node.ANY, Node.ANY);
  }

  @Override
  public long size() {
    return Iter.count(listGraphNodes());
  }

  @Override
  public PrefixMap prefixes() {
    return prefixes;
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
    transactions.begin(type);
  }

  @Override
  public boolean promote(Promote mode) {
    return transactions.promote(mode);
  }

  @Override
  public void commit() {
    transactions.commit();
  }

  @Override
  public void abort() {
    transactions.abort();
  }

  @Override
  public void end() {
    transactions.end();
  }

  @Override
  public @Nullable ReadWrite transactionMode() {
    return transactions.transactionMode();
  }

  @Override
  public @Nullable TxnType transactionType() {
    return transactions.transactionType();
  }

  @Override
  public boolean isInTransaction() {
    return transactions.isInTransaction();
  }

  @Override
  public void close() {
    transactions.release();
    database.close();
  }
}
