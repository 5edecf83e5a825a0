package dev.kindred.gremlin;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.request.Request;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.store.term.TermCheck;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;

/// Prepares Gremlin for one database, from text or from a driver's bytecode. Safe for many threads.
///
/// Preparing and running throw only these:
/// - a `StatementException`, whose reason is `SYNTAX`, `UNSUPPORTED`, `PARAMETER_MISSING`,
///   `ACCESS_MODE`, `CONSTRAINT`, or another for a step that cannot take what it is given
/// - a [FailStepException]
/// - a `QueryStoppedException`, for a limit or a cancellation
/// - another `KindredException`, from the store
/// - whatever the caller's [Results] throw
public final class Gremlin {
  /// About the bytes that a parsed text holds for each of its characters.
  private static final int BYTES_PER_CHARACTER = 200;

  private final KindredGraph graph;
  private final GremlinOptions options;
  private final Cache<String, Request> parsed =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 64))
          .<String, Request>weigher(
              (text, _) ->
                  Math.clamp(
                      1000 + (long) BYTES_PER_CHARACTER * text.length(), 0, Integer.MAX_VALUE))
          .build();

  public Gremlin(Database database) {
    this(database, GremlinOptions.DEFAULTS);
  }

  public Gremlin(Database database, GremlinOptions options) {
    this.graph =
        KindredGraph.of(database, new TermCheck(options.maxTermBytes(), options.maxNesting()));
    this.options = options;
  }

  /// Parses one traversal or a script of several, with no limit of time.
  public GremlinQuery prepare(String text) {
    return prepare(text, new QueryControl());
  }

  /// Parses one traversal or a script of several. A long text takes long, and so obeys a control.
  public GremlinQuery prepare(String text, QueryControl control) {
    Request request = parsed.getIfPresent(text);
    if (request == null) {
      request = Request.parse(text, options.maxNesting(), control);
      parsed.put(text, request);
    }
    return new GremlinQuery(this, request);
  }

  /// Checks a traversal's bytecode, which may come from anyone. It is not `g.tx()`'s.
  public GremlinQuery prepare(Bytecode bytecode) {
    return new GremlinQuery(this, Request.of(bytecode, options.maxNesting()));
  }

  /// Begins a transaction of several requests, which the caller must close.
  public GremlinTransaction begin(boolean readOnly) {
    return new GremlinTransaction(this, readOnly);
  }

  KindredGraph graph() {
    return graph;
  }

  GremlinOptions options() {
    return options;
  }
}
