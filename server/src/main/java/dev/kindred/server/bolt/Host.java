package dev.kindred.server.bolt;

import dev.kindred.cypher.CypherQuery;
import dev.kindred.engine.QueryControl;
import dev.kindred.server.socket.Jobs;
import java.util.function.Consumer;

/// What Bolt has of the server.
public interface Host {
  /// What came of trying a read on the event loop.
  enum Attempt {
    NOT_TRIED,
    FAILED,
    ANSWERED
  }

  /// Calls `run` on this thread under a hard cap, if the read is predicted to be short.
  Attempt tryBriefly(CypherQuery.Planned read, Consumer<QueryControl> run);

  Jobs jobs();
}
