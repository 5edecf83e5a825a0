package dev.kindred.sparql;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.inference.ontology.Ontologies;
import dev.kindred.sparql.translate.ActiveDataset;
import dev.kindred.sparql.update.UpdateRun;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Map;
import org.apache.jena.query.Query;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;

/// Prepares SPARQL for one database, and remembers the queries that it has prepared. Safe for many
/// threads.
public final class Sparql {
  /// About the bytes that a prepared query holds, beyond those that its text stands for.
  private static final int PLAN_BYTES = 16_000;

  private static final int BYTES_PER_CHARACTER = 40;

  private final Database database;
  private final SparqlOptions options;
  private final Cache<QueryRequest, SparqlQuery> prepared;

  private final Shapes shapes;

  public Sparql(Database database, SparqlOptions options) {
    this.database = database;
    this.options = options;
    long bytes = Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);
    this.prepared =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .<QueryRequest, SparqlQuery>weigher((request, _) -> weight(request.text(), 1))
            .build();
    this.shapes = new Shapes(database, this::translate, bytes / 2);
  }

  /// About the bytes that some prepared queries of a text hold.
  static int weight(String text, int queries) {
    return Math.clamp(
        queries * (PLAN_BYTES + (long) BYTES_PER_CHARACTER * text.length()), 0, Integer.MAX_VALUE);
  }

  public Database database() {
    return database;
  }

  public SparqlOptions options() {
    return options;
  }

  /// The ontologies that have been read from the database.
  public Ontologies ontologies() {
    return Ontologies.of(database);
  }

  public SparqlQuery prepare(String text) {
    return prepare(QueryRequest.of(text));
  }

  /// Parses and translates a query, or throws a [KindredException] that says what is wrong with it.
  public SparqlQuery prepare(QueryRequest request) {
    SparqlQuery query = cached(request);
    if (query == null) {
      query = translate(request, List.of(), List.of());
      prepared.put(request, query);
    }
    return query;
  }

  /// A query that was prepared for another text of the same shape, or null. This never parses.
  public @Nullable SparqlQuery byShape(QueryRequest request) {
    return shapes.find(request);
  }

  /// Lets later texts of a query's shape do without parsing and planning. It may itself plan.
  public void learnShape(QueryRequest request, SparqlQuery query) {
    shapes.learn(request, query);
  }

  private SparqlQuery translate(
      QueryRequest request, List<Variable> parameters, List<Term> example) {
    Query parsed = SparqlParser.parseQuery(request.text(), options, this::storedPrefixes);
    boolean given = !request.defaultGraphs().isEmpty() || !request.namedGraphs().isEmpty();
    ActiveDataset dataset =
        ActiveDataset.of(
            given ? request.defaultGraphs() : parsed.getGraphURIs(),
            given ? request.namedGraphs() : parsed.getNamedGraphURIs(),
            options.unionDefaultGraph());
    try {
      return new SparqlQuery(
          database,
          parsed,
          dataset,
          options.reading().fetcher(),
          request.search(database.options().search()),
          request.inference(options).view(database),
          parameters,
          example);
    } catch (StackOverflowError e) {
      throw new KindredException("The query is too long or too deeply nested to translate", e);
    }
  }

  /// Runs an update request as one transaction, which is durable when this returns.
  public void update(QueryRequest request, QueryControl control) {
    UpdateRequest operations =
        SparqlParser.parseUpdate(request.text(), options, this::storedPrefixes);
    try (Transaction transaction = database.store().begin(control::checkCancelled)) {
      operations.forEach(new UpdateRun(database, options, request, transaction, control)::apply);
      transaction.commit();
    }
  }

  private Map<String, String> storedPrefixes() {
    try (Snapshot snapshot = database.snapshot()) {
      return snapshot.graph().metadata().prefixes();
    }
  }

  /// The query if it has been prepared lately. This never parses.
  public @Nullable SparqlQuery cached(QueryRequest request) {
    return prepared.getIfPresent(request);
  }
}
