package dev.kindred.cypher;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.cypher.procedure.Procedure;
import dev.kindred.cypher.procedure.Procedures;
import dev.kindred.cypher.syntax.CypherParser;
import dev.kindred.cypher.syntax.Literals;
import dev.kindred.engine.Database;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Graph;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/// Prepares Cypher for one database, and remembers the statements that it has prepared, by text and
/// by the skeleton that [Literals] gives. Safe for many threads.
public final class Cypher {
  /// About the bytes that a prepared statement holds, beyond those that its text stands for.
  private static final int PLAN_BYTES = 64_000;

  private static final int BYTES_PER_CHARACTER = 100;

  private final Database database;
  private final CypherOptions options;
  private final SearchOptions search;
  private final Procedures procedures;

  /// Those that plan with other optimizers, and so keep plans of their own.
  private final Map<SearchOptions.Optimizer, Cypher> siblings = new ConcurrentHashMap<>();

  private final Cache<String, CypherQuery> prepared;

  /// By the skeletons of the texts that have been parsed.
  private final Cache<String, Shape> shapes;

  private volatile @Nullable Schema newest;

  /// The texts that differ only in their literals. Their skeleton is parsed when a second one
  /// comes.
  private static final class Shape {
    volatile @Nullable Translations translations;

    /// Whether a literal stands where the grammar takes no parameter.
    volatile boolean isRigid;
  }

  public Cypher(Database database) {
    this(database, CypherOptions.DEFAULTS);
  }

  public Cypher(Database database, CypherOptions options) {
    this(database, options, database.options().search(), Procedures.BUILT_IN);
  }

  private Cypher(
      Database database, CypherOptions options, SearchOptions search, Procedures procedures) {
    this.procedures = procedures;
    this.search = search;
    this.database = database;
    this.options = options;
    this.prepared = newCache();
    this.shapes = newCache();
  }

  /// The same, with reads planned by an optimizer, unless that is null.
  public Cypher withOptimizer(SearchOptions.@Nullable Optimizer optimizer) {
    return optimizer == null || optimizer == search.optimizer()
        ? this
        : siblings.computeIfAbsent(
            optimizer,
            _ -> new Cypher(database, options, search.withOptimizer(optimizer), procedures));
  }

  /// The same, with one more procedure to call.
  Cypher withProcedure(Procedure procedure) {
    return new Cypher(database, options, search, procedures.with(procedure));
  }

  /// Parses a statement, or throws a `StatementException` that says what is wrong with it.
  public CypherQuery prepare(String text) {
    CypherQuery query = prepared.getIfPresent(text);
    if (query != null) {
      return query;
    }
    Literals literals = Literals.of(text);
    Shape shape = literals == null ? null : shapes.getIfPresent(literals.skeleton());
    if (literals != null && shape != null && shape.translations == null && !shape.isRigid) {
      try {
        Translations skeleton = parse(literals.skeleton());
        shape.isRigid = !skeleton.parsed.isShareable();
        shape.translations = shape.isRigid ? null : skeleton;
      } catch (KindredException _) {
        shape.isRigid = true;
      }
    }
    Translations shared = shape == null ? null : shape.translations;
    if (shared != null) {
      return new CypherQuery(this, text, shared, literals);
    }
    query = asWritten(text);
    if (literals != null && shape == null) {
      shapes.asMap().putIfAbsent(literals.skeleton(), new Shape());
    }
    return query;
  }

  /// Begins a transaction of several statements, which the caller must close.
  public CypherTransaction begin(boolean readOnly) {
    return begin(readOnly, Instant.now());
  }

  /// The same for one that goes on from another, which began at `start` and has only read.
  public CypherTransaction begin(boolean readOnly, Instant start) {
    return new CypherTransaction(this, readOnly, start);
  }

  /// A statement that needs no parsing, or null.
  public @Nullable CypherQuery cached(String text) {
    CypherQuery query = prepared.getIfPresent(text);
    Literals literals = query == null ? Literals.of(text) : null;
    Shape shape = literals == null ? null : shapes.getIfPresent(literals.skeleton());
    Translations shared = shape == null ? null : shape.translations;
    return shared == null ? query : new CypherQuery(this, text, shared, literals);
  }

  /// A statement that is parsed from its own text.
  CypherQuery asWritten(String text) {
    CypherQuery query = prepared.getIfPresent(text);
    if (query == null) {
      query = new CypherQuery(this, text, parse(text), null);
      prepared.put(text, query);
    }
    return query;
  }

  private Translations parse(String text) {
    return new Translations(
        database,
        search,
        CypherQuery.guarded(() -> CypherParser.parse(text, options.maxNesting(), procedures)));
  }

  private static <T> Cache<String, T> newCache() {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 32))
        .<String, T>weigher(
            (text, _) ->
                Math.clamp(
                    PLAN_BYTES + (long) BYTES_PER_CHARACTER * text.length(), 0, Integer.MAX_VALUE))
        .build();
  }

  Database database() {
    return database;
  }

  CypherOptions options() {
    return options;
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
