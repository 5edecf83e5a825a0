package dev.kindred.server.gremlin;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.Gremlin;
import dev.kindred.gremlin.GremlinQuery;
import dev.kindred.gremlin.GremlinTransaction;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.server.socket.Jobs;
import dev.kindred.server.socket.Rights;
import dev.kindred.server.socket.WebSocket;
import io.netty.handler.codec.http.HttpHeaderNames;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.jspecify.annotations.Nullable;

/// Serves Gremlin to requests that the HTTP server hands over, and holds what they share.
public final class Endpoint {
  /// A longer message is not read on the event loop.
  static final int SMALL_BYTES = 8 << 10;

  private static final int MAX_UNFINISHED = 10_000;

  final Gremlin gremlin;
  final OpenTransactions transactions;
  final Jobs jobs;
  final @Nullable Forwarder forwarder;
  final Settings settings;
  final Encoders encoders = new Encoders();
  final AtomicLong requestBytes = new AtomicLong();
  final AtomicLong replyBytes = new AtomicLong();
  final AtomicInteger connections = new AtomicInteger();

  /// Why each of some sessions cannot go on, except where its transaction is open. See [Sessions].
  final Cache<String, String> unfinished =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_UNFINISHED).build();

  /// The formats whose readers have been loaded, which takes too long for an event loop.
  private final Set<Format> loaded = ConcurrentHashMap.newKeySet();

  /// The server's limits.
  ///
  /// @param timeout the longest that a request may take, or null for no limit
  /// @param memory the most bytes of one request's values, and of a connection's held results
  /// @param logonTimeout how long a client may take to give a password
  public record Settings(
      @Nullable Duration timeout,
      long memory,
      int maxMessageBytes,
      int maxNesting,
      Duration idleTimeout,
      Duration logonTimeout) {}

  /// What the client of one WebSocket may do.
  ///
  /// @param hasToken whether it has sent the token in a header
  /// @param isNode whether it is a cluster's node, which sends on its own clients' writes
  public record Access(
      Rights rights,
      boolean hasToken,
      boolean readsNeedToken,
      boolean writesNeedToken,
      boolean isNode) {}

  /// An endpoint whose writes go to `forwarder`, if the server is a node of a cluster.
  public Endpoint(
      Gremlin gremlin,
      OpenTransactions transactions,
      Jobs jobs,
      @Nullable Forwarder forwarder,
      Settings settings) {
    this.forwarder = forwarder;
    this.gremlin = gremlin;
    this.transactions = transactions;
    this.jobs = jobs;
    this.settings = settings;
  }

  /// Answers a request for a WebSocket, and speaks Gremlin inside that.
  public void upgrade(Exchange exchange, Access access) {
    WebSocket.accept(exchange);
    boolean compresses = Compression.isOffered(exchange);
    if (compresses) {
      exchange.setHeader(HttpHeaderNames.SEC_WEBSOCKET_EXTENSIONS, Compression.NAME);
    }
    String client = exchange.client();
    exchange.switchProtocols(
        (channel, openReplies) -> {
          WebSocket.install(channel.pipeline(), compresses);
          channel
              .pipeline()
              .addLast(new Connection(this, channel, client, access, compresses, openReplies));
        });
  }

  public int connections() {
    return connections.get();
  }

  /// Whether a message may be read on an event loop.
  boolean isQuick(Message message) {
    return message.end() <= SMALL_BYTES && loaded.contains(message.replyFormat());
  }

  /// Reads a short message. Its values cannot take much, so the limit of memory does not apply.
  Request read(Message message, boolean isPost) {
    return read(message, isPost, new QueryControl());
  }

  Request read(Message message, boolean isPost, QueryControl control) {
    Format format = message.format();
    if (message.refusal() != null) {
      throw message.refusal();
    }
    if (format == null) {
      throw Refusal.malformed("it must start with one of the formats " + Format.names());
    }
    Budget budget = new Budget(settings.maxNesting(), control);
    try {
      Request request =
          format.isBinary()
              ? BinaryReader.read(message, budget)
              : GraphSonReader.read(message, budget, isPost);
      loaded.add(format);
      return request;
    } catch (StackOverflowError _) {
      // Only a limit far above the default lets it come to this.
      throw Refusal.invalid("The request is nested too deeply to be read");
    }
  }

  GremlinQuery prepare(Request request, QueryControl control) {
    return request.gremlin() instanceof Bytecode bytecode
        ? gremlin.prepare(bytecode)
        : gremlin.prepare((String) request.gremlin(), control);
  }

  /// What takes one transaction's writes to the cluster's writer, or null on one machine.
  @Nullable Relay newRelay() {
    return forwarder == null ? null : new Relay(forwarder);
  }

  /// Runs a request as a transaction of its own. A write commits only after all its results have
  /// been encoded, so that a failure to send them cannot be told of changes that were kept.
  void runAlone(GremlinQuery query, Request request, QueryControl control, Batches batches) {
    try (GremlinTransaction transaction = gremlin.begin(false)) {
      transaction.run(query, request.bindings(), control, batches);
      transaction.commit();
    }
  }

  /// The shorter of two limits, of which null is none.
  static @Nullable Duration least(@Nullable Duration one, @Nullable Duration other) {
    return one == null || (other != null && other.compareTo(one) < 0) ? other : one;
  }
}
