package dev.kindred.server.gremlin;

import dev.kindred.gremlin.GremlinTransaction;
import dev.kindred.server.neo4j.OpenTransactions;
import java.util.HashMap;
import java.util.Map;

/// The transactions of one connection's sessions. A session is a name that a client gives to the
/// requests of a transaction, and it holds nothing until it has written.
///
/// A transaction can end behind its client's back, as when the connection is lost and the driver
/// opens another. So the whole server remembers the sessions that their clients have not ended, and
/// refuses to go on with one whose writes are gone.
final class Sessions {
  private static final String ELSEWHERE = "The transaction has written on another connection";

  private final Endpoint endpoint;
  private final Map<String, OpenTransactions.Open<GremlinTransaction>> open = new HashMap<>();

  Sessions(Endpoint endpoint) {
    this.endpoint = endpoint;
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
  OpenTransactions.Open<GremlinTransaction> transaction(String session) {
    String reason = hasWritten(session) ? null : endpoint.unfinished.getIfPresent(session);
    if (reason != null) {
      throw new Refusal(Statuses.EVALUATION, reason + ". Roll it back, and begin again");
    }
    return open.computeIfAbsent(
        session,
        _ -> {
          GremlinTransaction begun = endpoint.gremlin.begin(false);
          return endpoint.transactions.add(begun, begun::holdsTurn, begun::close, null, _ -> {});
        });
  }

  /// Keeps a transaction after a request only if that has left writes in it.
  void settle(String session, boolean hasWrites) {
    if (open.containsKey(session) && hasWrites) {
      endpoint.unfinished.put(session, ELSEWHERE);
    } else if (open.containsKey(session)) {
      end(session);
    }
  }

  /// Rolls a transaction back, and refuses the session until its client has done so too.
  void fail(String session, Throwable cause) {
    if (open.containsKey(session)) {
      end(session);
      endpoint.unfinished.put(
          session,
          "The transaction ended when a request failed: " + Refusal.quote(Statuses.message(cause)));
    }
  }

  /// Rolls back what a session has not committed, and lets it begin anew.
  void end(String session) {
    OpenTransactions.Open<GremlinTransaction> transaction = open.remove(session);
    if (transaction != null) {
      transaction.close();
    }
    endpoint.unfinished.invalidate(session);
  }

  /// Rolls back every transaction, and one that is in use when it is released.
  void close() {
    open.forEach(
        (session, transaction) -> {
          transaction.close();
          endpoint.unfinished.put(session, "The transaction ended when its connection closed");
        });
    open.clear();
  }
}
