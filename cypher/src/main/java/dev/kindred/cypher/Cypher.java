package dev.kindred.cypher;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.cypher.graph.Schema;
import dev.kindred.cypher.syntax.CypherParser;
import dev.kindred.engine.Database;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.store.graph.Graph;
import org.jspecify.annotations.Nullable;

/// Prepares Cypher for one database, and remembers the statements that it has prepared. Safe for
/// many threads.
public final class Cypher {
  /// About the bytes that a prepared statement holds, beyond those that its text stands for.
  private static final int PLAN_BYTES = 64_000;

  private static final int BYTES_PER_CHARACTER = 100;

  private final Database database;
  private final ReadOptions limits;
  private final Cache<String, CypherQuery> prepared;
  private volatile @Nullable Schema newest;

  public Cypher(Database database) {
    this(database, ReadOptions.defaults());
  }

  /// Cypher under some limits on nesting and on the size of a property.
  public Cypher(Database database, ReadOptions limits) {
    this.database = database;
    this.limits = limits;
    this.prepared =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 32))
            .<String, CypherQuery>weigher(
                (text, _) ->
                    Math.clamp(
                        PLAN_BYTES + (long) BYTES_PER_CHARACTER * text.length(),
                        0,
                        Integer.MAX_VALUE))
            .build();
  }

  /// Parses a statement, or throws a `CypherException` that says what is wrong with it.
  public CypherQuery prepare(String text) {
    CypherQuery query = prepared.getIfPresent(text);
    if (query == null) {
      query =
          new CypherQuery(
              this, CypherQuery.guarded(() -> CypherParser.parse(text, limits.maxNesting())));
      prepared.put(text, query);
    }
    return query;
  }

  Database database() {
    return database;
  }

  ReadOptions limits() {
    return limits;
  }

  /// The schema of a graph, which statements on the same graph share.
  Schema schema(Graph graph) {
    Schema known = newest;
    if (known == null || known.graph().version() != graph.version()) {
      known = new Schema(graph);
      newest = known;
    }
    return known;
  }
}
