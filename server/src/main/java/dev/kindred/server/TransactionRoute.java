package dev.kindred.server;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.CypherTransaction;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.cypher.text.JsonResults;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.server.forward.EarlierCommits;
import dev.kindred.server.forward.HttpRelay;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import dev.kindred.store.KindredException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The Query API's transactions of several requests. A statement that fails ends its transaction,
/// and so does a malformed body.
///
/// On a cluster's node a transaction holds nothing until it writes, as anywhere. Its first write
/// begins one with the same id at the writer, which then gets all its requests.
final class TransactionRoute implements Route {
  static final String PATH = CypherRoute.PATH + "/tx";

  /// With these a node has the writer begin the transaction that the path names: when it began at
  /// the node, and how much of the time that its client has allowed is left.
  private static final String BEGAN = "Kindred-Began";

  private static final String TIME_LEFT = "Kindred-Time-Left";

  private final Cypher cypher;
  private final Workers workers;
  private final Gate gate;
  private final OpenTransactions transactions;
  private final Supplier<String> bookmark;
  private final Map<String, OpenTransactions.Open<CypherTransaction>> byId =
      new ConcurrentHashMap<>();

  /// The ids of those that have gone on at the writer.
  private final Set<String> forwarded = ConcurrentHashMap.newKeySet();

  /// @param bookmark names the newest commit
  TransactionRoute(
      Cypher cypher,
      Workers workers,
      Gate gate,
      OpenTransactions transactions,
      Supplier<String> bookmark) {
    this.cypher = cypher;
    this.workers = workers;
    this.gate = gate;
    this.transactions = transactions;
    this.bookmark = bookmark;
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.POST, HttpMethod.DELETE);
  }

  @Override
  public void handle(Exchange exchange) {
    QueryApi.admit(exchange, gate);
    QueryApi.Address address = Objects.requireNonNull(QueryApi.Address.of(exchange.path()));
    boolean rollsBack = exchange.method().equals(HttpMethod.DELETE);
    String id = address.id();
    if (rollsBack && (id == null || address.commits())) {
      exchange.setHeader(HttpHeaderNames.ALLOW, "POST");
      throw new HttpException(
          HttpResponseStatus.METHOD_NOT_ALLOWED, exchange.path() + " takes POST");
    }
    Duration timeout = workers.timeout(exchange);
    if (id == null) {
      workers.submit(exchange, timeout, "", job -> begin(exchange, job));
      return;
    }
    if (exchange.header(BEGAN) != null && gate.isForwarded(exchange)) {
      adopt(id, exchange);
    }
    OpenTransactions.Open<CypherTransaction> open = byId.get(id);
    if (open == null) {
      throw new HttpException(
          HttpResponseStatus.NOT_FOUND,
          "The transaction "
              + id
              + " was not found. It may have ended, or have been rolled back after a failure or a time limit (--idle-transaction, --idle-writer)");
    }
    Use use = new Use(id, open, exchange);
    boolean hasWritten = open.holdsTurn();
    if (hasWritten) {
      use.checkWriter();
    }
    try {
      workers.submitInTransaction(
          exchange,
          timeout,
          "",
          hasWritten,
          job -> {
            if (forwarded.contains(id)) {
              use.forward(address.commits(), job);
            } else if (rollsBack) {
              use.end();
              exchange.replyEmpty(HttpResponseStatus.ACCEPTED);
            } else {
              use.serve(CypherRequest.of(exchange), address.commits(), job);
            }
          },
          use::end);
    } catch (RuntimeException e) {
      use.end();
      throw e;
    }
  }

  private void begin(Exchange exchange, Job job) {
    CypherRequest request = CypherRequest.of(exchange);
    // These are 122 bits from a strong generator.
    String id = UUID.randomUUID().toString();
    Use use = new Use(id, add(id, cypher.begin(request.readOnly()), request.timeLimit()), exchange);
    try {
      use.serve(request, false, job);
    } catch (RuntimeException | Error e) {
      use.end();
      throw e;
    }
  }

  private void adopt(String id, Exchange exchange) {
    gate.checkWrite(exchange);
    String left = exchange.header(TIME_LEFT);
    try {
      var _ =
          add(
              id,
              cypher.begin(false, Instant.parse(exchange.header(BEGAN))),
              left == null ? null : Duration.parse(left));
    } catch (DateTimeParseException e) {
      throw HttpException.badRequest("'" + e.getParsedString() + "' is no time in ISO 8601");
    }
  }

  private OpenTransactions.Open<CypherTransaction> add(
      String id, CypherTransaction transaction, @Nullable Duration timeLimit) {
    OpenTransactions.Open<CypherTransaction> open =
        transactions.add(
            transaction,
            () -> transaction.holdsTurn() || forwarded.contains(id),
            () -> {
              transaction.close();
              // The writer gives up on its own part as soon as another write waits for that.
              forwarded.remove(id);
            },
            timeLimit,
            _ -> byId.remove(id));
    byId.put(id, open);
    return open;
  }

  /// One request's use of a transaction, which no other can have meanwhile.
  private final class Use {
    private final String id;
    private final OpenTransactions.Open<CypherTransaction> open;
    private final Exchange exchange;
    private final CypherTransaction transaction;
    private boolean released;

    Use(String id, OpenTransactions.Open<CypherTransaction> open, Exchange exchange) {
      this.id = id;
      this.open = open;
      this.exchange = exchange;
      try {
        this.transaction = open.acquire();
      } catch (StatusException e) {
        if (!e.code().equals(StatusCodes.IN_USE)) {
          byId.remove(id);
        }
        throw e;
      }
    }

    /// Lets only those who may write see, commit or discard a write.
    void checkWriter() {
      try {
        gate.checkWrite(exchange);
      } catch (KindredException e) {
        release();
        throw e;
      }
    }

    void serve(CypherRequest request, boolean commits, Job job) {
      CypherQuery query =
          request.text().isBlank()
              ? null
              : request.prepare(
                  cypher.withOptimizer(Protocol.optimizer(exchange)), exchange, gate, job);
      if (query != null && query.writes() && gate.forwarder() != null) {
        if (transaction.isReadOnly()) {
          throw StatementException.writeInReadMode();
        }
        forward(commits, job);
        return;
      }
      request.awaitBookmarks(gate);
      new CypherReply(
              exchange,
              QueryApi.contentType(exchange),
              request.withCounters(),
              summary ->
                  commits
                      ? QueryApi.ending(summary, "bookmarks", List.of(bookmark.get()))
                      : QueryApi.ending(summary, "transaction", description()))
          .send(
              job,
              least(open.timeLeft(), request.timeLimit()),
              results -> {
                if (!commits
                    && !transaction.holdsTurn()
                    && gate.isForwarded(exchange)
                    && gate.forwarder() == null) {
                  EarlierCommits.await(() -> transaction.awaitEarlierCommits(job.control));
                }
                Withheld withheld = new Withheld(results, transaction);
                if (query != null) {
                  transaction.run(query, request.parameters(), job.control, withheld);
                }
                if (commits) {
                  job.control.checkCancelled();
                  transaction.commit();
                  end();
                }
                release();
                withheld.deliver();
              },
              this::end);
    }

    /// Has the writer answer the request.
    void forward(boolean commits, Job job) {
      boolean rollsBack = exchange.method().equals(HttpMethod.DELETE);
      HttpRelay relay =
          new HttpRelay(Objects.requireNonNull(gate.forwarder()), exchange)
              .withPath("/db/neo4j/query/v2/tx/" + id + (commits ? "/commit" : ""));
      if (forwarded.add(id)) {
        relay = relay.withHeader(BEGAN, transaction.start().toString());
        Duration left = open.timeLeft();
        relay = left == null ? relay : relay.withHeader(TIME_LEFT, left.toString());
      }
      try {
        relay.send(
            job.control,
            commits,
            taken -> {
              if (taken && !commits && !rollsBack) {
                release();
              } else {
                end();
              }
            });
      } catch (UnavailableException e) {
        if (!rollsBack) {
          throw e;
        }
        // Once this node has forgotten it, no client can commit it.
        end();
        exchange.replyEmpty(HttpResponseStatus.ACCEPTED);
      }
    }

    private Map<String, String> description() {
      Duration left = Objects.requireNonNull(least(transactions.idleLimit(), open.timeLeft()));
      Instant expires = Instant.now().plus(left).truncatedTo(ChronoUnit.SECONDS);
      return new TreeMap<>(Map.of("id", id, "expires", expires.toString())).reversed();
    }

    /// Rolls back what is not committed.
    void end() {
      byId.remove(id);
      open.close();
      release();
    }

    private void release() {
      if (!released) {
        released = true;
        open.release();
      }
    }
  }

  private static @Nullable Duration least(@Nullable Duration one, @Nullable Duration other) {
    return one == null || (other != null && other.compareTo(one) < 0) ? other : one;
  }

  /// Keeps the end of a reply back until the transaction is free for the client's next request. One
  /// that has written has its rows in memory anyway, and keeps them back too, so that a slow reader
  /// holds no other writer up.
  private static final class Withheld implements Results {
    private final JsonResults results;
    private final CypherTransaction transaction;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();
    private @Nullable Summary summary;

    Withheld(JsonResults results, CypherTransaction transaction) {
      this.results = results;
      this.transaction = transaction;
    }

    @Override
    public void start(List<String> columns) {
      results.start(columns);
    }

    @Override
    public void row(List<@Nullable Object> values) {
      if (transaction.holdsTurn()) {
        rows.add(values);
      } else {
        results.row(values);
      }
    }

    @Override
    public void finish(Summary last) {
      summary = last;
    }

    void deliver() {
      if (summary == null) {
        results.finishWithoutStatement();
      } else {
        rows.forEach(results::row);
        results.finish(summary);
      }
    }
  }
}
