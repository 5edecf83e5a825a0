package dev.kindred.sparql;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.translate.ActiveDataset;
import dev.kindred.sparql.update.UpdateRun;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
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

  public Sparql(Database database, SparqlOptions options) {
    this.database = database;
    this.options = options;
    this.prepared =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16))
            .<QueryRequest, SparqlQuery>weigher(
                (request, _) ->
                    Math.clamp(
                        PLAN_BYTES + (long) BYTES_PER_CHARACTER * request.text().length(),
                        0,
                        Integer.MAX_VALUE))
            .build();
  }

  public Database database() {
    return database;
  }

  public SparqlOptions options() {
    return options;
  }

  public SparqlQuery prepare(String text) {
    return prepare(QueryRequest.of(text));
  }

  /// Parses and translates a query, or throws a [KindredException] that says what is wrong with it.
  public SparqlQuery prepare(QueryRequest request) {
    SparqlQuery query = cached(request);
    if (query == null) {
      query =
          prepare(SparqlParser.parseQuery(request.text(), options, this::storedPrefixes), request);
      prepared.put(request, query);
    }
    return query;
  }

  /// Translates a query that Jena has parsed. The request's text is not read.
  private SparqlQuery prepare(Query parsed, QueryRequest request) {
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
          request.search(database.options().search()));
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
