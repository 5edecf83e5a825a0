package dev.kindred.server.gremlin;

import dev.kindred.gremlin.GremlinTransaction;
import dev.kindred.server.neo4j.OpenTransactions;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The transactions of one connection's sessions. A session is a name that a client gives to the
/// requests of a transaction, and it holds nothing until it has written.
///
/// A transaction can end behind its client's back, as when the connection is lost and the driver
/// opens another. So the whole server remembers the sessions that their clients have not ended, and
/// refuses to go on with one whose writes are gone.
final class Sessions {
  private static final String ELSEWHERE = "The transaction has written on another connection";

  private final Endpoint endpoint;
  private final Map<String, OpenTransactions.Open<Transaction>> open = new HashMap<>();
  private final Map<String, String> unfinished;

  /// A session's transaction.
  ///
  /// @param relay takes it to the cluster's writer once it writes, or is null on one machine
  record Transaction(GremlinTransaction here, @Nullable Relay relay) {
    boolean holdsTurn() {
      return here.holdsTurn() || (relay != null && relay.isOpen());
    }

    void close() {
      here.close();
      if (relay != null) {
        relay.close();
      }
    }
  }

  /// A cluster's node, which `isNode` marks, remembers its own clients' sessions, and rolls one
  /// back by closing the connection.
  Sessions(Endpoint endpoint, boolean isNode) {
    this.endpoint = endpoint;
    this.unfinished = isNode ? new HashMap<>() : endpoint.unfinished.asMap();
  }

  boolean holdsTurn() {
    return open.values().stream().anyMatch(OpenTransactions.Open::holdsTurn);
  }

  /// Notes that part of a request has come, so that a long one does not count as idling.
  void touch() {
    open.values().forEach(OpenTransactions.Open::touch);
  }

  boolean hasWritten(String session) {
    return open.containsKey(session);
  }

  /// The session's transaction, which the caller must [#settle]. Throws if its writes are gone.
  OpenTransactions.Open<Transaction> transaction(String session) {
    String reason = hasWritten(session) ? null : unfinished.get(session);
    if (reason != null) {
      throw new Refusal(Statuses.EVALUATION, reason + ". Roll it back, and begin again");
    }
    return open.computeIfAbsent(
        session,
        _ -> {
          Transaction begun = new Transaction(endpoint.gremlin.begin(false), endpoint.newRelay());
          return endpoint.transactions.add(begun, begun::holdsTurn, begun::close, null, _ -> {});
        });
  }

  /// Keeps a transaction after a request only if that has left writes in it.
  void settle(String session, boolean hasWrites) {
    if (open.containsKey(session) && hasWrites) {
      unfinished.put(session, ELSEWHERE);
    } else if (open.containsKey(session)) {
      end(session);
    }
  }

  /// Rolls a transaction back, and refuses the session until its client has done so too.
  void fail(String session, Throwable cause) {
    if (open.containsKey(session)) {
      end(session);
      unfinished.put(
          session,
          "The transaction ended when a request failed: " + Refusal.quote(Statuses.message(cause)));
    }
  }

  /// Rolls back what a session has not committed, and lets it begin anew.
  void end(String session) {
    OpenTransactions.Open<Transaction> transaction = open.remove(session);
    if (transaction != null) {
      transaction.close();
    }
    unfinished.remove(session);
  }

  /// Rolls back every transaction, and one that is in use when it is released.
  void close() {
    open.forEach(
        (session, transaction) -> {
          transaction.close();
          unfinished.put(session, "The transaction ended when its connection closed");
        });
    open.clear();
  }
}
